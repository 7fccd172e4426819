//! The server listens on this machine alone, and lets in only our own page, with its key.

use std::io::{self, Read};
use std::net::{Ipv4Addr, TcpListener};
use std::sync::mpsc::{Receiver, Sender, channel};

use oxhttp::model::header::{HOST, ORIGIN};
use oxhttp::model::{Body, HeaderValue, Method, Request, Response, StatusCode};
use sha2::{Digest, Sha256};

use engine::hex;

/// A retyped answer is far smaller.
const LARGEST_BODY: u64 = 8 << 20;

/// Only our own script runs, and nothing is loaded from elsewhere or sent there.
pub const PAGE_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
    img-src 'self' data:; frame-src 'self'; connect-src 'self'; form-action 'none'; base-uri 'none'; \
    frame-ancestors 'none'";

/// For everything that is not our page: if it is opened as one, it can do nothing.
pub const INERT_POLICY: &str =
    "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/// A request that passed the guards.
pub struct Call {
    /// What follows the key.
    pub path: String,
    /// `None` for a `GET`.
    pub body: Option<Vec<u8>>,
}

pub struct Reply {
    pub status: StatusCode,
    pub media_type: &'static str,
    pub policy: &'static str,
    /// The name to save it under, if a browser must not open it.
    pub download: Option<String>,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn of(media_type: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self {
            status: StatusCode::OK,
            media_type,
            policy: INERT_POLICY,
            download: None,
            body: body.into(),
        }
    }

    pub fn refusal(status: StatusCode, message: &str) -> Self {
        Self { status, ..Self::of("text/plain; charset=utf-8", message) }
    }

    fn into_response(self) -> Response<Body> {
        let mut response = Response::new(Body::from(self.body));
        *response.status_mut() = self.status;
        let headers = response.headers_mut();
        for (name, value) in [
            ("content-type", self.media_type),
            ("content-security-policy", self.policy),
            ("x-content-type-options", "nosniff"),
            ("cross-origin-resource-policy", "same-origin"),
            ("referrer-policy", "same-origin"),
            ("cache-control", "no-store"),
        ] {
            headers.insert(name, HeaderValue::from_static(value));
        }
        if let Some(name) = self.download {
            let value = HeaderValue::from_str(&format!("attachment; filename=\"{name}\""));
            headers.insert(
                "content-disposition",
                value.unwrap_or(HeaderValue::from_static("attachment")),
            );
        }
        response
    }
}

struct Guard {
    /// Such as `127.0.0.1:8000`. Another name for it may be an outside page's, rebound to us.
    host: String,
    key: String,
}

impl Guard {
    fn admit(&self, request: &mut Request<Body>) -> Result<Call, Reply> {
        let forbidden = |message| Err(Reply::refusal(StatusCode::FORBIDDEN, message));
        let (headers, is_post) = (request.headers(), request.method() == Method::POST);
        if headers.get(HOST).is_none_or(|host| *host != self.host) {
            return forbidden(
                "Use the address that `nerode review` printed, with 127.0.0.1 in it.",
            );
        }
        let expected = format!("http://{}", self.host);
        if headers.get_all(ORIGIN).iter().any(|origin| *origin != expected) {
            return forbidden("Only the review page itself may ask this.");
        }
        let whole = request.uri().path().trim_start_matches('/');
        // Hashes are compared, so that the time taken says nothing about the key.
        let has_key = |(key, _): &(&str, &str)| Sha256::digest(key) == Sha256::digest(&self.key);
        let Some((_, path)) = whole.split_once('/').filter(has_key) else {
            return forbidden(
                "Use the whole address that `nerode review` printed. Each run has a new one.",
            );
        };
        let path = path.to_owned();
        if !is_post && request.method() != Method::GET {
            return Err(Reply::refusal(StatusCode::METHOD_NOT_ALLOWED, "Use GET or POST."));
        }
        let mut body = Vec::new();
        match request.body_mut().take(LARGEST_BODY + 1).read_to_end(&mut body) {
            Ok(length) if length as u64 <= LARGEST_BODY => {
                Ok(Call { path, body: is_post.then_some(body) })
            }
            _ => Err(Reply::refusal(StatusCode::PAYLOAD_TOO_LARGE, "The request is too large.")),
        }
    }
}

pub struct Server {
    /// The page's address, with the key.
    pub address: String,
    calls: Receiver<(Call, Sender<Reply>)>,
}

impl Server {
    /// Starts to listen; port 0 is any that is free. Requests wait until [`Self::answer`].
    pub fn open(port: u16) -> Result<Self, String> {
        let cannot = |error: io::Error| match error.kind() {
            io::ErrorKind::AddrInUse => format!(
                "port {port} is taken by another program; give `--port` another number, or leave it out"
            ),
            _ => format!("cannot listen on port {port} of 127.0.0.1: {error}"),
        };
        let mut random = [0; 16];
        getrandom::fill(&mut random)
            .map_err(|error| format!("cannot make a random key: {error}"))?;
        // The server does not say which port it was given, so a free one is found first.
        let place = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .and_then(|listener| listener.local_addr());
        let place = place.map_err(cannot)?;
        let guard = Guard { host: place.to_string(), key: hex(&random) };
        let address = format!("http://{}/{}/", guard.host, guard.key);
        let (sender, calls) = channel();
        let server = oxhttp::Server::new(move |request| {
            let reply = guard.admit(request).map(|call| pass_on(call, &sender));
            reply.unwrap_or_else(|refusal| refusal).into_response()
        });
        server.bind(place).with_max_concurrent_connections(256).spawn().map_err(cannot)?;
        Ok(Self { address, calls })
    }

    /// Answers one request at a time, until the process is stopped.
    pub fn answer(self, mut respond: impl FnMut(&Call) -> Reply) {
        for (call, sender) in self.calls {
            let respond = std::panic::AssertUnwindSafe(|| respond(&call));
            // Nobody waits for the reply if the tab was closed.
            let _ = sender
                .send(std::panic::catch_unwind(respond).unwrap_or_else(|_| internal_failure()));
        }
    }
}

fn pass_on(call: Call, review: &Sender<(Call, Sender<Reply>)>) -> Reply {
    let (sender, reply) = channel();
    review
        .send((call, sender))
        .ok()
        .and_then(|()| reply.recv().ok())
        .unwrap_or_else(internal_failure)
}

fn internal_failure() -> Reply {
    let message =
        "Nerode itself failed on this item. What you saved before is safe; go on with the next.";
    Reply::refusal(StatusCode::INTERNAL_SERVER_ERROR, message)
}
