//! The right of the screen: the points and the comment, or in their place the editor.

use maud::{Markup, html};

use super::button;
use super::names::Names;
use crate::class::hand_in::upload_named;
use crate::review::draft::draft;
use crate::review::queue::Topic;
use crate::review::state::{Focus, ReviewState};
use engine::{Points, verdict_name};
use formats::wording::{counted, printable};

pub fn decision(review: &ReviewState, focus: &Focus) -> Markup {
    if review.queue[focus.place.item].topic == Topic::SpareFiles {
        return choice_of_exercise(review, focus);
    }
    let answer = &focus.graded.result.answers[focus.exercise];
    let comment = answer.overridden.as_ref().map_or("", |overridden| &overridden.comment);
    let automatic = answer.grade.judgement.score.points.map(|points| points.to_string());
    let lapsed =
        review.decision(focus.student, focus.exercise).filter(|_| answer.overridden.is_none());
    html! {
        (scope(review, focus))
        @if let Some(old) = lapsed.filter(|old| old.about.is_some()) {
            p.remark.warning { "For the earlier answer you gave: " (said(old.points, &old.comment)) }
        }
        label.points {
            "Points "
            input #points inputmode="decimal" autocomplete="off" value=[answer.given_points()] placeholder=[automatic]
                data-needs-points[focus.graded.result.needs_a_person(focus.exercise) || answer.awaits_the_teacher()];
            " / " (answer.max_points) " " kbd { "p" }
        }
        label { "Comment " kbd { "c" } textarea #comment rows="3" { (comment) } }
        p.buttons {
            (button("save", "Save", "Enter"))
            @if review.decision(focus.student, focus.exercise).is_some() { (button("remove", "Remove", "x")) }
        }
        div.stock {
            (comment_button("f", Some(answer.max_points), "")) (comment_button("0", Some(Points::ZERO), ""))
            @for (key, (points, comment)) in (1..).zip(&review.comments[focus.exercise]) {
                (comment_button(&if key <= 9 { key.to_string() } else { String::new() }, *points, comment))
            }
        }
        p.buttons { (button("edit", "Retype, or pick a file", "e")) }
    }
}

fn said(points: Option<Points>, comment: &str) -> Markup {
    html! { b { @match points { Some(points) => (points), None => "–" } } " " span { (printable(comment)) } }
}

fn comment_button(key: &str, points: Option<Points>, comment: &str) -> Markup {
    let label = match key {
        "f" => "Full points",
        "0" => "No points",
        _ => comment,
    };
    html! {
        button type="button" data-key=(key) data-points=[points] data-comment=(comment) {
            @if !key.is_empty() { kbd { (key) } } (said(points, label))
        }
    }
}

fn scope(review: &ReviewState, focus: &Focus) -> Markup {
    let count = review.queue[focus.place.item].members.len();
    let reach = review.reach(focus);
    html! {
        @if reach.len() > 1 {
            label.scope {
                input #group type="checkbox" checked;
                " For " @if reach.len() == count { "all " } (counted(reach.len(), "student")) " " kbd { "g" }
            }
        }
        @if reach.len() < count {
            p.soft { "This leaves out " (count - reach.len()) " of the group, with another decision or answer." }
        }
    }
}

fn choice_of_exercise(review: &ReviewState, focus: &Focus) -> Markup {
    html! {
        label { "Exercise " select #exercise {
            @for (index, answer) in focus.graded.result.answers.iter().enumerate() {
                option value=(index) selected[index == focus.exercise] {
                    (review.course().exercises[index].id) " (" (verdict_name(answer.verdict())) ")"
                }
            }
        } }
        p.buttons { (button("edit", "Pick a file", "e")) }
    }
}

pub fn editor(review: &ReviewState, focus: &Focus, names: &Names) -> Markup {
    let (uploads, answer) = (&focus.graded.uploads, &focus.graded.result.answers[focus.exercise]);
    let is_spare = review.queue[focus.place.item].topic == Topic::SpareFiles;
    let (text, file) = match &focus.correction {
        Some(correction) => {
            let upload = correction.file.as_ref().and_then(|name| upload_named(name, uploads));
            let is_it =
                |at: &usize| upload.is_some_and(|upload| std::ptr::eq(upload, &uploads[*at]));
            (correction.text.clone(), (0..uploads.len()).find(is_it))
        }
        None if is_spare => (String::new(), focus.unmatched_files().first().copied()),
        None if answer.file.is_none() => {
            let hand_in = focus.graded.hand_ins[focus.exercise].as_ref();
            (String::new(), hand_in.and_then(|hand_in| hand_in.files.first().copied()))
        }
        None => (draft(focus, &review.course().exercises[focus.exercise]), None),
    };
    html! {
        label { "File " select #file {
            option value="" { "The one that was found" }
            @for index in 0..uploads.len() {
                option value=(index) selected[file == Some(index)] { (names.file(index, uploads)) }
            }
        } }
        textarea #text.mono rows="9" spellcheck="false" wrap="off" aria-label="The answer"
            placeholder="Type the answer, or leave this empty to grade the file as it is." { "\n" (text) }
        p.buttons {
            (button("correct", "Save correction", "Ctrl+Enter")) (button("leave", "Close", "Esc"))
            button #copy type="button" data-command="copy" hidden { "Edit the file's text" }
            @if focus.correction.is_some() || answer.has_lapsed_decision && review.course().corrections.path(&focus.graded.result.id, &answer.exercise).exists() {
                button type="button" data-command="removeCorrection" { "Remove correction" }
            }
        }
        div #preview aria-live="polite" {}
    }
}
