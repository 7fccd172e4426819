//! What all pages are made of. A page holds its own style, and loads nothing from the network.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::diagram::svg;
use crate::outcome::verdict::{Verdict, verdict_name, verdict_sign};
use formats::wording::printable;

/// What every page's `head` starts with.
pub fn html_head(title: &str) -> Markup {
    html! {
        meta charset="utf-8";
        meta name="viewport" content="width=device-width, initial-scale=1";
        link rel="icon" href="data:,";
        title { (printable(title)) }
        style { (PreEscaped(include_str!("page.css"))) (PreEscaped(svg::STYLE)) }
    }
}

/// A whole document.
pub fn html_page(title: &str, is_wide: bool, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head { (html_head(title)) }
            body { main.wide[is_wide] { (body) } }
        }
    };
    page.into_string() + "\n"
}

/// A message, with its text between backticks as code.
pub fn message(text: &str) -> Markup {
    html! {
        @for (index, piece) in text.split('`').enumerate() {
            @if index % 2 == 1 { code { (piece) } } @else { (piece) }
        }
    }
}

pub fn badge(verdict: Verdict) -> Markup {
    html! { span class={ "badge " (verdict_name(verdict)) } { (verdict_sign(verdict)) " " (verdict_name(verdict)) } }
}
