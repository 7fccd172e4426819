//! A language as a teacher states it: under `[target]`, or as one of the `[[mistakes]]`.

use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

use super::fields::{Fields, Located, TomlFile};
use super::function::Function;
use super::problem::Problem;
use crate::formats;
use crate::formats::context::Context;
use crate::formats::conventions::Plus;
use crate::formats::diagnostic::{Diagnostic, Severity};
use crate::formats::document::Document;
use crate::formats::kind::Kind;
use crate::formats::notation::set_builder;
use crate::theory::alphabet::{Alphabet, Word, shortlex};
use crate::theory::budget::Effort;
use crate::theory::language::Language;
use crate::theory::machine::{Machine, Model};
use crate::theory::random::Random;
use crate::theory::seal::Seal;

/// A machine together with its compiled language.
#[derive(Debug)]
pub struct Reference {
    pub machine: Machine,
    pub language: Language,
    short_words: OnceLock<Vec<Word>>,
}

impl Reference {
    /// A dozen or two of the language's words, of several lengths.
    pub fn short_words(&self) -> &[Word] {
        self.short_words.get_or_init(|| {
            let (slices, random) = (self.language.shallow(), &mut Random::new(1));
            let roots = slices.roots.iter().take(9).flat_map(|&root| [root; 3]);
            let mut words: Vec<Word> = roots
                .filter_map(|root| slices.store.walk(root, |options| random.below(options.len())))
                .collect();
            words.sort_by(shortlex);
            words.dedup();
            words
        })
    }
}

/// What answers are graded against.
#[derive(Debug)]
pub enum Target {
    Language(Box<Reference>),
    Function(Function),
    Sealed(Seal),
    /// The exercise's examples, and nothing else.
    Examples,
}

impl Target {
    pub fn reference(&self) -> Option<&Reference> {
        match self {
            Self::Language(reference) => Some(reference),
            _ => None,
        }
    }
}

/// A language that has been read, but whose alphabet may not be settled yet.
pub(super) struct Stated {
    /// One machine; or two, union first, where the meaning of `+` is open.
    pub readings: Vec<Machine>,
    pub span: Range<usize>,
}

const KEYS: [&str; 5] = ["regex", "grammar", "automaton", "file", "set"];

impl Stated {
    pub fn read(table: &mut Fields, context: &Context) -> Option<Self> {
        Self::optional(table, context).unwrap_or_else(|| {
            table.file.fail(
                table.span.clone(),
                format!("this table needs one of the keys {}", KEYS.join(", ")),
            )
        })
    }

    /// `None` if the table states no language, and `Some(None)` if it states one wrongly.
    pub fn optional(table: &mut Fields, context: &Context) -> Option<Option<Self>> {
        let given: Vec<_> = KEYS.iter().filter_map(|&key| Some((key, table.text(key)?))).collect();
        match &given[..] {
            [] => None,
            [(key, text)] => Some(Self::of(table.file, key, text.clone(), context)),
            [_, (_, second), ..] => Some(
                table
                    .file
                    .fail(second.span.clone(), "a language is stated once: keep one of these keys"),
            ),
        }
    }

    fn of(file: &TomlFile, key: &str, text: Located<String>, context: &Context) -> Option<Self> {
        if key == "set" {
            let set = set_builder::read(&text.value, &context.alphabet)
                .map_or_else(|cause| file.fail(text.span.clone(), cause), Some)?;
            return Some(Self {
                readings: vec![Machine {
                    alphabet: context.alphabet.clone(),
                    model: Model::Set(Box::new(set)),
                }],
                span: text.span,
            });
        }
        // The exercise's kinds say how to read a grammar's left sides, and must not force a PDA or a tape.
        let kinds = context
            .kinds
            .iter()
            .copied()
            .filter(|kind| matches!(kind, Kind::Grammar | Kind::Cfg | Kind::RegularGrammar))
            .collect();
        let context = &Context { kinds, ..context.clone() };
        let document = if key == "file" {
            from_file(file, &text, context)
        } else {
            inline(file, &text, context)
        }?;
        let fits = match &document.machine.model {
            Model::Regex(_) => "regex",
            Model::Grammar(_) | Model::Unrestricted(_) => "grammar",
            _ => "automaton",
        };
        if key != "file" && key != fits {
            return file
                .fail(text.span, format!("this reads as a `{fits}`, but stands under `{key}`"));
        }
        let open = document
            .other_reading
            .filter(|(plus, _)| *plus == Plus::Auto)
            .map(|(_, machine)| machine);
        Some(Self {
            readings: [document.machine].into_iter().chain(open).collect(),
            span: text.span,
        })
    }

    /// Compiles the readings that `fits` passes. They must all be one language.
    pub fn compile(
        self,
        file: &TomlFile,
        alphabet: &Alphabet,
        effort: &Effort,
        fits: impl Fn(&Language) -> bool,
    ) -> Option<Reference> {
        let mut references = Vec::new();
        for machine in self.readings {
            let machine = machine.over(alphabet.clone());
            let Ok(language) = Language::of(&machine, effort) else {
                return file.fail(
                    self.span,
                    "this is too large to work with; raise `automaton_steps` under `[limits]`",
                );
            };
            references.push(Reference { machine, language, short_words: OnceLock::new() });
        }
        if references.iter().any(|reference| fits(&reference.language)) {
            references.retain(|reference| fits(&reference.language));
        } else {
            references.truncate(1);
        }
        if let [union, repeat] = &references[..]
            && crate::theory::compare::agreement(&union.language, &repeat.language).is_none()
        {
            let help = "write `|` for union or `^+` for \"one or more\", or set `plus` under `[conventions]`";
            file.report(
                file.problem(
                    self.span,
                    "the `+` could be a union or a repeat, and the two languages differ",
                )
                .help(help),
            );
        }
        references.into_iter().next()
    }
}

/// Reports what a reader noticed, and passes the document on.
fn reported(
    file: &TomlFile,
    outcome: Result<Document, Vec<Diagnostic>>,
    place: impl Fn(&Diagnostic) -> Problem,
) -> Option<Document> {
    for note in outcome.as_ref().map_or_else(|errors| errors, |document| &document.notes) {
        file.report(if note.severity == Severity::Error {
            place(note)
        } else {
            place(note).into_warning()
        });
    }
    outcome.ok()
}

fn inline(file: &TomlFile, text: &Located<String>, context: &Context) -> Option<Document> {
    let written = &file.text[text.span.clone()];
    let first_line = file.line_at(text.span.start) + usize::from(written.get(3..4) == Some("\n"));
    reported(file, formats::read(text.value.as_bytes(), context), |note| match note.line {
        Some(line) if written.contains('\n') => Problem::about(&file.path, &note.message)
            .at_line(&file.text, first_line + line as usize - 1),
        _ => file.problem(text.span.clone(), &note.message),
    })
}

fn from_file(file: &TomlFile, name: &Located<String>, context: &Context) -> Option<Document> {
    let path = file.path.parent().unwrap_or(Path::new("")).join(name.value.replace('\\', "/"));
    file.included.borrow_mut().push(name.value.replace('\\', "/").into());
    let bytes = match std::fs::read(&path) {
        Ok(bytes) => bytes,
        Err(error) => {
            let problem =
                file.problem(name.span.clone(), format!("cannot read {}: {error}", path.display()));
            file.report(problem.help("the path is relative to the exercise's own file"));
            return None;
        }
    };
    reported(file, formats::read(&bytes, context), |note| Problem::in_file(&path, &bytes, note))
}
