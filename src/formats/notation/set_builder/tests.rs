//! Sets against regexes and grammars for the same languages, and against plain definitions.

use crate::formats;
use crate::formats::context::Context;
use crate::theory::alphabet::Alphabet;
use crate::theory::compare::slice_difference;
use crate::theory::language::Language;
use crate::theory::machine::Model;
use crate::theory::outcome::Outcome;
use crate::theory::random::Random;
use crate::theory::testing::{language, words};

fn ab() -> Alphabet {
    Alphabet::new(["a", "b"])
}

fn set(text: &str) -> Language {
    language(Model::Set(Box::new(super::read(text, &ab()).expect(text))))
}

/// Both by the words of each length and by membership, which a set computes in different ways.
fn assert_same(stated: &str, other: &str) {
    let context = Context { alphabet: ab(), ..Context::default() };
    let (ours, theirs) =
        (set(stated), language(formats::read(other.as_bytes(), &context).unwrap().machine.model));
    let slices = ours.slices(10);
    assert_eq!(slices.roots.len(), 11, "{stated}");
    assert_eq!(slice_difference(&slices, &theirs.slices(10)), Default::default(), "{stated}");
    assert!(words(7).iter().all(|word| ours.run(word) == theirs.run(word)), "{stated}");
}

#[test]
fn textbook_sets_have_the_languages_of_their_regexes_and_grammars() {
    for (stated, other) in [
        ("{ aⁿbⁿ | n ≥ 0 }", "S -> aSb | ε"),
        ("w reverse(w)", "S -> aSa | bSb | ε"),
        ("w : w = w^R", "S -> aSa | bSb | a | b | ε"),
        ("w : count(w, a) = count(w, b)", "S -> aSbS | bSaS | ε"),
        ("a^i b^j : i != j", "S -> aSb | A | B\nA -> aA | a\nB -> bB | b"),
        ("a^i b^j : i <= j <= 2i", "S -> aSb | aSbb | ε"),
        ("w : not contains(w, bb) and even(|w|)", "~(Σ*bbΣ*) & (ΣΣ)*"),
        ("w : starts_with(w, ab) or ends_with(w, ba)", "abΣ* | Σ*ba"),
        ("u b v : u in {a}*, len(v) = 2", "a*bΣΣ"),
    ] {
        assert_same(stated, other);
    }
}

#[test]
fn random_sets_have_the_languages_of_their_regexes_and_grammars() {
    let random = &mut Random::new(1);
    for _ in 0..30 {
        let [u, v] = [(); 2].map(|()| ["a", "b", "ab", "ba", "bb"][random.below(5)]);
        let (p, q, least) = (1 + random.below(3), 1 + random.below(2), random.below(3));
        let (left, right) = (u.repeat(p), v.repeat(q));
        assert_same(
            &format!("({u})^({p}n) ({v})^({q} * n) : n >= {least}"),
            &format!("S -> {left}S{right} | {}{}", left.repeat(least), right.repeat(least)),
        );
        assert_same(
            &format!("({u})^i w ({v})^j : i % {p} = 0, j > {least} and len(w) < {q}"),
            &format!("({left})* (Σ?)^{{{}}} ({v})^{{{least}}} ({v})^+", q - 1),
        );
    }
}

#[test]
fn sets_beyond_grammars_follow_their_definitions() {
    let (squares, primes, powers) = (set("w w"), set("a^p : prime(p)"), set("a^(2^n)"));
    for word in words(8) {
        let (n, only_a) = (word.len(), word.iter().all(|symbol| symbol.index() == 0));
        for (language, is_member) in [
            (&squares, word[..n / 2] == word[n / 2..]),
            (&primes, only_a && [2, 3, 5, 7].contains(&n)),
            (&powers, only_a && n.is_power_of_two()),
        ] {
            assert_eq!(language.run(&word), Outcome::of(is_member));
            assert_eq!(language.shallow().contains(&word), Some(is_member));
        }
    }
}

#[test]
fn a_set_that_cannot_be_listed_says_why() {
    for (stated, cause) in [
        ("a^n : n > m", "`m` is unbound"),
        ("a^(n-m)", "cannot be enumerated"),
        ("a^2^n", "need brackets"),
        ("w^w", "both as a word and as a number"),
        ("w : size(w) = 2", "no function `size`"),
    ] {
        assert!(super::read(stated, &ab()).unwrap_err().contains(cause), "{stated}");
    }
}
