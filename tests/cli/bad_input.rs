//! Files that are broken, huge or point elsewhere. Each is refused, and the class is still graded.

use crate::sandbox::*;

#[test]
fn each_bad_file_gets_its_cause() {
    let sandbox = Sandbox::small();
    let entities =
        "<!DOCTYPE s [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;&a;'>]><structure>&b;</structure>";
    let many_states: String = (0..3000).map(|state| format!("q{state} a -> q0\n")).collect();
    let cases = [
        (String::new(), "is empty"),
        ("%PDF-1.7".to_owned(), "a PDF"),
        ("\0\u{1}\0\0\0\u{2}\0\0a".to_owned(), "binary data"),
        (entities.to_owned(), "entities"),
        (format!("<structure>{}", "<a>".repeat(300_000)), "XML is broken"),
        (format!("{}a{}", "(".repeat(40_000), ")".repeat(40_000)), "`nesting`"),
        (format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000)), "under `[limits]`"),
        (format!("digraph {}", "{".repeat(100_000)), "`nesting`"),
        ("a^999999999".to_owned(), "`repetition`"),
        ("((a^1000)^1000)^1000".to_owned(), "`automaton_steps`"),
        (format!("start: q0\n{many_states}"), "`states`"),
        ("a".repeat(3 << 20), "`file_size`"),
    ];
    for (number, (text, _)) in cases.iter().enumerate() {
        sandbox.write(&format!("submissions/{number}/q1.txt"), text);
    }
    sandbox.write("submissions/zoe/q1.txt", RIGHT);
    let results = sandbox.grade("");
    for (answer, (_, cause)) in answers(&results).zip(&cases) {
        assert!(
            answer["verdict"] == "unreadable"
                && answer["diagnostics"][0]["message"].as_str().unwrap().contains(cause),
            "{cause}: {answer}"
        );
    }
    assert_eq!(totals(&results)[cases.len()], "zoe: 10");
}

#[test]
fn answers_that_explode_when_expanded_still_get_their_counterexample() {
    let exercise = "alphabet = 'ab'\n[target]\nregex = 'a*'";
    let chain: String = (1..40).map(|state| format!("{state} a, b -> {}\n", state + 1)).collect();
    let exponential =
        Sandbox::judge(exercise, format!("start: 0\naccept: 40\n0 a, b -> 0\n0 a -> 1\n{chain}"));
    assert_eq!(exponential["wrongly_rejected"][0], "");
    let nullable = Sandbox::judge(exercise, format!("S -> {}\nA -> a | ε", "A".repeat(60)));
    assert_eq!(nullable["wrongly_rejected"][0], "a".repeat(61));
}

#[test]
fn zips_are_opened_within_their_limits() {
    let sandbox = Sandbox::small();
    sandbox.write("grader.toml", "[limits]\nzip_entries = 4\nzip_size = 100000");
    let nested =
        |depth| (1..depth).fold(zip(&[("q1.txt", RIGHT)]), |inner, _| zip(&[("inner.zip", inner)]));
    sandbox.write("submissions/bomb.zip", zip(&[("q1.txt", vec![b'a'; 20 << 20])]));
    sandbox.write("submissions/broken.zip", "no zip");
    sandbox.write("submissions/climbs.zip", zip(&[("../../q1.txt", RIGHT)]));
    sandbox.write("submissions/deep.zip", nested(4));
    sandbox.write("submissions/fine.zip", nested(3));
    sandbox.write("submissions/large.zip", zip(&[("inner.zip", vec![0; 200_000])]));
    sandbox.write("submissions/many.zip", zip(&["1", "2", "3", "4", "5"].map(|name| (name, ""))));
    assert_eq!(
        totals(&sandbox.grade(""))
            .iter()
            .filter(|total| !total.ends_with(": 0"))
            .collect::<Vec<_>>(),
        ["fine: 10"]
    );
    for (student, cause) in [
        ("bomb", "file_size"),
        ("broken", "not a valid zip"),
        ("climbs", "leads out"),
        ("deep", "zip_depth"),
        ("large", "zip_size"),
        ("many", "zip_entries"),
    ] {
        assert!(
            sandbox.read(&format!("reports/students/{student}.md")).contains(cause),
            "{student}"
        );
    }
}

#[test]
#[cfg(unix)]
fn a_link_to_the_model_solution_is_not_an_answer() {
    let sandbox = Sandbox::small();
    sandbox.write("solutions/q1.txt", RIGHT);
    sandbox.write("submissions/ada/notes.txt", "");
    for (target, link) in
        [("solutions/q1.txt", "submissions/ada/q1.txt"), ("solutions", "submissions/ada/more")]
    {
        std::os::unix::fs::symlink(sandbox.path(target), sandbox.path(link)).unwrap();
    }
    assert_eq!(totals(&sandbox.grade("")), ["ada: 0"]);
    assert!(sandbox.expect(1, "check submissions/ada").contains("it is a link"));
}

#[test]
fn overrides_in_a_code_page_are_read_with_a_warning() {
    use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

    for (encoding, comment) in [
        (WINDOWS_1251, "Не хватает начального состояния"),
        (GBK, "缺少初始状态"),
        (SHIFT_JIS, "開始状態がありません"),
        (EUC_KR, "시작 상태가 없습니다"),
        (WINDOWS_1252, "Größe: très bien"),
    ] {
        let sandbox = Sandbox::small();
        sandbox.write("submissions/ada/q1.txt", WRONG);
        sandbox.write(
            "overrides.csv",
            encoding.encode(&format!("student,exercise,points,comment\nada,q1,5,{comment}\n")).0,
        );
        assert!(sandbox.expect(0, "grade").contains(&format!("read as {}", encoding.name())));
        assert!(sandbox.read("reports/students/ada.md").contains(comment));
    }
}
