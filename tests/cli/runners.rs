//! The shell steps that CI services and Gradescope run.

use std::os::unix::fs::PermissionsExt;

use insta_cmd::assert_cmd_snapshot;
use serde_json::Value;

use crate::sandbox::*;

fn executable(sandbox: &Sandbox, name: &str, script: &str) {
    sandbox.write(name, script);
    std::fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(0o755)).unwrap();
}

/// A stand-in for `cargo install` saves building Nerode again.
fn from_source(sandbox: &Sandbox, service: &str) {
    let source = format!("file://{PROJECT}");
    expect(
        0,
        sandbox.command(&format!("init student --ci {service} --rev v1 --source")).arg(&source),
    );
    let install = format!(
        "#!/bin/bash\n[ \"$*\" = \"install nerode --locked --git {source} --rev v1 --root $9\" ] && install -D '{NERODE}' \"$9/bin/nerode\""
    );
    executable(sandbox, "tools/cargo", &install);
}

/// `STATIC_NERODE` names a real static binary. Without it, a script that starts the one under test
/// takes its place after `init`.
fn from_binary(sandbox: &Sandbox, service: &str) {
    let real = std::env::var_os("STATIC_NERODE").map(|path| std::fs::read(path).unwrap());
    let program = real.clone().unwrap_or_else(static_program);
    sandbox.write("program", &program);
    sandbox.expect(0, &format!("init student --ci {service} --binary program"));
    let path = "student/.nerode/nerode";
    assert!(std::fs::read(sandbox.path(path)).unwrap() == program);
    if real.is_none() {
        sandbox.write(path, format!("#!/bin/sh\nexec '{NERODE}' \"$@\""));
    }
    // As a commit from Windows leaves it.
    std::fs::set_permissions(sandbox.path(path), PermissionsExt::from_mode(0o644)).unwrap();
    executable(sandbox, "tools/cargo", "#!/bin/sh\nexit 99");
}

/// Runs a workflow's steps on a fresh clone, before and after a wrong answer is mended.
fn fails_and_then_passes(
    init: fn(&Sandbox, &str),
    service: &str,
    file: &str,
    steps: fn(&Value) -> Vec<&Value>,
) -> [String; 2] {
    let sandbox = Sandbox::small();
    init(&sandbox, service);
    sandbox.expect(0, "seal --out student/.nerode");
    let workflow: Value =
        serde_saphyr::from_str(&sandbox.read(&format!("student/{file}"))).unwrap();
    let variables = workflow["env"].as_object().or(workflow["nerode"]["variables"].as_object());
    let script: Vec<&str> = steps(&workflow).into_iter().filter_map(Value::as_str).collect();
    [(WRONG, 1), (RIGHT, 0)].map(|(answer, status)| {
        sandbox.write("student/q1.txt", answer);
        let push = "cd student && git init -q && git add -A && git -c user.name=Ada -c user.email=ada@example.edu commit -qm Answer && rm -rf ../runner && git clone -q . ../runner";
        expect(0, sandbox.program("bash").args(["-c", push]).env("HOME", sandbox.path("")));
        let mut job = sandbox.program("bash");
        job.args(["-ec", &script.join("\n")]).current_dir(sandbox.path("runner"));
        job.envs(variables.into_iter().flatten().map(|(name, value)| (name, value.as_str().unwrap())));
        job.env("PATH", format!("{}:{}", sandbox.path("tools").display(), std::env::var("PATH").unwrap()));
        expect(status, job.env("HOME", sandbox.path("")).env("GITHUB_ACTIONS", (service == "github").to_string()))
    })
}

#[test]
fn the_github_workflow() {
    for init in [from_source, from_binary] {
        let [failed, passed] =
            fails_and_then_passes(init, "github", ".github/workflows/nerode.yml", |workflow| {
                list(&workflow["jobs"]["check"]["steps"]).iter().map(|step| &step["run"]).collect()
            });
        assert!(failed.contains("::error file=q1.txt,") && passed.contains("passed: 1 of 1"));
    }
}

#[test]
fn the_gitlab_pipeline() {
    for init in [from_source, from_binary] {
        let [failed, passed] =
            fails_and_then_passes(init, "gitlab", ".gitlab-ci.yml", |pipeline| {
                list(&pipeline["nerode"]["script"]).iter().collect()
            });
        assert!(failed.contains("incorrect") && passed.contains("passed: 1 of 1"));
    }
}

#[test]
fn a_binary_for_another_system_is_refused_before_anything_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write("nerode.exe", "MZ");
    assert!(
        sandbox.expect(2, "init student --ci github --binary nerode.exe").contains("x86-64 Linux")
    );
    assert!(sandbox.expect(2, "init student --ci github").contains("--binary"));
    assert!(!sandbox.path("student").exists());
}

/// The header of a static program for x86-64 Linux. Whether the binary under test could be
/// bundled depends on the machine that built it.
fn static_program() -> Vec<u8> {
    let mut header = [&b"\x7fELF\x02\x01"[..], &[0; 58]].concat();
    header[18] = 62;
    header
}

#[test]
fn the_bundle_runs_in_gradescopes_layout() {
    let sandbox = Sandbox::new();
    sandbox.write("course/grader.toml", "title = 'Bundled'\n[scoring]\npartial_credit = false");
    sandbox
        .write("course/exercises/q1.toml", "points = 4\n[target]\nfile = '../../solutions/q1.txt'");
    sandbox.write("course/exercises/q2.toml", "points = 6\n[target]\nregex = 'aaaaa'");
    sandbox.write("solutions/q1.txt", RIGHT);
    sandbox.write("program", static_program());
    assert_cmd_snapshot!(
        "bundle",
        sandbox.command("bundle course --out bundle.zip --binary program")
    );
    assert_cmd_snapshot!(
        "bundle_refused",
        sandbox.command("bundle course --out other.zip --binary solutions/q1.txt")
    );

    let grader = Sandbox::new();
    zip::ZipArchive::new(std::fs::File::open(sandbox.path("bundle.zip")).unwrap())
        .unwrap()
        .extract(grader.path("source"))
        .unwrap();
    assert_eq!(std::fs::read(grader.path("source/nerode")).unwrap(), static_program());
    expect(0, grader.program("cp").args([NERODE, "source/nerode"]));
    grader.write("submission/q1.txt", RIGHT);
    grader.write("submission/q2.txt", "aaaa");
    expect(
        0,
        grader
            .program("bash")
            .args(["-ec", "source/setup.sh; source/run_autograder"])
            .env("AUTOGRADER", grader.path("")),
    );
    let results: Value = serde_json::from_str(&grader.read("results/results.json")).unwrap();
    assert!(results["score"] == 4 && results["tests"][1]["status"] == "failed");
}
