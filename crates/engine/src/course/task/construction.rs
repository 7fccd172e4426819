//! The task of giving a machine, a regex or a grammar for a language.

use std::ops::Range;

use super::{Description, Frame, Outline};
use crate::course::examples::Example;
use crate::course::fields::{Fields, TomlFile};
use crate::course::mistake::Mistake;
use crate::course::reference::Reference;
use crate::course::requirements::Requirements;
use crate::course::sealed::{self, SealedEntry};
use crate::course::stated::Stated;
use formats::kind::Kind;
use formats::wording::{code, counted};
use theory::alphabet::{Alphabet, Word, members_among};
use theory::compare::within;
use theory::finding::Difference;
use theory::language::{Language, SHALLOW_LENGTH};
use theory::machine::Model;
use theory::regular::dfa::Dfa;
use theory::seal::Seal;
use theory::slices::Slices;
use theory::slices::store::Slice;

#[derive(Debug)]
pub struct Construction {
    pub target: Target,
    /// Words, and whether each must be accepted.
    pub examples: Vec<(Word, bool)>,
    pub requirements: Requirements,
    pub mistakes: Vec<Mistake>,
}

/// What answers are graded against.
#[derive(Debug)]
pub enum Target {
    Language(Box<Reference>),
    Sealed(Seal),
    /// The exercise's examples, and nothing else.
    Examples,
}

impl Target {
    pub fn reference(&self) -> Option<&Reference> {
        match self {
            Self::Language(reference) => Some(reference),
            Self::Sealed(_) | Self::Examples => None,
        }
    }
}

impl Construction {
    /// Without a `target`, the other tables are still read for their errors.
    pub(super) fn read(
        top: &mut Fields,
        target: Option<Target>,
        examples: &[Example<Word>],
        frame: Frame,
    ) -> Option<Self> {
        let reference = target.as_ref().and_then(Target::reference);
        let requirements = frame.requirements(top, reference);
        let mistakes = frame.mistakes(top, reference);
        let examples = examples.iter().map(Example::labelled).collect();
        Some(Self { target: target?, examples, requirements, mistakes })
    }
}

impl Description for Construction {
    fn sealed(&self, alphabet: &Alphabet, salt: String) -> Vec<SealedEntry> {
        let target = match &self.target {
            Target::Language(reference) => {
                let seal = Seal::of(&reference.language, &reference.machine.alphabet, salt);
                sealed::of_seal(&seal, alphabet)
            }
            Target::Sealed(seal) => sealed::of_seal(seal, alphabet),
            Target::Examples => {
                ("examples", sealed::table(sealed::labelled(&self.examples, alphabet)))
            }
        };
        vec![sealed::of_requirements(&self.requirements), target]
    }

    fn outline(&self, kinds: &[Kind]) -> Outline {
        match &self.target {
            Target::Language(reference) => {
                let kind = Kind::of(&reference.machine.model).name();
                let depth = match reference.language.dfa() {
                    Some(dfa) => format!("minimal DFA of {}", counted(dfa.len(), "state")),
                    None if reference.language.in_blocks().is_some() => {
                        "blocks of letters".to_owned()
                    }
                    None => format!(
                        "words to length {}",
                        reference.language.deep().roots.len().saturating_sub(1)
                    ),
                };
                Outline {
                    target: format!("{kind}, {depth}"),
                    verdicts: exactness(&reference.language, kinds),
                    words: reference.short_words().to_vec(),
                }
            }
            Target::Sealed(seal) => Outline {
                target: format!("sealed, words to length {}", seal.slices.len().saturating_sub(1)),
                verdicts: if seal.dfa.is_some() && are_regular(kinds) {
                    "exact"
                } else if seal.dfa.is_some() {
                    "exact or bounded"
                } else {
                    "bounded"
                },
                words: members_among(&seal.words).cloned().collect(),
            },
            Target::Examples => Outline {
                target: format!("{} alone", counted(self.examples.len(), "example")),
                verdicts: "examples",
                words: members_among(&self.examples).cloned().collect(),
            },
        }
    }

    fn language(&self) -> Option<&Reference> {
        self.target.reference()
    }
}

fn are_regular(kinds: &[Kind]) -> bool {
    !kinds.is_empty() && kinds.iter().all(|kind| kind.is_regular())
}

/// Whether answers of these kinds are decided for all words: always, where a prover succeeds, or never.
fn exactness(target: &Language, kinds: &[Kind]) -> &'static str {
    let is_context_free = |kind: &Kind| kind.is_regular() || matches!(kind, Kind::Cfg | Kind::Pda);
    let in_blocks = || target.in_blocks().is_some();
    match () {
        () if !kinds.is_empty()
            && kinds.iter().all(|kind| matches!(kind, Kind::Tm | Kind::Grammar)) =>
        {
            "bounded"
        }
        () if are_regular(kinds) && target.dfa().is_some() => "exact",
        () if !kinds.is_empty() && kinds.iter().all(is_context_free) && in_blocks() => "exact",
        () if target.context_free().is_some() || in_blocks() => "exact or bounded",
        () => "bounded",
    }
}

/// Compiles a target, and holds it against the examples, the alphabet and the budget.
pub(super) fn compile(
    stated: Stated,
    examples: &[Example<Word>],
    frame: Frame,
    file: &TomlFile,
) -> Option<Target> {
    let span = stated.span.clone();
    let fits = |language: &Language| examples.iter().all(|example| holds(example, language));
    let mut reference =
        stated.compile(file, &frame.context.alphabet, &frame.settings.effort, fits)?;
    reference.language.examples = examples.iter().map(Example::labelled).collect();
    check_examples(&reference.language, examples, file);
    check_symbols(&reference, &span, file);
    check_regularity(&reference, frame, &span, file);
    check_words(&reference.language, span, file);
    Some(Target::Language(Box::new(reference)))
}

fn holds(example: &Example<Word>, language: &Language) -> bool {
    language.gets_right(&example.word.value, example.is_member) == Some(true)
}

fn check_examples(language: &Language, examples: &[Example<Word>], file: &TomlFile) {
    for Example { word, .. } in examples.iter().filter(|example| !holds(example, language)) {
        let complaint = match language.run(&word.value).accepted() {
            Some(true) => "the target accepts this word, but it is listed under `reject`",
            Some(false) => "the target rejects this word, but it is listed under `accept`",
            None => "the target runs out of steps on this word",
        };
        file.error(word.span.clone(), complaint);
    }
}

fn check_symbols(reference: &Reference, span: &Range<usize>, file: &TomlFile) {
    let Reference { machine, language, .. } = reference;
    // Only a warning, since a grammar that students are to reduce may have such a variable.
    if let Model::Grammar(grammar) = &machine.model {
        let variables = grammar.names.iter().zip(grammar.alternatives());
        for (name, _) in variables.filter(|(_, rules)| rules.is_empty()) {
            let problem =
                file.problem(span.clone(), format!("the variable {} has no rule", code(name)));
            file.report(
                problem.help("if it is a terminal, list it under `alphabet`").into_warning(),
            );
        }
    }
    let native = Dfa::everything(language.sigma);
    if language.symbols > language.sigma
        && !within(language, &native, true, &mut Difference::default())
    {
        let symbol = code(&machine.alphabet.names()[language.sigma]);
        file.error(span.clone(), format!("the target uses {symbol}, which is not in the alphabet"));
    }
}

fn check_words(language: &Language, span: Range<usize>, file: &TomlFile) {
    let reached = language.shallow().roots.len();
    let least = language.effort.least_length(language.sigma).min(SHALLOW_LENGTH);
    match language.dfa() {
        None if reached <= least => {
            let message = format!(
                "the target's words of length {reached} cannot be listed within the budget, \
                 so no answer could be decided"
            );
            let help = "a Turing machine must halt on every word; \
                otherwise raise the steps or lower `min_length` under `[limits]`";
            file.report(file.problem(span, message).help(help));
        }
        Some(dfa) if !dfa.accepting.contains(&true) => {
            file.report(file.problem(span, "the target accepts no word at all").into_warning());
        }
        None if has_no_short_word(language)
            && language.context_free().is_none_or(|own| own.grammar.reduced().rules.is_empty()) =>
        {
            let message = match language.context_free() {
                Some(_) => "the target accepts no word at all".to_owned(),
                None => format!(
                    "the target accepts no word up to length {}",
                    language.deep().roots.len().saturating_sub(1)
                ),
            };
            file.report(file.problem(span, message).into_warning());
        }
        _ => {}
    }
}

fn has_no_short_word(language: &Language) -> bool {
    let is_empty = |slices: &Slices| slices.roots.iter().all(|&root| root == Slice::NONE);
    is_empty(language.shallow()) && is_empty(language.deep())
}

fn check_regularity(reference: &Reference, frame: Frame, span: &Range<usize>, file: &TomlFile) {
    let Reference { machine, language, .. } = reference;
    let warn = |message: String, help: &str| {
        file.report(file.problem(span.clone(), message).help(help).into_warning())
    };
    if matches!(machine.model, Model::Set(_))
        && language.is_too_large()
        && language.in_blocks().is_none()
    {
        let length = language.deep().roots.len().saturating_sub(1);
        warn(
            format!(
                "this set is too large to compile, so answers are checked only on the words up to length {length} and on samples"
            ),
            "for exact verdicts, raise `automaton_steps` under `[limits]`",
        );
    } else if are_regular(&frame.context.kinds)
        && language.dfa().is_none()
        && !language.is_too_large()
        && let Some(words) = language.deep().growing_classes(language.sigma)
    {
        let shown = |word: &Word| code(&machine.alphabet.show(word));
        let message = format!(
            "the target does not seem to be regular, so no answer could be right: {}, {}, and so on up to {} all need different states",
            shown(&words[0]),
            shown(&words[1]),
            shown(&words[words.len() - 1])
        );
        warn(message, "check the target, or ask for `cfg`, `pda` or `tm` under `answer`");
    }
}
