//! The page: a frame that never changes, and the screen that the script puts into it for each item.

mod answer;
mod names;
mod panel;
mod sidebar;

use maud::{DOCTYPE, Markup, PreEscaped, html};

pub use self::answer::preview;
use self::names::Names;
use super::state::{Focus, ReviewState};
use engine::html_head;
use formats::wording::printable;

pub const SCRIPT: &str = include_str!("review.js");

const KEYS: &[(&str, &str)] = &[
    ("j k", "Next and previous item"),
    ("n", "Next item that needs a person"),
    ("l h", "Next and previous student of a group"),
    ("] [", "Next and previous exercise"),
    ("p c", "Type the points, the comment"),
    ("Enter", "Save, and go on"),
    ("1 9", "Give a comment again, with its points"),
    ("f 0", "Give full points, no points"),
    ("g", "Decide for the whole group, or for one student"),
    ("x", "Remove the decision"),
    ("e", "Retype the answer, or pick its file"),
    ("Ctrl+Enter", "Save the correction"),
    ("u", "Undo"),
    ("a", "Hide or show the names"),
    ("w", "Write the reports"),
    ("Esc", "Leave a field, or close the editor"),
];

pub fn frame(title: &str) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                (html_head(&format!("Review: {title}")))
                style { (PreEscaped(include_str!("review.css"))) }
                script src="review.js" defer {}
            }
            body {
                header #bar {
                    h1 { (printable(title)) } span #left {}
                    (button("undo", "Undo", "u")) (button("names", "Hide names", "a"))
                    (button("reports", "Write reports", "w")) (button("help", "Keys", "?"))
                }
                div #screen { noscript { "This page needs JavaScript." } }
                div #status role="status" {}
                dialog #keys {
                    h2 { "Keys" }
                    table { @for (keys, what) in KEYS {
                        tr { td { @for key in keys.split(' ') { kbd { (key) } " " } } td { (what) } }
                    } }
                }
            }
        }
    };
    page.into_string()
}

/// `command` names a function of the script.
fn button(command: &str, label: &str, key: &str) -> Markup {
    html! { button type="button" data-command=(command) { span { (label) } " " kbd { (key) } } }
}

pub fn screen(review: &ReviewState, focus: &Focus, hides_names: bool) -> Markup {
    let names = Names { review, are_hidden: hides_names };
    html! {
        nav aria-label="Queue" { (sidebar::sidebar(review, focus.place.item, &names)) }
        article #work tabindex="-1" { (answer::answer(review, focus, &names)) }
        aside #decision { (panel::decision(review, focus)) }
        aside #editor hidden { (panel::editor(review, focus, &names)) }
    }
}

pub fn empty(review: &ReviewState) -> Markup {
    html! {
        nav { (sidebar::remarks(review)) }
        article #work { h2 { "Nothing to review" } p { "No answer needs a person, and none is wrong." } }
    }
}
