//! The middle of the screen: the prompt, and the student's work with its feedback.

use maud::{Markup, html};

use super::button;
use super::names::Names;
use crate::class::hand_in::contents;
use crate::report::view::View;
use crate::review::draft::without_start;
use crate::review::files::{Medium, pictures_in};
use crate::review::queue::Topic;
use crate::review::state::{Focus, ReviewState};
use engine::{
    Exercise, HeldAgainst, RemarkKind, Sketch, Verdict, badge, diagram_html, feedback_html,
    given_html, message,
};
use formats::code::Code;
use formats::decode::decode;
use formats::wording::{counted, shortened};

/// Further files are only linked to, and further lines are in the file.
const MOST_FILES: usize = 8;
const MOST_LINES: usize = 400;

/// Calls `draw` with the answer in focus as a report sees it.
fn with_view(
    review: &ReviewState,
    focus: &Focus,
    names: &Names,
    draw: impl Fn(&View) -> Markup,
) -> Markup {
    let Focus { graded, exercise, .. } = focus;
    let answer = names.answer(&graded.result.answers[*exercise], &graded.uploads);
    let (exercise, judged) =
        (&review.course().exercises[*exercise], graded.judged[*exercise].as_ref());
    draw(&View::new(exercise, &answer, judged))
}

pub fn answer(review: &ReviewState, focus: &Focus, names: &Names) -> Markup {
    if review.queue[focus.place.item].topic == Topic::SpareFiles {
        return spare_files(focus, names);
    }
    with_view(review, focus, names, |view| {
        let (answer, exercise) = (view.answer, view.exercise);
        html! {
            header {
                h2 { (view.title()) span.soft { " · " (names.student(focus.student)) @if answer.late { " · late" } } }
                @if !answer.awaits_the_teacher() { (badge(answer.verdict())) } span.score { (view.score()) }
            }
            @if let Some(prompt) = &exercise.prompt { p.prompt { (message(prompt)) } }
            @if let Some(given) = &exercise.given { (given_html(given)) }
            (group(review, focus))
            @if answer.corrected.is_none() && answer.verdict() == Verdict::Missing {
                p { "No answer was found. It may be in a file whose name has no exercise's id." }
            } @else if answer.corrected.is_some() || !answer.awaits_the_teacher() {
                (feedback_html(view))
            } @else {
                @for remark in view.remarks().iter().filter(|remark| remark.kind != RemarkKind::Note) {
                    p.remark.warning { (message(remark.message)) }
                }
            }
            @if let Some(reason) = &answer.grade.judgement.score.reason { p.soft { (message(reason)) } }
            (startless(focus, exercise))
            (handed_in(focus, view, names))
        }
    })
}

/// What a retyped answer would come to.
pub fn preview(review: &ReviewState, tried: &Focus, hides_names: bool) -> Markup {
    with_view(review, tried, &Names { review, are_hidden: hides_names }, |view| {
        let mut answer = view.answer.clone();
        answer.grade.notes.retain(|note| note.code != Code::Corrected);
        answer.corrected = None;
        html! {
            header { span { (badge(answer.verdict())) } span.score { (view.score()) } }
            (feedback_html(&View::new(view.exercise, &answer, view.judged)))
        }
    })
}

fn group(review: &ReviewState, focus: &Focus) -> Markup {
    let count = review.queue[focus.place.item].members.len();
    let grouping = focus.graded.result.answers[focus.exercise].grade.judgement.grouping.as_ref();
    let what = match grouping.map(|grouping| &grouping.held_against) {
        Some(HeldAgainst::Steps(_)) => "make the same first mistake",
        Some(HeldAgainst::Outputs) => "give the same outputs, as far as was compared",
        _ => "have the same language, as far as was compared",
    };
    html! {
        @if count > 1 {
            p.group {
                span { b { (counted(count, "student")) } " " (what) ". This is number " (focus.place.member + 1) "." }
                (button("previousMember", "‹", "h")) (button("nextMember", "›", "l"))
            }
        }
    }
}

fn startless(focus: &Focus, exercise: &Exercise) -> Markup {
    let sketch = without_start(focus, exercise)
        .and_then(|document| Sketch::of(&document.machine, &document.positions, &[], &[]));
    let Some(mut sketch) = sketch.filter(Sketch::is_legible) else { return html! {} };
    sketch.nodes.iter_mut().for_each(|node| node.is_start = false);
    diagram_html(&sketch, "The machine as it was drawn.")
}

/// The section and the files. They are folded away where the feedback shows the answer itself.
fn handed_in(focus: &Focus, view: &View, names: &Names) -> Markup {
    let Some(hand_in) = &focus.graded.hand_ins[focus.exercise] else { return html! {} };
    let is_shown = view.judged.is_some()
        && !view.answer.awaits_the_teacher()
        && view.answer.corrected.is_none();
    html! {
        details open[!is_shown] {
            summary { "As it was handed in" }
            @if let Some(section) = &hand_in.section { (text(section)) }
            @if let Some(sheet) = hand_in.sheet.filter(|sheet| !hand_in.files.contains(sheet)) {
                details { summary { "The whole sheet" } (files(focus, &[sheet], names)) }
            }
            (files(focus, &hand_in.files, names))
        }
    }
}

fn spare_files(focus: &Focus, names: &Names) -> Markup {
    html! {
        header { h2 { "Files that matched nothing" span.soft { " · " (names.student(focus.student)) } } }
        p { "Each exercise has an answer already. To have one of these files graded in its place, choose the exercise and pick the file." }
        (files(focus, &focus.unmatched_files(), names))
    }
}

fn files(focus: &Focus, files: &[usize], names: &Names) -> Markup {
    let uploads = &focus.graded.uploads;
    html! {
        @for (rank, &index) in files.iter().enumerate() {
            @let address = format!("file/{}/{index}", focus.student);
            p.soft { a href=(address) target="_blank" { (names.file(index, uploads)) } }
            @if let Some(cause) = uploads[index].file.refusal() {
                p { "It was not opened: " (message(cause)) "." }
            } @else if rank < MOST_FILES {
                (file(&contents(&uploads[index], &names.review.course().settings.sizes), &address))
            }
        }
    }
}

fn file(bytes: &[u8], address: &str) -> Markup {
    let picture =
        |address: &str| html! { img src=(address) alt="The student's picture" loading="lazy"; };
    let inside = pictures_in(bytes).len();
    html! {
        @match Medium::of(bytes) {
            Medium::Picture(_) | Medium::Svg => (picture(address)),
            Medium::Pdf => iframe src={ (address) "#navpanes=0&view=FitH" } title="The student's PDF" loading="lazy" tabindex="-1" {},
            Medium::Other if inside > 0 => {
                p.soft { "All the pictures in this document:" }
                @for number in 0..inside { (picture(&format!("{address}/{number}"))) }
            },
            Medium::Other => @match decode(bytes) {
                Ok((decoded, _)) if decoded.contains("<structure") => details { summary { "The file's XML" } (text(&decoded)) },
                Ok((decoded, _)) => (text(&decoded)),
                Err(_) => p { "This kind of file cannot be shown here. The link saves it." },
            },
        }
    }
}

fn text(text: &str) -> Markup {
    let lines: Vec<&str> = text.trim_end().lines().collect();
    html! {
        pre.source { @for line in lines.iter().take(MOST_LINES) { span { (shortened(line, 5000)) } } }
        @if lines.len() > MOST_LINES { p.soft { "And " (counted(lines.len() - MOST_LINES, "more line")) "." } }
    }
}
