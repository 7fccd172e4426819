//! The real page in headless Chromium, driven by the keyboard through WebDriver.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::client::*;
use super::*;
use crate::browser::{chromium, chromium_flags};

const ENTER: char = '\u{e007}';
const CONTROL: char = '\u{e009}';

struct Browser {
    _driver: Running,
    host: String,
    session: String,
}

impl Browser {
    fn start(sandbox: &Sandbox) -> Self {
        let mut driver = Running::start(sandbox.program("chromedriver").arg("--port=0"));
        let port = driver.after("started successfully on port ");
        let host = format!("127.0.0.1:{}", port.trim_end_matches('.'));
        let mut browser = Self { _driver: driver, host, session: "/session".to_owned() };
        let mut options = json!({ "args": chromium_flags(sandbox) });
        if std::path::Path::new(&chromium()).is_absolute() {
            options["binary"] = chromium().into();
        }
        let wanted =
            json!({ "goog:chromeOptions": options, "goog:loggingPrefs": { "browser": "WARNING" } });
        let session = browser.post("", json!({ "capabilities": { "alwaysMatch": wanted } }));
        browser.session += &format!("/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    fn send(&self, method: &str, path: &str, body: &str) -> Reply {
        let opening = format!("{method} {}{path}", self.session);
        request(&self.host, &opening, &format!("Host: {}\r\n", self.host), body)
    }

    fn post(&self, path: &str, body: Value) -> Value {
        self.send("POST", path, &body.to_string()).json()["value"].take()
    }

    fn strokes(&self, strokes: Vec<(&str, char)>) {
        let actions: Vec<Value> =
            strokes.iter().map(|(kind, key)| json!({ "type": kind, "value": key })).collect();
        self.post(
            "/actions",
            json!({ "actions": [{ "type": "key", "id": "keys", "actions": actions }] }),
        );
    }

    fn type_keys(&self, keys: &str) {
        self.strokes(keys.chars().flat_map(|key| [("keyDown", key), ("keyUp", key)]).collect());
    }

    /// Waits until the page is at rest with this text in an element.
    fn see(&self, selector: &str, text: &str) {
        let script = "return document.body.ariaBusy == 'false' && document.querySelector(arguments[0])?.textContent";
        let deadline = Instant::now() + Duration::from_secs(30);
        loop {
            let shown = self.post("/execute/sync", json!({ "script": script, "args": [selector] }));
            if shown.as_str().is_some_and(|shown| shown.contains(text)) {
                return;
            }
            assert!(Instant::now() < deadline, "{selector} has {shown}, not {text}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.send("DELETE", "", "");
    }
}

#[test]
#[ignore = "needs Chromium and its driver"]
fn what_is_settled_by_keyboard_is_in_the_next_grade_and_gradebook() {
    let sandbox = class();
    let (review, browser) = (Review::start(&sandbox), Browser::start(&sandbox));
    browser.post("/url", json!({ "url": format!("http://{}/{}/", review.host, review.key) }));
    browser.see("#left", "5 left");

    browser.type_keys("j");
    browser.see("#work h2", "eve");
    browser.type_keys("ep");
    browser.see("#preview .badge", "✓ correct");
    browser.see("#preview svg", "r");
    browser.strokes(vec![
        ("keyDown", CONTROL),
        ("keyDown", ENTER),
        ("keyUp", ENTER),
        ("keyUp", CONTROL),
    ]);
    browser.see("#status", "Saved the correction");

    browser.type_keys(&format!("jp2\tIt accepts every word.{ENTER}"));
    browser.see("#work", "By induction");
    browser.type_keys(&format!("p3.5\tNo base case.{ENTER}"));
    browser.see("#work", "It is obvious.");
    browser.type_keys("fu1");
    browser.see("#status", "Saved 3.5 / 5 for 1 student in q2.");
    browser.type_keys("a");
    browser.see("#work h2", "Student 4");
    assert_eq!(browser.post("/se/log", json!({ "type": "browser" })), json!([]));

    drop(review);
    browser.type_keys("0");
    browser.see("#status", "this was not saved");
    let expected = ["ada: 5.5", "ben: 2", "cy: 2", "dee: 0", "eve: 10", "fay: 3.5"];
    assert_eq!(totals(&sandbox.grade("")), expected);
    assert!(sandbox.read("reports/students/fay.html").contains("No base case."));
    sandbox.write("export.csv", "Username,Homework |1\nada,\nben,\neve,\n");
    sandbox.expect(0, "gradebook export.csv");
    assert_eq!(sandbox.read("export-filled.csv"), "Username,Homework |1\nada,5.5\nben,2\neve,10\n");
}
