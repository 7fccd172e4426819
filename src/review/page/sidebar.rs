//! The queue: each exercise with how much is left, and the items near the one that is shown.

use std::ops::Range;

use maud::{Markup, html};

use super::names::Names;
use crate::review::queue::{QueueItem, Topic};
use crate::review::state::ReviewState;
use engine::message;
use formats::wording::{code, counted};

/// How many items of one kind are listed.
const LISTED: usize = 9;

/// The stretches of a range of the queue in which `key` stays the same.
fn stretches<K: PartialEq>(
    review: &ReviewState,
    range: Range<usize>,
    key: impl Fn(Topic) -> K,
) -> Vec<Range<usize>> {
    let mut start = range.start;
    let runs = review.queue[range].chunk_by(|a, b| key(a.topic) == key(b.topic));
    runs.map(|run| {
        start += run.len();
        start - run.len()..start
    })
    .collect()
}

pub fn sidebar(review: &ReviewState, current: usize, names: &Names) -> Markup {
    html! {
        @for range in stretches(review, 0..review.queue.len(), Topic::exercise) {
            @let exercise = review.queue[range.start].topic.exercise();
            @let title = exercise.map_or("Other files", |index| &review.course().exercises[index].id);
            (heading(review, "exercise", title, &range, current))
            @if range.contains(&current) {
                @for kind in stretches(review, range, |topic| topic) {
                    (heading(review, "kind", review.queue[kind.start].topic.name(), &kind, current))
                    @if kind.contains(&current) { (items(review, kind, current, names)) }
                }
            }
        }
        @if !names.are_hidden { (remarks(review)) }
    }
}

/// It leads to the first of its items that needs a person.
fn heading(
    review: &ReviewState,
    class: &str,
    title: &str,
    range: &Range<usize>,
    current: usize,
) -> Markup {
    let is_open = |&index: &usize| review.queue[index].needs_a_person(&review.results.students);
    let open: Vec<usize> = range.clone().filter(is_open).collect();
    html! {
        button type="button" class={ (class) @if range.contains(&current) { " here" } } data-item=(open.first().unwrap_or(&range.start)) {
            span { (title) }
            @match review.queue[range.start].topic {
                _ if !open.is_empty() => b.count { (open.len()) " left" },
                Topic::Wrong(_) | Topic::SpareFiles if class == "kind" => span.soft { (range.len()) },
                _ => span.done { "✓" },
            }
        }
    }
}

fn items(review: &ReviewState, kind: Range<usize>, current: usize, names: &Names) -> Markup {
    let first =
        current.saturating_sub(LISTED / 2).min(kind.end.saturating_sub(LISTED)).max(kind.start);
    let label = |item: &QueueItem| match &item.members[..] {
        [only] => names.student(only.student),
        members => counted(members.len(), "student"),
    };
    html! {
        @for index in first..kind.end.min(first + LISTED) {
            @let item = &review.queue[index];
            button.item type="button" data-item=(index) aria-current=[(index == current).then_some("true")] {
                span { (label(item)) }
                @if item.is_done(&review.results.students) { span.done { "✓" } }
            }
        }
        @if kind.len() > LISTED { p.soft { (current - kind.start + 1) " of " (kind.len()) } }
    }
}

/// What cannot be settled on this page.
pub fn remarks(review: &ReviewState) -> Markup {
    let stray =
        |path: &String| format!("{} belongs to no student. Move it among their files.", code(path));
    let notes = review.results.notes.iter().chain(&review.decisions.notes).cloned();
    let remarks: Vec<String> = notes.chain(review.results.strays.iter().map(stray)).collect();
    html! {
        @if !remarks.is_empty() {
            details {
                summary { (counted(remarks.len(), "remark")) " on the class" }
                @for remark in remarks.iter().take(50) { p.soft { (message(remark)) } }
            }
        }
    }
}
