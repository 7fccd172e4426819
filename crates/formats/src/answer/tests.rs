//! Each rule on its case in `cases.txt`: in force, and suspended.

use super::found::Found;
use super::question::Question;
use super::rules::{Rule, SUSPENDED};
use crate::context::Context;
use crate::file::{self, Whereabouts};
use crate::kind::Kind;
use crate::lexical::keywords::choose;
use crate::notation::spelling::alphabet_in;
use crate::write::text;
use theory::alphabet::Alphabet;

const PROMPT: &str = "Make the expression (a|b)*abb as short as you can.";

/// What is found, in the words of `cases.txt`.
fn found_in(text: &str, kind: &str, alphabet: &str, name: &str) -> String {
    let context = Context {
        alphabet: Alphabet::new(alphabet_in(alphabet)),
        kinds: vec![choose(Kind::NAMES, kind).unwrap()],
        is_answer: true,
        ..Context::default()
    };
    let at = Whereabouts { name, open: &|_| Err("it is not there".to_owned()) };
    let (page, _) =
        file::page(text.as_bytes(), at, &|c| alphabet.contains(c), &context.sizes).unwrap();
    let question = Question::new(None, Some(PROMPT), None, &context.alphabet);
    match super::find(&page.blocks, &context, &question, name.starts_with("sheet")) {
        Found::Answer { document, .. } if document.doubt.is_some() => "in doubt".to_owned(),
        Found::Answer { document, .. } => {
            text::machine(&document.machine).trim().replace('\n', "; ")
        }
        Found::Refused(errors) => format!("{}: {}", errors[0].code.name(), errors[0].message),
        Found::NoAnswer(_, error) => error.code.name().to_owned(),
        Found::Empty => "empty".to_owned(),
    }
}

#[test]
fn each_rule_has_a_case_that_fails_without_it() {
    let mut faults = Vec::new();
    for &(rule, name) in Rule::ALL {
        let (_, case) =
            include_str!("cases.txt").split_once(&format!("\n=== {name} | ")).expect(name);
        let (head, text) = case.split("\n=== ").next().unwrap().split_once('\n').unwrap();
        let [kind, alphabet, file, expected] = head.splitn(4, " | ").collect::<Vec<_>>()[..] else {
            panic!("{head}")
        };
        let [with, without] = [None, Some(rule)].map(|suspended| {
            SUSPENDED.set(suspended);
            found_in(text, kind, alphabet, file)
        });
        let is_expected =
            |found: &str| found == expected || found.ends_with('.') && found.starts_with(expected);
        if !is_expected(&with) || is_expected(&without) {
            faults.push(format!("{name}: `{with}` with the rule, and `{without}` without"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
