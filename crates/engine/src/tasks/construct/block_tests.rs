//! Typed grammars of blocks, from their text to the finding.

use formats::context::Context;
use theory::alphabet::{Alphabet, Symbol};
use theory::compare::compare;
use theory::finding::{Finding, Method};
use theory::language::Language;
use theory::testing::language;

fn read(text: &str) -> Language {
    let context = Context { alphabet: Alphabet::new(["a", "b"]), ..Context::default() };
    language(formats::read(text.as_bytes(), &context).unwrap().machine.model)
}

#[test]
fn a_difference_is_found_at_any_length() {
    let target = read("S -> aSb | ε");
    let extra = read("S -> T | DDDDDDDDDD\nT -> aTb | ε\nD -> aaaaaaaaaaaaaaaaaaaa");
    let Finding::Differ(difference) = compare(&extra, &target) else { panic!() };
    assert_eq!(difference.extra, [vec![Symbol(0); 200]]);
    let (one, other) =
        (read("S -> aSb | T\nT -> aT | ε"), read("S -> AB\nA -> AA | a | ε\nB -> aBb | ε"));
    assert_eq!(compare(&one, &other), Finding::Equal(Method::Blocks));
}
