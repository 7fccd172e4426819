//! The server gives students' files to the teacher's own page, and to nothing else.

use std::net::TcpListener;

use serde_json::json;

use super::client::*;
use super::*;

#[test]
fn each_run_has_a_key_without_which_nothing_is_given() {
    let sandbox = class();
    let (review, other) = (Review::start(&sandbox), Review::start(&sandbox));
    assert!(review.key.len() == 32 && review.key != other.key);
    let host = format!("Host: {}\r\n", review.host);
    for path in ["", "review.js", "file/3/0"] {
        assert_eq!(review.get(path).status, 200);
        for key in ["", &other.key, &review.key[..31]] {
            let reply = request(&review.host, &format!("GET /{key}/{path}"), &host, "");
            assert!(reply.status == 403 && !reply.text().contains(&review.key[..31]));
        }
    }
}

#[test]
fn another_host_or_origin_is_refused_even_with_the_key() {
    let sandbox = class();
    let review = Review::start(&sandbox);
    let (host, port) = (&review.host, review.host.split_once(':').unwrap().1);
    let shown = review.view(PROOF);
    let call = json!({ "place": shown["place"], "version": shown["version"], "action": decision("5", "", false) });
    let save = |headers: &str| {
        request(host, &format!("POST /{}/save", review.key), headers, &call.to_string()).status
    };
    for name in ["rebound.example", "localhost"] {
        assert_eq!(save(&format!("Host: {name}:{port}\r\n")), 403);
    }
    for origin in ["null", "http://elsewhere.example", "http://127.0.0.1:1"] {
        assert_eq!(save(&format!("Host: {host}\r\nOrigin: {origin}\r\n")), 403);
    }
    assert_eq!(review.get("save").status, 404);
    assert!(!sandbox.path("overrides.csv").exists());
    assert_eq!(save(&format!("Host: {host}\r\nOrigin: http://{host}\r\n")), 200);
}

/// On Linux, all of 127.x is this machine, so a server on every address would answer there too.
#[cfg(target_os = "linux")]
#[test]
fn it_listens_on_one_address_only() {
    use std::net::TcpStream;

    let sandbox = class();
    let review = Review::start(&sandbox);
    assert!(review.host.starts_with("127.0.0.1:") && TcpStream::connect(&review.host).is_ok());
    assert!(TcpStream::connect(review.host.replace("0.0.1:", "0.0.2:")).is_err());
}

#[test]
fn no_address_leads_to_a_file_outside_the_submissions() {
    let sandbox = class();
    let review = Review::start(&sandbox);
    assert_eq!(review.get("file/3/0").body, PHOTO);
    for path in [
        "../exercises/q1.toml",
        "exercises/q1.toml",
        "file/../../exercises/q1.toml",
        "file/3/%2e%2e%2f%2e%2e%2fexercises%2fq1.toml",
        "file/3/q1.jpg",
        "file/3/1",
        "file/99/0",
        "file/3/0/0",
    ] {
        assert_eq!(review.get(path).status, 404, "{path}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_not_followed_even_if_it_appears_later() {
    let sandbox = class();
    sandbox.write("private.txt", "private words");
    let link = |name| std::os::unix::fs::symlink(sandbox.path("private.txt"), sandbox.path(name));
    link("submissions/ben/q2.txt").unwrap();
    let review = Review::start(&sandbox);
    std::fs::remove_file(sandbox.path("submissions/dee/q1.jpg")).unwrap();
    link("submissions/dee/q1.jpg").unwrap();
    let items = 0..review.view(0)["items"].as_u64().unwrap() as usize;
    let files = ["file/1/1", "file/3/0"].map(|path| review.get(path).text());
    assert!(
        items.map(|item| review.html(item)).chain(files).all(|text| !text.contains("private w"))
    );
}

#[test]
fn a_students_markup_is_never_a_page() {
    let sandbox = Sandbox::small();
    let script = "<script>fetch('reports')</script>";
    sandbox.write("submissions/a&b/q1.svg", format!("<svg xmlns='x'>{script}</svg>"));
    sandbox.write("submissions/b/q1.html", format!("<html>{script}</html>"));
    sandbox.write("submissions/c/q1.pdf", format!("<html>{script}</html>"));
    let review = Review::start(&sandbox);
    for student in 0..3 {
        let head = review.get(&format!("file/{student}/0")).head;
        for header in ["policy: sandbox;", "disposition: attachment", "nosniff"] {
            assert!(head.contains(header) && !head.contains("text/html"), "{head}");
        }
    }
    for item in 0..review.view(0)["items"].as_u64().unwrap() as usize {
        let html = review.html(item);
        assert!(!html.contains("<script") && !html.contains("<iframe") && !html.contains("a&b"));
    }
    assert!(review.get("").head.contains("script-src 'self';"));
}

#[test]
fn a_port_that_is_taken_is_named() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    let output = class().expect(2, &format!("review --no-open --port {port}"));
    assert!(output.contains(&format!("port {port} is taken")), "{output}");
}

/// Something is put in the way, since permissions do not stop root.
#[test]
fn what_cannot_be_written_is_named_and_nothing_is_half_saved() {
    let sandbox = class();
    sandbox.write(".nerode-lock/x", "");
    assert!(sandbox.expect(2, "review --no-open").contains("make it writable"));
    std::fs::remove_dir_all(sandbox.path(".nerode-lock")).unwrap();

    let review = Review::start(&sandbox);
    review.settle(PROOF, decision("4", "", false));
    let before = sandbox.read("overrides.csv");
    sandbox.write("overrides.csv.nerode-partial/x", "");
    sandbox.write("corrections", "");
    for (item, action) in
        [(GROUP, decision("1", "", true)), (PHOTOGRAPHED, correction(RIGHT, None))]
    {
        let reply = review.save(&review.view(item), action);
        assert!(reply.status == 409 && reply.text().starts_with("Not saved: cannot write"));
    }
    assert_eq!(sandbox.read("overrides.csv"), before);
}
