//! Starts a server, and talks to it as its page does, or as its page never would.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

pub struct Reply {
    pub status: u16,
    /// In lower case.
    pub head: String,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    pub fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.text());
        serde_json::from_slice(&self.body).unwrap()
    }
}

/// `opening` is the method and the path, and each of `headers` ends its line.
pub fn request(host: &str, opening: &str, headers: &str, body: &str) -> Reply {
    let mut stream = TcpStream::connect(host).unwrap();
    let length = body.len();
    let whole = format!("{opening} HTTP/1.1\r\n{headers}Content-Length: {length}\r\n\r\n{body}");
    stream.write_all(whole.as_bytes()).unwrap();
    let (mut reader, mut head) = (BufReader::new(stream), String::new());
    while reader.read_line(&mut head).unwrap() > 2 {}
    let head = head.to_lowercase();
    let length = head.lines().find_map(|line| line.strip_prefix("content-length:"));
    let mut body = vec![0; length.map_or(0, |length| length.trim().parse().unwrap())];
    reader.read_exact(&mut body).unwrap();
    Reply { status: head[9..12].parse().unwrap(), head, body }
}

/// A process that is killed when this is dropped.
pub struct Running {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        Self { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    /// Waits for a line with `marker`, and gives what follows that.
    pub fn after(&mut self, marker: &str) -> String {
        let mut lines = self.output.by_ref().lines().map(Result::unwrap);
        lines.find_map(|line| Some(line.split_once(marker)?.1.to_owned())).expect(marker)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

pub struct Review {
    _server: Running,
    pub host: String,
    pub key: String,
}

impl Review {
    pub fn start(sandbox: &Sandbox) -> Self {
        let mut server = Running::start(&mut sandbox.command("review --no-open"));
        let address = server.after("http://");
        let (host, key) = address.trim_end_matches('/').split_once('/').unwrap();
        Self { _server: server, host: host.to_owned(), key: key.to_owned() }
    }

    pub fn get(&self, path: &str) -> Reply {
        let Self { host, key, .. } = self;
        request(host, &format!("GET /{key}/{path}"), &format!("Host: {host}\r\n"), "")
    }

    pub fn post(&self, path: &str, body: Value) -> Reply {
        let Self { host, key, .. } = self;
        let headers = format!("Host: {host}\r\nOrigin: http://{host}\r\n");
        request(host, &format!("POST /{key}/{path}"), &headers, &body.to_string())
    }

    pub fn view(&self, item: usize) -> Value {
        self.post("view", json!({ "place": { "item": item } })).json()
    }

    pub fn html(&self, item: usize) -> String {
        self.view(item)["html"].as_str().unwrap().to_owned()
    }

    /// Acts on what a tab shows, which may be out of date.
    pub fn save(&self, shown: &Value, action: Value) -> Reply {
        let call =
            json!({ "place": shown["place"], "version": shown["version"], "action": action });
        self.post("save", call)
    }

    /// Gives the number to undo it by.
    pub fn settle(&self, item: usize, action: Value) -> Value {
        self.save(&self.view(item), action).json()["undo"].take()
    }
}

pub fn decision(points: &str, comment: &str, for_group: bool) -> Value {
    json!({ "kind": "decide", "points": points, "comment": comment, "for_group": for_group })
}

pub fn correction(text: &str, file: Option<usize>) -> Value {
    json!({ "kind": "correct", "text": text, "file": file })
}
