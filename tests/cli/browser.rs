//! The reports in headless Chromium. `CHROMIUM` names the browser if it is not on the path.

use crate::sandbox::*;

pub fn chromium() -> String {
    std::env::var("CHROMIUM").unwrap_or("chromium".to_owned())
}

pub fn chromium_flags(sandbox: &Sandbox) -> Vec<String> {
    let quiet = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
        --disable-background-networking --disable-component-update";
    let mut flags: Vec<String> = quiet.split(' ').map(String::from).collect();
    flags.push(format!("--user-data-dir={}", sandbox.path("profile").display()));
    // Chromium will not start as root with its sandbox on.
    let is_root = expect(0, sandbox.program("id").arg("-u")).trim() == "0";
    flags.extend(is_root.then(|| "--no-sandbox".to_owned()));
    flags
}

#[test]
#[ignore = "needs Chromium"]
fn the_pages_sort_link_and_fit_a_phone_without_errors() {
    let sandbox = Sandbox::example();
    sandbox.write("submissions/Zoë #1 100%/q1.txt", "start: \"<script>x()</script>\"\naccept:");
    sandbox.grade("");
    sandbox.copy("tests/cli/browser.html", "browser.html");
    let mut browser = sandbox.program(chromium());
    browser.args(chromium_flags(&sandbox)).args([
        "--allow-file-access-from-files",
        "--enable-logging=stderr",
        "--virtual-time-budget=30000",
        "--dump-dom",
    ]);
    let output =
        expect(0, browser.arg(format!("file://{}", sandbox.path("browser.html").display())));
    assert!(
        output.contains("<title>passed: 8 pages</title>") && !output.contains(":CONSOLE"),
        "{output}"
    );
}
