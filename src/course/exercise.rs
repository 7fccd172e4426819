//! One exercise: its file read, checked against itself, and compiled.

use std::path::{Path, PathBuf};

use super::fields::{Fields, Located, TomlFile};
use super::points::Points;
use super::problem::Problem;
use super::requirements::Requirements;
use super::settings::Settings;
use super::target::{Reference, Stated, Target};
use super::{function, sealed};
use crate::formats::context::Context;
use crate::formats::kind::Kind;
use crate::formats::notation::spelling;
use crate::formats::wording::code;
use crate::theory::alphabet::{Alphabet, Word};
use crate::theory::compare::{agreement, within};
use crate::theory::finding::Difference;
use crate::theory::language::{Language, SHALLOW_LENGTH};
use crate::theory::machine::Model;
use crate::theory::regular::dfa::Dfa;

/// A wrong language that the teacher has foreseen.
#[derive(Debug)]
pub struct Mistake {
    pub reference: Reference,
    pub message: String,
    pub points: Option<Points>,
}

#[derive(Debug)]
pub struct Exercise {
    pub id: String,
    pub title: Option<String>,
    pub prompt: Option<String>,
    pub points: Points,
    /// Patterns for the names of answers, besides the id.
    pub files: Vec<String>,
    /// The alphabet, the kinds that are allowed, and how answers are read.
    pub context: Context,
    pub settings: Settings,
    pub target: Target,
    /// Words, and whether each must be accepted.
    pub examples: Vec<(Word, bool)>,
    pub requirements: Requirements,
    pub mistakes: Vec<Mistake>,
    /// Its own file, and then those that it names.
    pub sources: Vec<PathBuf>,
    pub has_absolute_source: bool,
}

/// An example as written, and whether it must be accepted.
type Example = (Located<String>, bool);

impl Exercise {
    pub fn alphabet(&self) -> &Alphabet {
        &self.context.alphabet
    }

    pub(super) fn load(path: &Path, course: &Settings) -> (Option<Self>, Vec<Problem>) {
        let file = TomlFile::read(path);
        let exercise = Self::read(&file, course).filter(|_| !file.has_failed());
        (exercise, file.into_problems())
    }

    fn read(file: &TomlFile, course: &Settings) -> Option<Self> {
        let mut top = file.parse();
        if file.has_failed() {
            return None;
        }
        let id = file.path.file_stem()?.to_string_lossy().into_owned();
        let [title, prompt] =
            ["title", "prompt"].map(|key| top.text(key).map(|text| text.value.trim().to_owned()));
        let points =
            Points::new(top.number("points", 0.0..=100_000.0).map_or(1.0, |points| points.value));
        let files = top
            .texts("files")
            .unwrap_or_default()
            .into_iter()
            .map(|pattern| pattern.value)
            .collect();
        let kinds = top
            .texts("answer")
            .unwrap_or_default()
            .iter()
            .filter_map(|kind| top.chosen(kind, Kind::NAMES))
            .collect();
        let settings = course.clone().with(&mut top);
        let (conventions, sizes) = (settings.conventions.clone(), settings.sizes.clone());
        let mut context = Context {
            alphabet: read_alphabet(&mut top),
            conventions,
            sizes,
            kinds,
            is_answer: false,
        };
        let written = top.table("examples", read_examples).unwrap_or_default();
        let stated = top.table("target", |table| Stated::read(table, &context));
        let sealed = top.table("sealed", |table| sealed::read(table, &context.alphabet));
        let function = top.table("function", |table| {
            if stated.is_some() {
                file.fail::<()>(
                    table.span.clone(),
                    "an exercise has a `[target]` or a `[function]`, not both",
                );
            }
            if !context.kinds.is_empty() && !context.kinds.contains(&Kind::Tm) {
                file.fail::<()>(
                    table.span.clone(),
                    "only a Turing machine computes a function, so `answer` must be \"tm\"",
                );
            }
            context.kinds = vec![Kind::Tm];
            function::read(table, &context, &settings)
        });

        if context.alphabet.declared() == 0 {
            context.alphabet =
                inferred_alphabet(stated.as_ref().and_then(Option::as_ref), &written);
            let doubtful = [".", "U", "e", "E"]
                .into_iter()
                .find(|sign| context.alphabet.declares(sign) && context.alphabet.len() < 6);
            if let (Some(sign), Some(Some(stated))) = (doubtful, &stated) {
                let problem = file.problem(
                    stated.span.clone(),
                    format!("`{sign}` was read as a symbol of the alphabet"),
                );
                file.report(problem.help("if it is one, list it under `alphabet`; otherwise write `Σ`, `|` or `ε`").into_warning());
            }
        }
        let has_alphabet = context.alphabet.declared() > 0 || !matches!(stated, Some(None));
        let examples =
            if has_alphabet { words_of(&written, &context.alphabet, file) } else { Vec::new() };
        let target = match stated {
            Some(stated) => stated
                .and_then(|stated| compile_target(stated, &examples, &context, &settings, file)),
            None if sealed.is_some() => sealed.flatten(),
            None if function.is_some() => function.flatten(),
            None if written.is_empty() => {
                let problem =
                    Problem::about(&file.path, "the exercise does not say what the language is");
                file.report(
                    problem
                        .help("add a `[target]` table, or `[examples]` with `accept` and `reject`"),
                );
                None
            }
            None => Some(Target::Examples),
        };
        let reference = target.as_ref().and_then(Target::reference);
        let dfa = reference.and_then(|reference| reference.language.dfa());
        let requirements = top
            .table("require", |table| Requirements::read(table, &context.kinds, dfa))
            .unwrap_or_default();
        let mistakes = top.tables("mistakes", |table| {
            read_mistake(table, points, reference, &context, &settings)
        });
        top.finish();
        context.is_answer = true;
        let included = file.included.take();
        let has_absolute_source = included.iter().any(|path| path.is_absolute());
        let sources = [file.path.clone()]
            .into_iter()
            .chain(included.iter().map(|name| file.path.with_file_name(name)))
            .collect();
        let examples = examples.into_iter().map(|(word, accepts)| (word.value, accepts)).collect();
        Some(Self {
            id,
            title,
            prompt,
            points,
            files,
            context,
            settings,
            target: target?,
            examples,
            requirements,
            mistakes,
            sources,
            has_absolute_source,
        })
    }
}

fn read_alphabet(top: &mut Fields) -> Alphabet {
    let symbols = top.value("alphabet", "text such as \"ab\", or a list of texts", |value| {
        match value.as_str() {
            Some(text) => Some(spelling::alphabet_in(text)),
            None => value
                .as_array()?
                .iter()
                .map(|item| item.get_ref().as_str().map(str::to_owned))
                .collect(),
        }
    });
    let Some(Located { value: names, span }) = symbols else { return Alphabet::default() };
    let alphabet = Alphabet::new(&names);
    let complaint = if names.is_empty()
        || names
            .iter()
            .any(|name| name.is_empty() || name.len() > 1 && name.contains(char::is_whitespace))
    {
        "the alphabet needs symbols, and a symbol cannot be empty or have a space in it".to_owned()
    } else if alphabet.len() > Alphabet::MAX {
        format!("an alphabet has at most {} symbols", Alphabet::MAX)
    } else if alphabet.len() < names.len() {
        "a symbol is listed twice; for symbols of several characters, write a list: [\"if\", \"else\"]".to_owned()
    } else {
        return alphabet;
    };
    top.file.fail::<()>(span, complaint);
    Alphabet::default()
}

fn read_examples(table: &mut Fields) -> Vec<Example> {
    let mut listed = |key, accepts| {
        table.texts(key).unwrap_or_default().into_iter().map(move |word| (word, accepts))
    };
    listed("accept", true).chain(listed("reject", false)).collect()
}

/// The symbols of the target, or of the examples when there is no target, sorted.
fn inferred_alphabet(stated: Option<&Stated>, examples: &[Example]) -> Alphabet {
    if let Some(stated) = stated {
        return Alphabet::new(stated.readings[0].alphabet.names());
    }
    let words = examples
        .iter()
        .map(|(word, _)| &word.value)
        .filter(|word| spelling::word(word, &Alphabet::default()).is_none());
    let symbols: std::collections::BTreeSet<char> =
        words.flat_map(|word| word.chars()).filter(|c| !c.is_whitespace()).collect();
    Alphabet::new(symbols.into_iter().map(String::from))
}

fn words_of(
    written: &[Example],
    alphabet: &Alphabet,
    file: &TomlFile,
) -> Vec<(Located<Word>, bool)> {
    let mut seen = rustc_hash::FxHashMap::default();
    let word = |(text, accepts): &Example| {
        let Some(value) = spelling::word(&text.value, alphabet) else {
            let message = format!(
                "{} is not a word over the alphabet {{{}}}",
                code(&text.value),
                alphabet.names().join(", ")
            );
            file.report(
                file.problem(text.span.clone(), message).help("list every symbol under `alphabet`"),
            );
            return None;
        };
        match seen.insert(value.clone(), *accepts) {
            None => Some((Located { value, span: text.span.clone() }, *accepts)),
            Some(earlier) if earlier == *accepts => None,
            Some(_) => {
                file.fail(text.span.clone(), "this word is under both `accept` and `reject`")
            }
        }
    };
    written.iter().filter_map(word).collect()
}

fn compile_target(
    stated: Stated,
    examples: &[(Located<Word>, bool)],
    context: &Context,
    settings: &Settings,
    file: &TomlFile,
) -> Option<Target> {
    let span = stated.span.clone();
    let holds = |language: &Language, (word, accepts): &(Located<Word>, bool)| {
        language.gets_right(&word.value, *accepts) == Some(true)
    };
    let fits = |language: &Language| examples.iter().all(|example| holds(language, example));
    let reference = stated.compile(file, &context.alphabet, &settings.effort, fits)?;
    let language = &reference.language;
    for (word, _) in examples.iter().filter(|example| !holds(language, example)) {
        let complaint = match language.run(&word.value).accepted() {
            Some(true) => "the target accepts this word, but it is listed under `reject`",
            Some(false) => "the target rejects this word, but it is listed under `accept`",
            None => "the target runs out of steps on this word",
        };
        file.fail::<()>(word.span.clone(), complaint);
    }
    // Only a warning, since a grammar that students are to reduce may have such a variable.
    if let Model::Grammar(grammar) = &reference.machine.model {
        for (name, _) in
            grammar.names.iter().zip(grammar.alternatives()).filter(|(_, rules)| rules.is_empty())
        {
            let problem =
                file.problem(span.clone(), format!("the variable {} has no rule", code(name)));
            file.report(
                problem.help("if it is a terminal, list it under `alphabet`").into_warning(),
            );
        }
    }
    let mut foreign = Difference::default();
    if language.symbols > language.sigma
        && !within(language, &Dfa::everything(language.sigma), true, &mut foreign)
    {
        let symbol = code(&reference.machine.alphabet.names()[language.sigma]);
        file.fail::<()>(
            span.clone(),
            format!("the target uses {symbol}, which is not in the alphabet"),
        );
    }
    let (reached, least) = (
        language.shallow().roots.len(),
        language.effort.least_length(language.sigma).min(SHALLOW_LENGTH),
    );
    if language.dfa().is_none() && reached <= least {
        let problem = file.problem(span.clone(), format!("the target's words of length {reached} cannot be listed within the budget, so no answer could be decided"));
        file.report(problem.help("a Turing machine must halt on every word; otherwise raise the steps or lower `min_length` under `[limits]`"));
    }
    if language.dfa().is_some_and(|dfa| !dfa.accepting.contains(&true)) {
        file.report(file.problem(span, "the target accepts no word at all").into_warning());
    }
    Some(Target::Language(Box::new(reference)))
}

fn read_mistake(
    table: &mut Fields,
    most: Points,
    target: Option<&Reference>,
    context: &Context,
    settings: &Settings,
) -> Option<Mistake> {
    let file = table.file;
    let stated = Stated::read(table, context);
    let message = table
        .text("message")
        .or_else(|| file.fail(table.span.clone(), "a mistake needs a `message` for the student"));
    let points = table.number("points", 0.0..=100_000.0).and_then(|points| {
        match Points::new(points.value) {
            fewer if fewer < most => Some(fewer),
            _ => file.fail(
                points.span,
                format!("a mistake must earn less than the exercise's {most} points"),
            ),
        }
    });
    let stated = stated?;
    let span = stated.span.clone();
    let reference = stated.compile(file, &context.alphabet, &settings.effort, |_| true)?;
    if target.is_some_and(|target| agreement(&reference.language, &target.language).is_some()) {
        return file.fail(span, "this is the target's own language, so it is no mistake");
    }
    Some(Mistake { reference, message: message?.value, points })
}
