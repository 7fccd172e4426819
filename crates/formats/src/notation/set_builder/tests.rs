//! Sets against regexes and grammars for the same languages, and against plain definitions.

use super::{Operand, SetContext, SetRemark, Understood};
use crate::context::Context;
use theory::alphabet::{Alphabet, words_of_length};
use theory::blocks::shape::InBlocks;
use theory::blocks::stratified;
use theory::budget::{Budget, Effort};
use theory::compare::{compare, slice_difference};
use theory::finding::Finding;
use theory::language::Language;
use theory::machine::Model;
use theory::outcome::Outcome;
use theory::random::Random;
use theory::sets::{BoundedDfa, SetBuilder, SetDescription};
use theory::testing::{has_word, language, plenty, words};

fn ab() -> Alphabet {
    Alphabet::new(["a", "b"])
}

fn context() -> Context {
    Context { alphabet: ab(), ..Context::default() }
}

fn read(text: &str) -> Result<Understood<Operand>, SetRemark> {
    read_in(&context(), text)
}

fn read_in(context: &Context, text: &str) -> Result<Understood<Operand>, SetRemark> {
    super::read(text, SetContext { context, effort: &Effort::default(), languages: &[] })
}

fn described(text: &str) -> SetDescription {
    match read(text).expect(text).value {
        Operand::Described(described) => *described,
        Operand::Named(_) => unreachable!(),
    }
}

fn set(text: &str) -> Language {
    language(Model::Set(Box::new(described(text))))
}

fn machine(text: &str) -> Language {
    language(crate::read(text.as_bytes(), &context()).unwrap().machine.model)
}

/// Both by the words of each length and by membership, which a set computes in different ways.
fn assert_same(stated: &str, other: &str) {
    let (ours, theirs) = (set(stated), machine(other));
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
fn sets_from_the_board_are_proved_equal_to_their_machines() {
    for (stated, other) in [
        ("(a*b)^2", "a*ba*b"),
        ("(a*b)*", "(a*b)*"),
        ("(a*b)^n : n >= 2", "a*b(a*b)+"),
        ("(a* w)^2 : w = b", "a*ba*b"),
        ("Σ* a Σ^2", "Σ*aΣΣ"),
        ("{a,b}* a+", "Σ*a"),
        (r"\{ w \in \{a,b\}^* \mid n_a(w) \equiv 1 \pmod{2} \}", "b*a(b|ab*a)*"),
        ("{ w | #a(w) = 1 (mod 2) }", "b*a(b|ab*a)*"),
        ("w : #(a, w) is odd", "b*a(b|ab*a)*"),
        ("w : |w|_{ab} = |w|_{ba}", "ε|a|b|aΣ*a|bΣ*b"),
        ("w : w[1] != w[-1]", "aΣ*b|bΣ*a"),
        ("w : not w[1] = w[-1]", "ε|aΣ*b|bΣ*a"),
        ("x w x : x in Σ", "aΣ*a|bΣ*b"),
        ("a^k : k = n * n, k < 5", "ε|a|aaaa"),
        ("w w : |w| <= 1", "ε|aa|bb"),
        ("a^n b^n : n < 3", "ε|ab|aabb"),
        ("a^(n-2) b : n % 2 = 1", "a(aa)*b"),
        ("w : |w| = 2n + 1, n > 0", "ΣΣΣ(ΣΣ)*"),
        ("w : not exists n : |w| = 2n", "Σ(ΣΣ)*"),
        ("a^k : k = 2n + 3m", "ε|aaa*"),
        ("u v : u in (ab)*, v ∈ b⁺", "(ab)*bb*"),
        ("w_1 w_2 : w_1 in a*, w_2 not in aΣ*, |w_2| = 1", "a*b"),
        ("w : ∀ u suffix of w : |u|_a <= |u|_b <= |u|_a + 1", "(ab)*|b(ab)*"),
        ("w : forall w = x a y : starts_with(y, b)", "(b|ab)*"),
        ("w : exists u factor of w : |u| = 2 and u[1] = u[2]", "Σ*(aa|bb)Σ*"),
        ("w : w starts with a iff w ends with b", "ε|aΣ*b|bΣ*a"),
        ("L_1 = { w : |w| = 0 mod 2 }", "(ΣΣ)*"),
        (r"w : |w| \not\equiv 0 \pmod 2", "Σ(ΣΣ)*"),
        ("(a+b)^(2n) (a|bb) · a+", "(ΣΣ)*(a|bb)aa*"),
        (r"w : \exists x : w = x bba", "Σ*bba"),
        (r"w : \forall x, y \in \Sigma^* : (w = x b y \Rightarrow y = \varepsilon)", "a*b?"),
        (r"w : \#_w(a) = 1", "b*ab*"),
        ("{ab, ba}* - {ε}", "(ab|ba)+"),
        ("{a} ⋅ {b} ∪ ø ∪ ϵ ∪ epsilon", "ab|ε"),
        ("{a, b} ∘ a", "Σa"),
        ("{a^n b^n}*", "S -> TS | ε\nT -> aTb | ε"),
        ("{a^i b^j : i < j} ∪ {a^i b^j : i > j}", "S -> aSb | A | B\nA -> aA | a\nB -> bB | b"),
        (
            "~{a^n b^n}",
            "S -> XbaX | Y\nX -> aX | bX | ε\nY -> aYb | A | B\nA -> aA | a\nB -> Bb | b",
        ),
        ("a^i b a^j : i <= j", "S -> aSa | Sa | b"),
    ] {
        assert!(matches!(compare(&machine(other), &set(stated)), Finding::Equal(_)), "{stated}");
    }
}

fn pick<'a>(random: &mut Random, options: &[&'a str]) -> &'a str {
    options[random.below(options.len())]
}

fn random_number(random: &mut Random, words: &[&str], numbers: &[&str], depth: usize) -> String {
    let inner = |random: &mut Random| random_number(random, words, numbers, depth - 1);
    match random.below(if depth == 0 { 4 } else { 9 }) {
        0 => random.below(4).to_string(),
        1 | 2 if !numbers.is_empty() => pick(random, numbers).to_owned(),
        1..=3 if words.is_empty() => "1".to_owned(),
        1 => format!("|{}|", pick(random, words)),
        2 | 3 => {
            format!("count({}, {})", pick(random, words), pick(random, &["a", "b", "ab", "aa"]))
        }
        4 | 5 => format!("({} {} {})", inner(random), pick(random, &["+", "-"]), inner(random)),
        _ => format!(
            "({} {} {})",
            inner(random),
            pick(random, &["%", "/", "*"]),
            2 + random.below(2)
        ),
    }
}

fn random_condition(random: &mut Random, words: &[&str], numbers: &[&str], depth: usize) -> String {
    let inner = |random: &mut Random| random_condition(random, words, numbers, depth - 1);
    let (fixed, fresh) = (pick(random, &["a", "ab", "bb", "ε"]), ["", "s", "t"][depth]);
    let number = |random: &mut Random| random_number(random, words, numbers, 1);
    let word = if words.is_empty() { "" } else { pick(random, words) };
    match random.below(if depth == 0 { 6 } else { 12 }) {
        2 if !word.is_empty() => format!(
            "{}({word}{}, {fixed})",
            pick(random, &["contains", "starts_with", "ends_with"]),
            pick(random, &["", "^R"])
        ),
        3 if !word.is_empty() => format!(
            "{word}[{}] {} {}",
            pick(random, &["1", "2", "-1", "-2"]),
            pick(random, &["=", "!="]),
            pick(random, &["a", &format!("{word}[-1]")])
        ),
        4 if !word.is_empty() => {
            format!("{word} {}", pick(random, &["in (ab)*", "in a*b", "not in b+", "!= ab"]))
        }
        5 => format!("(exists k : {} = 2k + 1 and k != 1)", number(random)),
        6 | 7 => format!(
            "({} {} {})",
            inner(random),
            pick(random, &["and", "or", "implies"]),
            inner(random)
        ),
        8 => format!("not {}", inner(random)),
        9..=11 if !word.is_empty() => {
            let part = pick(random, &["prefix", "suffix", "factor", ""]);
            let bound = if part.is_empty() {
                format!("{word} = {fresh} a b*")
            } else {
                format!("{fresh} {part} of {word}")
            };
            let body = random_condition(random, &[word, fresh, fresh], numbers, depth - 1);
            format!("({} {bound} : {body})", pick(random, &["forall", "exists"]))
        }
        _ => format!(
            "{} {} {}",
            number(random),
            pick(random, &["=", "!=", "<", ">="]),
            number(random)
        ),
    }
}

fn random_set(random: &mut Random, patterns: &[(&str, &[&str], &[&str])]) -> (String, SetBuilder) {
    let (pattern, words, numbers) = patterns[random.below(patterns.len())];
    let text = format!("{pattern} : {}", random_condition(random, words, numbers, 2));
    let SetDescription::Builder(set) = described(&text) else { unreachable!() };
    (text, set)
}

#[test]
fn compiled_sets_agree_with_the_search_on_random_formulas() {
    let random = &mut Random::new(2);
    let patterns: [(&str, &[&str], &[&str]); 6] = [
        ("w", &["w"], &[]),
        ("u a v", &["u", "v"], &[]),
        ("u^R b^n", &["u"], &["n"]),
        ("(ab)^n a^(2m+1)", &[], &["n", "m"]),
        ("u v u", &["u", "v"], &[]),
        ("(a*b)^n w", &["w"], &["n"]),
    ];
    let (mut exact, mut approximate) = (0, 0);
    for _ in 0..400 {
        let (text, set) = random_set(random, &patterns);
        let budget = || Budget::new(2_000_000);
        let dfa = set.dfa(2, &mut budget()).map(BoundedDfa::exactly).inspect(|_| exact += 1);
        let Ok(known) =
            dfa.or_else(|_| set.approximation(2, 3, &mut budget()).inspect(|_| approximate += 1))
        else {
            continue;
        };
        for word in words(6) {
            assert!(
                known.contains(&word).is_none_or(|holds| Ok(holds) == set.contains(&word)),
                "{text} on {word:?}"
            );
        }
    }
    assert!(exact > 200 && approximate > 20, "{exact} and {approximate}");
}

#[test]
fn exponents_and_grammars_of_sets_agree_with_the_search_on_random_formulas() {
    let random = &mut Random::new(3);
    let patterns: [(&str, &[&str], &[&str]); 4] = [
        ("a^n b^m", &[], &["n", "m"]),
        ("a^n b^m a^j", &[], &["n", "m", "j"]),
        ("b^(n+m) a b^(2n-1)", &[], &["n", "m"]),
        ("a^n a b^n a^m", &[], &["n", "m"]),
    ];
    let mut grammars = 0;
    for _ in 0..150 {
        let (text, set) = random_set(random, &patterns);
        let blocks = set.blocks().unwrap();
        let in_blocks =
            InBlocks { exponents: set.exponents(&blocks, &mut plenty()).expect(&text), blocks };
        let grammar = stratified::grammar(&in_blocks, &mut Budget::new(500_000))
            .ok()
            .map(|grammar| language(Model::Grammar(grammar)));
        grammars += usize::from(grammar.is_some());
        for word in words(8) {
            let is_member = set.contains(&word).unwrap();
            assert_eq!(has_word(&in_blocks, &word), is_member, "{text} on {word:?}");
            assert!(
                grammar
                    .as_ref()
                    .is_none_or(|grammar| grammar.shallow().contains(&word) == Some(is_member)),
                "{text}"
            );
        }
    }
    assert!(grammars > 80, "{grammars}");
}

#[test]
fn values_of_rows_and_of_reversed_numerals_agree_with_the_search() {
    for (symbols, text) in [
        (&["0", "1", "#"][..], "u # v : value(u, 2) % 3 = value(v, 2) % 2, value(v, 2) < 5"),
        (&["0", "1", "x"], "w : value(w^R, 2) % 3 != 1"),
        (&["00", "01", "10", "11"], "w : value(row(w, 2), 2) = 3 * value(row(w, 1), 2)"),
        (
            &["[0,0]", "[0,1]", "[1,0]", "[1,1]"],
            "w : value(row(w,1)^R, 2) > value(row(w,2)^R, 2) + 1 or row(w,1) = row(w,2)",
        ),
        (&["00", "01", "10", "11"], "w : contains(row(w, 1), 11), even(count(row(w, 2), 0))"),
    ] {
        let context = &Context { alphabet: Alphabet::new(symbols), ..Context::default() };
        let set = read_in(context, text).expect(text).value.single_set().unwrap();
        let dfa = set.dfa(symbols.len(), &mut plenty()).expect(text);
        assert!(dfa.len() > 2, "{text}");
        for word in (0..6).flat_map(|length| words_of_length(symbols.len(), length)) {
            assert_eq!(Ok(dfa.accepts(&word)), set.contains(&word), "{text} on {word:?}");
        }
    }
}

#[test]
fn an_error_points_at_its_characters_and_says_why() {
    for (stated, place, cause) in [
        ("w : contains(u, a)", "u", "`u` is unbound"),
        ("a^n : m > n", "m", "nothing bounds it"),
        ("w : |w| ≠ 3n", "n", "not exists n"),
        ("aⁿ⁻ᵐ", "ⁿ⁻ᵐ", "cannot be enumerated"),
        ("a^2^n", "a^2^", "need brackets"),
        ("w^w", "w", "both as a word and as a number"),
        ("w : size(w) = 2", "size", "no function `size`"),
        ("w : odd(|w|_c)", "c", "`c` is unbound"),
        ("w : |w| = odd(3)", "odd", "is true or false"),
        (r"w : |w| \geq 2 \land w \in (ac)^*", "(ac)^*", "`c` is not in the alphabet"),
        ("w : |w| is large", "large", "expected a comparison"),
        ("a^n+1", "a^n", "`a^(n+1)`"),
        ("w : w ends with two b", "two", "no prose"),
        (r"w : |w| = \dot{2}", r"\dot", "`\\dot`"),
        ("{ab} | {ac}", "c", "not in the alphabet"),
    ] {
        let error = read(stated).unwrap_err();
        assert_eq!(
            (&stated[error.span], error.message.contains(cause)),
            (place, true),
            "{stated}: {}",
            error.message
        );
    }
}

#[test]
fn what_is_probably_not_meant_gets_a_warning() {
    for (stated, cause) in [
        ("b^a", "`a` is a symbol"),
        ("a w : |a| = |w|", "not a variable here"),
        ("w : count(a, w) = 2", "`count(w, a)`"),
        ("w rev(w)", "no function `rev`"),
        ("a^n : n > m", "for some m"),
        ("w : w in a+b", "read as a union"),
        ("a^n b^m : n = m mod 3", "congruence"),
        ("w : |w|_a + |w|_b mod 2 = 0", "last term"),
        ("a^i b^j : i, j > 0 and i = j or i = 2j", "binds tighter"),
        ("a^n b^m : 1 <= n, m <= 3", "two conditions"),
    ] {
        let warnings = read(stated).expect(stated).warnings;
        assert!(
            warnings.iter().any(|warning| warning.message.contains(cause)),
            "{stated}: {warnings:?}"
        );
    }
    for stated in [
        "w : odd(|w|_a)",
        "w : |w| = 3n",
        "u(ab)^n",
        "w : w in (a+b)*a",
        "a^m : m = k(k + 1), k > 0",
    ] {
        assert!(read(stated).expect(stated).warnings.is_empty(), "{stated}");
    }
}
