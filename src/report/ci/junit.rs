//! JUnit XML. GitLab shows a failure's text and ignores its `message`, so the text has it all.

use maud::html;

use super::terminal::details;
use super::{Check, defused};
use engine::{Verdict, verdict_name};
use formats::wording::printable;

pub fn report(check: &Check) -> String {
    let skipped = check.views.iter().filter(|view| check.excuses(view)).count();
    let failures =
        check.views.iter().filter(|view| view.answer.verdict() != Verdict::Correct).count()
            - skipped;
    let suite = printable(check.title);
    let suites = html! { testsuites { "\n" testsuite name=(suite) tests=(check.views.len()) failures=(failures) errors="0" skipped=(skipped) { "\n"
        @for view in check.views {
            testcase classname=(suite) name=(printable(&view.title())) file=[view.answer.file().map(printable)] {
                @let verdict = view.answer.verdict();
                @if check.excuses(view) { skipped message=(if verdict == Verdict::Missing { "no answer yet" } else { "left to the teacher" }) {} }
                @else if verdict != Verdict::Correct {
                    failure type=(verdict_name(verdict)) message={ (verdict_name(verdict)) ", " (view.score()) } { (details(view)) }
                }
            } "\n"
        }
    } "\n" } };
    defused(&format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n", suites.into_string()))
}
