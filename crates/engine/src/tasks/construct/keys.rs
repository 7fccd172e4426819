//! The target of a construction, compiled and checked against the rest of its exercise.

use std::ops::Range;

use crate::course::examples::Example;
use crate::course::fields::{Fields, TomlFile};
use crate::course::mistake::Mistake;
use crate::course::reference::Reference;
use crate::course::requirements::Requirements;
use crate::course::stated::Stated;
use crate::tasks::common::keys::CommonKeys;
use formats::kind::Kind;
use formats::wording::code;
use theory::alphabet::Word;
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
    pub fn read(
        top: &mut Fields,
        target: Option<Target>,
        examples: &[Example<Word>],
        common: CommonKeys,
    ) -> Option<Self> {
        let reference = target.as_ref().and_then(Target::reference);
        let requirements = common.requirements(top, reference);
        let mistakes = common.mistakes(top, reference);
        let examples = examples.iter().map(Example::labelled).collect();
        Some(Self { target: target?, examples, requirements, mistakes })
    }
}

/// Compiles a target, and holds it against the examples, the alphabet and the budget.
pub fn compile(
    stated: Stated,
    examples: &[Example<Word>],
    common: CommonKeys,
    file: &TomlFile,
) -> Option<Target> {
    let span = stated.span.clone();
    let fits = |language: &Language| examples.iter().all(|example| holds(example, language));
    let mut reference =
        stated.compile(file, &common.context.alphabet, &common.settings.effort, fits)?;
    reference.language.examples = examples.iter().map(Example::labelled).collect();
    check_examples(&reference.language, examples, file);
    check_symbols(&reference, &span, file);
    check_regularity(&reference, common, &span, file);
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
            && language
                .context_free()
                .is_none_or(|compiled| compiled.grammar.reduced().rules.is_empty()) =>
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

fn check_regularity(
    reference: &Reference,
    common: CommonKeys,
    span: &Range<usize>,
    file: &TomlFile,
) {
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
    } else if are_regular(&common.context.kinds)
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

pub fn are_regular(kinds: &[Kind]) -> bool {
    !kinds.is_empty() && kinds.iter().all(|kind| kind.is_regular())
}
