//! Every reader on the files of `cases.txt`: as they are, as people save them, and mangled.

use super::context::Context;
use super::diagnostic::{Diagnostic, Severity};
use super::document::Notation;
use super::kind::Kind;
use super::notation::{set_builder, spelling};
use super::spreadsheet::Spreadsheet;
use super::write::turing::spelled_out;
use super::write::{jff, text};
use super::{read, tools};
use crate::code::Code;
use theory::alphabet::Alphabet;
use theory::budget::Effort;
use theory::language::Language;
use theory::machine::{Machine, Model};
use theory::place::Point;
use theory::random::Random;
use theory::testing;

struct Case {
    name: &'static str,
    context: Context,
    kind: &'static str,
    /// The words to accept and to reject, or an error's code and line.
    expected: [&'static str; 2],
    text: &'static str,
}

fn answer_over(alphabet: &str) -> Context {
    let alphabet = Alphabet::new(spelling::alphabet_in(alphabet));
    Context { alphabet, is_answer: true, ..Context::default() }
}

fn cases() -> Vec<Case> {
    let case = |block: &'static str| {
        let (head, text) = block.split_once('\n').unwrap();
        let fields: Vec<&str> = head.split(" | ").collect();
        Case {
            name: fields[0],
            context: answer_over(fields[1]),
            kind: fields[2],
            expected: [fields[3], fields[4]],
            text,
        }
    };
    include_str!("cases.txt").split("\n=== ").skip(1).map(case).collect()
}

fn readable_cases() -> impl Iterator<Item = Case> {
    cases().into_iter().filter(|case| case.kind != "error")
}

impl Case {
    /// Reads `bytes`, and holds the machine against the case's words.
    fn check(&self, how: &str, bytes: &[u8]) -> Machine {
        let document = read(bytes, &self.context)
            .unwrap_or_else(|errors| panic!("{}, {how}: {errors:?}", self.name));
        let language =
            Language::of(&document.machine, &Effort { max_length: 8, ..Effort::default() })
                .unwrap();
        for (words, accepts) in self.expected.into_iter().zip([true, false]) {
            for word in words.split(' ') {
                let outcome = language.run(&spelling::word(word, &self.context.alphabet).unwrap());
                assert_eq!(outcome.accepted(), Some(accepts), "{}, {how}, on {word}", self.name);
            }
        }
        document.machine
    }
}

#[test]
fn each_case_is_read_or_refused_as_it_says() {
    for case in cases() {
        if case.kind == "error" {
            let first = &read(case.text.as_bytes(), &case.context).expect_err(case.name)[0];
            assert_eq!(
                [first.code.name(), &first.line.unwrap_or(0).to_string()],
                case.expected,
                "{}",
                case.name
            );
        } else {
            assert_eq!(
                Kind::of(&case.check("as it is", case.text.as_bytes()).model).name(),
                case.kind,
                "{}",
                case.name
            );
        }
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for case in readable_cases() {
        let (text, marked) = (case.text, format!("\u{feff}{}", case.text));
        let saved: [(&str, Vec<u8>); 6] = [
            ("with a byte-order mark", marked.clone().into()),
            ("as UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("as UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            ("as unmarked UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("with CRLF", text.replace('\n', "\r\n").into()),
            ("with CR", text.replace('\n', "\r").into()),
        ];
        let clean = case.check("as it is", text.as_bytes());
        for (how, bytes) in saved {
            assert_eq!(case.check(how, &bytes), clean, "{}, {how}", case.name);
        }
    }
}

#[test]
fn what_editors_do_to_typed_text_is_undone_with_a_note() {
    for case in readable_cases() {
        let clean = read(case.text.as_bytes(), &case.context).unwrap();
        if !matches!(clean.notation, Notation::Lines | Notation::Table) {
            continue;
        }
        let text = case.text;
        for (how, typed) in [
            ("with Word's arrow", text.replace("->", "\u{f0e0}")),
            ("with a dash in the arrow", text.replace("->", "–>")),
            ("with hard spaces", text.replace(' ', "\u{a0}")),
            ("with another star", text.replace('*', "⋆")),
            ("with another epsilon", text.replace('ε', "ɛ")),
            ("with another empty set", text.replace('∅', "Ø")),
            ("with curly quotes", text.replace(" \"", " “").replace('"', "”")),
            ("with subscripts", text.replace("q0", "q₀")),
            ("in a fence", format!("My answer:\n```\n{text}\n```\n")),
            ("under a title", format!("Homework by Ada Example\n\n{text}")),
        ] {
            case.check(how, typed.as_bytes());
            let notes = read(typed.as_bytes(), &case.context).unwrap().notes;
            assert!(typed == text || notes != clean.notes, "{}, {how}: no note", case.name);
        }
    }
}

#[test]
fn a_code_page_is_guessed_with_a_warning() {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1253};
    let saved =
        [BIG5, EUC_KR, GBK, SHIFT_JIS].map(|page| page.encode("S → aSb | ε").0.into_owned());
    let (greek, damaged) = (
        WINDOWS_1253.encode("S -> aSb | ε").0.into_owned(),
        ["S → aSb | ε // ".as_bytes(), b"\xff"].concat(),
    );
    for bytes in saved.into_iter().chain([greek, damaged]) {
        let document = read(&bytes, &answer_over("ab")).unwrap();
        assert_eq!(text::machine(&document.machine), "S -> aSb | ε\n");
        assert_eq!(
            (document.notes[0].code, document.notes[0].severity),
            (Code::Encoding, Severity::Warning)
        );
    }
}

fn as_jff(machine: &Machine) -> Result<String, String> {
    jff::machine(machine, |drawn| vec![Point::default(); drawn.model.graph().unwrap().states.len()])
}

#[test]
fn each_case_reads_back_from_what_is_written() {
    for case in readable_cases() {
        let mut machine = case.check("as it is", case.text.as_bytes());
        if let Model::Turing(turing) = &machine.model {
            machine.model = Model::Turing(spelled_out(turing, &machine.alphabet, 1000).unwrap());
        }
        case.check("written as text", text::machine(&machine).as_bytes());
        case.check("written for JFLAP", as_jff(&machine).expect(case.name).as_bytes());
    }
}

#[test]
fn random_machines_read_back_as_the_same_language() {
    let (random, words) = (&mut Random::new(1), testing::words(5));
    let context = Context { is_answer: false, ..answer_over("ab") };
    for round in 0..600 {
        let machine = testing::over_ab(match round % 3 {
            0 => Model::Automaton(testing::nfa(random, 4)),
            1 => Model::Regex(testing::regex(random, 3)),
            _ => Model::Grammar(testing::grammar(random)),
        });
        let original = testing::language(machine.model.clone());
        for written in [text::machine(&machine)].into_iter().chain(as_jff(&machine)) {
            let document = read(written.as_bytes(), &context)
                .unwrap_or_else(|errors| panic!("{written}{errors:?}"));
            let again = testing::language(document.machine.model);
            assert!(words.iter().all(|word| again.run(word) == original.run(word)), "{written}");
        }
    }
}

#[test]
fn states_may_be_named_like_the_words_around_an_answer() {
    let names = [
        "la", "no", "in", "set", "is", "the", "start", "note", "answer", "final", "other", "not",
        "q1",
    ];
    let (random, words) = (&mut Random::new(4), testing::words(5));
    for _ in 0..500 {
        let mut automaton = testing::nfa(random, 4);
        let first = random.below(names.len());
        let chosen = names.iter().cycle().skip(first);
        automaton
            .states
            .iter_mut()
            .zip(chosen)
            .for_each(|(state, name)| state.name = name.to_string());
        let original = testing::language(Model::Automaton(automaton.clone()));
        let written = text::machine(&testing::over_ab(Model::Automaton(automaton)));
        let document = read(written.as_bytes(), &answer_over("ab")).expect(&written);
        assert!(
            document.notes.is_empty() && document.doubt.is_none(),
            "{written}{:?}",
            document.notes
        );
        let again = testing::language(document.machine.model);
        assert!(words.iter().all(|word| again.run(word) == original.run(word)), "{written}");
    }
}

/// Cuts, repeats and overwrites pieces, and splices in signs and pieces of other files.
pub fn mangled(seeds: &[&str], random: &mut Random) -> Vec<u8> {
    let signs: Vec<char> =
        "()[]{}<>|*+?^\\\"',;:=#/$%&_-~!.0`@ \t\n\u{a0}ε∅→δΣ²₀“é".chars().collect();
    let mut bytes = random.pick(seeds).unwrap().as_bytes().to_vec();
    for _ in 0..=random.below(4) {
        let start = random.below(bytes.len() + 1);
        let end = bytes.len().min(start + random.below(12));
        let other = random.pick(seeds).unwrap().as_bytes();
        let (range, new) = match random.below(8) {
            0 => (start..end, Vec::new()),
            1 => (start..end, bytes[start..end].repeat(2 + random.below(40))),
            2 => (start..bytes.len(), Vec::new()),
            3 => (start..end, vec![random.below(256) as u8]),
            4 => (
                start..start,
                other
                    .iter()
                    .skip(random.below(other.len()))
                    .take(random.below(60))
                    .copied()
                    .collect(),
            ),
            kind => (
                start..if kind == 5 { end } else { start },
                random.pick(&signs).unwrap().to_string().into(),
            ),
        };
        bytes.splice(range, new);
    }
    bytes
}

#[test]
fn mangled_files_are_read_or_refused_with_a_reason() {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(5000, |rounds| rounds.parse().unwrap());
    let files: Vec<&str> = cases().iter().map(|case| case.text).collect();
    let sets = [
        "{ a^n b^(2n+1) | n >= 0, not prime(n) }",
        "u v^R a* : u, v in {a, b}*, |u| != len(v) or count(u, ab) % 2 = 1 and u = reverse(v)",
        "aⁿ (w)^2 : value(w, 2) / 3 < 2^n \\le 9; starts_with(w, \"0\")",
        "w : forall u prefix of w : |u|_a ≡ 1 (mod 2) implies exists u = x b y : x[-1] != a, y in b+",
        "({a^n (a*b)^n} | {ε, ab})* - quotient({w : |w| = 3n}, map({Σ^2}, a -> bb))",
        "a^m b a^n -> a^(m+n) : m > 0",
        "Class list\nid;name\r\n1;\"Example; Ada\"\n\n2\t,|\"\"\n",
    ];
    let mut contexts = ["ab", "", "01()#", "if, a, <=, b"].map(answer_over);
    let effort = Effort { automaton_steps: 2000, machine_steps: 1, ..Effort::default() };
    let random = &mut Random::new(2);
    for round in 0..rounds {
        let context = &mut contexts[random.below(4)];
        context.kinds =
            Kind::NAMES.get(random.below(12)).map(|&(_, kind)| kind).into_iter().collect();
        let bytes = mangled(if round % 5 == 0 { &sets } else { &files }, random);
        let survives = std::panic::catch_unwind(|| {
            let machine = if round % 5 == 0 {
                let _ = Spreadsheet::read(&bytes, |row| row.cells.len() > 1);
                let effort = &Effort::default().brief();
                let around = set_builder::SetContext { context, effort, languages: &[] };
                let text = String::from_utf8_lossy(&bytes);
                let _ = set_builder::read_formula(&text, around);
                let set =
                    set_builder::read(&text, around).map(|understood| match understood.value {
                        set_builder::Operand::Described(described) => described,
                        set_builder::Operand::Named(_) => panic!("there are no names"),
                    });
                set.ok().map(|set| Machine {
                    alphabet: context.alphabet.clone(),
                    model: Model::Set(set),
                })
            } else {
                let check =
                    |errors: &Vec<Diagnostic>| assert_eq!(errors[0].severity, Severity::Error);
                read(&bytes, context).inspect_err(check).ok().map(|document| document.machine)
            };
            // What is read must be a machine that can be run and written.
            machine.map(|machine| {
                (
                    Language::of(&machine, &effort).map(|language| language.run(&[])),
                    text::machine(&machine),
                )
            })
        });
        assert!(survives.is_ok(), "round {round}: {:?}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn each_tool_has_a_case_and_is_in_the_manual() {
    let manual =
        [include_str!("../../../docs/tools.md"), include_str!("../../../docs/turing.md")].concat();
    let tool_of = |case: &Case| tools::of(case.text);
    let covered: Vec<&str> =
        readable_cases().filter_map(|case| Some(tool_of(&case)?.name)).collect();
    for tool in tools::TOOLS {
        assert!(covered.contains(&tool.name), "{} has no case", tool.name);
        assert!(manual.contains(tool.name), "{} is not in the manual", tool.name);
    }
}
