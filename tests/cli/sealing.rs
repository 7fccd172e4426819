//! A sealed course gives the same verdicts, and holds no solution.

use insta_cmd::assert_cmd_snapshot;

use crate::sandbox::*;

#[test]
fn the_example_course_grades_the_same_when_sealed() {
    let sandbox = Sandbox::example();
    assert_cmd_snapshot!("seal", sandbox.command("seal --out sealed"));
    let (open, sealed) =
        (sandbox.grade(""), sandbox.grade("sealed --submissions submissions --out reports"));
    for (open, sealed) in answers(&open).zip(answers(&sealed)) {
        assert_eq!(open["verdict"], sealed["verdict"], "{}", open["file"]);
        let words =
            list(&sealed["wrongly_accepted"]).len() + list(&sealed["wrongly_rejected"]).len();
        let is_machine = !["run", "cyk", "pumping"].map(Into::into).contains(&sealed["kind"]);
        assert_eq!(words > 0, sealed["verdict"] == "incorrect" && is_machine, "{}", open["file"]);
    }
}

#[test]
fn no_solution_mistake_or_comment_is_in_it() {
    let sandbox = Sandbox::new();
    sandbox.write("exercises/secret.txt", "start: secret\naccept: secret\nsecret a -> secret");
    sandbox.write(
        "exercises/q1.toml",
        "# secret\n[target]\nfile = 'secret.txt'\n[[mistakes]]\nregex = 'aa*'\nmessage = 'secret'",
    );
    sandbox.expect(0, "seal --out sealed");
    let sealed = files(&sandbox.path("sealed"));
    assert!(
        sealed.len() == 3
            && sealed.iter().all(|(_, bytes)| !String::from_utf8_lossy(bytes).contains("secret"))
    );
    assert!(sandbox.expect(2, "seal --out exercises").contains("name another folder"));
}

#[test]
fn a_difference_that_no_listed_word_shows_is_still_incorrect() {
    let sandbox = Sandbox::small();
    sandbox.expect(0, "seal --out .nerode");
    sandbox.write("q1.txt", format!("{RIGHT} | (ba)^15 bbb"));
    assert!(sandbox.expect(1, "check").contains("a word of length 33"));
}
