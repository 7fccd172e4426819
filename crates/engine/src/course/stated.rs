//! A language as a teacher states it: under `[target]`, `[given]` or `[languages]`, or as one of
//! the `[[mistakes]]`.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::fields::{Fields, Located, Presence, TomlFile};
use super::problem::Problem;
use super::reference::Reference;
use formats::context::Context;
use formats::conventions::Plus;
use formats::diagnostic::{Diagnostic, Severity};
use formats::document::Document;
use formats::notation::set_builder::{self, Operand, SetContext, SetRemark, Understood};
use formats::wording::ShownPath;
use theory::alphabet::Alphabet;
use theory::budget::Effort;
use theory::language::Language;
use theory::machine::{Machine, Model};

/// A language that has been read, but whose alphabet may not be settled yet.
#[derive(Clone)]
pub(crate) struct Stated {
    /// One machine; or two, union first, where the meaning of `+` is open.
    pub readings: Vec<Machine>,
    pub span: Range<usize>,
    /// A set as it was written, since none is ever printed.
    pub set: Option<WrittenSet>,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenSet {
    pub key: &'static str,
    pub text: String,
    /// The named languages that it speaks of.
    pub used: Vec<usize>,
}

/// The named languages so far, and the steps that building on them may take.
#[derive(Default)]
pub(crate) struct NamedLanguages {
    pub effort: Effort,
    pub languages: Vec<(String, Arc<Language>)>,
    pub stated: Vec<Stated>,
}

impl NamedLanguages {
    /// Reads a text in the notation of sets, and reports each problem at the characters that cause it.
    pub fn understand<T>(
        &self,
        file: &TomlFile,
        text: &Located<String>,
        context: &Context,
        read: fn(&str, SetContext) -> Result<Understood<T>, SetRemark>,
    ) -> Option<Understood<T>> {
        let problem = |remark: &SetRemark| {
            file.problem(file.span_within(text, remark.span.clone()), &remark.message)
        };
        let result = read(
            &text.value,
            SetContext { context, effort: &self.effort, languages: &self.languages },
        );
        match &result {
            Ok(understood) => understood
                .warnings
                .iter()
                .for_each(|remark| file.report(problem(remark).into_warning())),
            Err(remark) => file.report(problem(remark)),
        }
        result.ok()
    }
}

const KEYS: [&str; 6] = ["regex", "grammar", "automaton", "file", "set", "language"];

/// The key that a model stands under when it is written out.
pub fn key_for(model: &Model) -> &'static str {
    match model {
        Model::Regex(_) => "regex",
        Model::Grammar(_) | Model::Unrestricted(_) => "grammar",
        Model::Set(_) => "set",
        Model::Automaton(_) | Model::Pda(_) | Model::Turing(_) => "automaton",
    }
}

impl Stated {
    /// Reads a table that must state a language.
    pub fn read(table: &mut Fields, context: &Context, names: &NamedLanguages) -> Option<Self> {
        let stated = Self::optional(table, context, names);
        if stated.is_absent() {
            let message = format!("this table needs one of the keys {}", KEYS.join(", "));
            return table.file.fail(table.span.clone(), message);
        }
        stated.fine()
    }

    /// Reads a table that may state a language.
    pub fn optional(
        table: &mut Fields,
        context: &Context,
        names: &NamedLanguages,
    ) -> Presence<Self> {
        let given: Vec<_> = KEYS.iter().filter_map(|&key| Some((key, table.text(key)?))).collect();
        match &given[..] {
            [] => Presence::Absent,
            [(key @ ("set" | "language"), text)] => {
                Presence::of(Self::described(table.file, key, text, context, names))
            }
            [(key, text)] => Presence::of(Self::of(table.file, key, text.clone(), context)),
            [_, (_, second), ..] => {
                let message = "a language is stated once: keep one of these keys";
                Presence::of(table.file.fail(second.span.clone(), message))
            }
        }
    }

    fn described(
        file: &TomlFile,
        key: &'static str,
        text: &Located<String>,
        context: &Context,
        names: &NamedLanguages,
    ) -> Option<Self> {
        let read = if key == "set" { set_builder::read } else { set_builder::read_combination };
        let (Understood { value, used, .. }, span) =
            (names.understand(file, text, context, read)?, text.span.clone());
        Some(match value {
            Operand::Named(index) => Self { span, ..names.stated[index].clone() },
            Operand::Described(described) => Self {
                readings: vec![Machine {
                    alphabet: context.alphabet.clone(),
                    model: Model::Set(described),
                }],
                span,
                set: Some(WrittenSet { key, text: text.value.trim().to_owned(), used }),
            },
        })
    }

    fn of(file: &TomlFile, key: &str, text: Located<String>, context: &Context) -> Option<Self> {
        // The exercise's kinds say how to read a grammar's left sides, and must not force a PDA or a tape.
        let kinds = context.kinds.iter().copied().filter(|kind| kind.is_grammar()).collect();
        let context = &Context { kinds, ..context.clone() };
        let document = if key == "file" {
            from_file(file, &text, context)
        } else {
            inline(file, &text, context)
        }?;
        let fits = key_for(&document.machine.model);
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
            set: None,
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
            references.push(Reference::new(
                machine,
                language,
                self.set.as_ref().map(|set| set.text.clone()),
            ));
        }
        if references.iter().any(|reference| fits(&reference.language)) {
            references.retain(|reference| fits(&reference.language));
        } else {
            references.truncate(1);
        }
        if let [union, repeat] = &references[..]
            && theory::compare::agreement(&union.language, &repeat.language).is_none()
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
    let bytes = match file.files.read(&path) {
        Ok(bytes) => bytes,
        Err(error) => {
            let problem =
                file.problem(name.span.clone(), format!("cannot read {}: {error}", path.shown()));
            file.report(problem.help("the path is relative to the exercise's own file"));
            return None;
        }
    };
    reported(file, formats::read(&bytes, context), |note| Problem::in_file(&path, &bytes, note))
}
