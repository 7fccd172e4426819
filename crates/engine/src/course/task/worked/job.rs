//! The kinds of `[task]`, each with its own keys.

use std::ops::Range;

use toml::de::DeValue;

use crate::course::fields::{Fields, Located};
use crate::course::sealed::{SealedEntry, some};
use formats::lexical::keywords::name_of;
use formats::wording::listed;
use theory::stepwise::correspondence::Tile;
use theory::stepwise::forms::DerivationOrder;
use theory::stepwise::pumping::Lemma;

const ORDERS: &[(&str, DerivationOrder)] = &[
    ("any", DerivationOrder::Any),
    ("leftmost", DerivationOrder::Leftmost),
    ("rightmost", DerivationOrder::Rightmost),
];
const LEMMAS: &[(&str, Lemma)] =
    &[("regular", Lemma::Regular), ("context-free", Lemma::ContextFree)];
const MOST_WORDS: u64 = 50;
const MOST_KINDS_OF_TILES: usize = 30;

/// Words are kept as text, since a student's own machine may be what spells them.
#[derive(Clone, Debug)]
pub enum Job {
    Words {
        members: usize,
        non_members: usize,
    },
    Membership {
        words: Vec<String>,
    },
    Run {
        word: String,
    },
    Derivation {
        word: String,
        order: DerivationOrder,
        skips: bool,
    },
    Ambiguity,
    Cyk {
        word: String,
    },
    Closures,
    Subsets,
    Classes,
    Pumping {
        lemma: Lemma,
    },
    FoolingSet,
    Correspondence {
        tiles: Vec<Tile>,
    },
    /// A sealed course does not say which is correct.
    Choice {
        options: Vec<String>,
        correct: Option<usize>,
    },
    Manual,
}

type JobReader = fn(&mut Fields, &mut Vec<Range<usize>>, bool) -> Option<Job>;

/// Each reader gets the table, a list for the places of its words, and whether the course is sealed.
const KINDS: &[(&str, JobReader)] = &[
    ("words", |table, _, _| words(table)),
    ("membership", |table, spans, _| membership(table, spans)),
    ("run", |table, spans, _| Some(Job::Run { word: word(table, spans)? })),
    ("derivation", |table, spans, _| {
        let order = table.choice("order", ORDERS).map_or(DerivationOrder::Any, |order| order.value);
        let skips = table.flag("skips").is_some_and(|skips| skips.value);
        Some(Job::Derivation { word: word(table, spans)?, order, skips })
    }),
    ("ambiguity", |_, _, _| Some(Job::Ambiguity)),
    ("cyk", |table, spans, _| Some(Job::Cyk { word: word(table, spans)? })),
    ("closures", |_, _, _| Some(Job::Closures)),
    ("subsets", |_, _, _| Some(Job::Subsets)),
    ("classes", |_, _, _| Some(Job::Classes)),
    ("pumping", |table, _, _| {
        Some(Job::Pumping {
            lemma: table.choice("lemma", LEMMAS).map_or(Lemma::Regular, |lemma| lemma.value),
        })
    }),
    ("fooling-set", |_, _, _| Some(Job::FoolingSet)),
    ("correspondence", |table, _, _| tiles(table)),
    ("choice", |table, _, is_sealed| choice(table, is_sealed)),
    ("manual", |_, _, _| Some(Job::Manual)),
];

fn lacking<T>(table: &Fields, message: &str) -> Option<T> {
    // A key that is there but wrong has been reported.
    if table.file.has_failed() { None } else { table.file.fail(table.span.clone(), message) }
}

fn word(table: &mut Fields, spans: &mut Vec<Range<usize>>) -> Option<String> {
    let Located { value, span } =
        table.text("word").or_else(|| lacking(table, "this task needs a `word`"))?;
    spans.push(span);
    Some(value)
}

fn words(table: &mut Fields) -> Option<Job> {
    let [members, non_members] = ["members", "non_members"]
        .map(|key| table.count(key, 0..=MOST_WORDS).map_or(0, |count| count.value as usize));
    if members + non_members == 0 {
        return lacking(
            table,
            "this task needs `members` or `non_members`: how many words to give",
        );
    }
    Some(Job::Words { members, non_members })
}

fn membership(table: &mut Fields, spans: &mut Vec<Range<usize>>) -> Option<Job> {
    let listed =
        table.texts("words").filter(|words| (1..=MOST_WORDS as usize).contains(&words.len()));
    let listed = listed.or_else(|| {
        lacking(table, &format!("this task needs `words`: a list of 1 to {MOST_WORDS}"))
    })?;
    spans.extend(listed.iter().map(|word| word.span.clone()));
    Some(Job::Membership { words: listed.into_iter().map(|word| word.value).collect() })
}

fn tiles(table: &mut Fields) -> Option<Job> {
    let tile = |pair: &toml::Spanned<DeValue>| {
        let [top, bottom] = &pair.get_ref().as_array()?[..] else { return None };
        let side = |side: &toml::Spanned<DeValue>| {
            Some(side.get_ref().as_str()?.replace(['ε', 'λ'], "")).filter(|side| side.len() <= 100)
        };
        Some([side(top)?, side(bottom)?])
    };
    let expected = format!(
        r#"a list of 1 to {MOST_KINDS_OF_TILES} pairs of short words, such as [["ab", "a"], ["b", "bb"]]"#
    );
    let read = |value: &DeValue| {
        value
            .as_array()?
            .iter()
            .map(tile)
            .collect::<Option<Vec<_>>>()
            .filter(|all| (1..=MOST_KINDS_OF_TILES).contains(&all.len()))
    };
    let tiles = table
        .value("tiles", &expected, read)
        .or_else(|| lacking(table, "this task needs `tiles`"))?;
    Some(Job::Correspondence { tiles: tiles.value })
}

fn choice(table: &mut Fields, is_sealed: bool) -> Option<Job> {
    let listed =
        table.texts("options").map(|all| all.into_iter().map(|option| option.value).collect());
    let options: Vec<String> =
        listed.unwrap_or_else(|| vec!["true".to_owned(), "false".to_owned()]);
    let as_text = |value: &DeValue| {
        value.as_str().map(str::to_owned).or(value.as_bool().map(|flag| flag.to_string()))
    };
    let correct = table.value("correct", "one of the options", as_text);
    let is_repeated =
        |at: usize| options[..at].iter().any(|other| other.eq_ignore_ascii_case(&options[at]));
    if options.len() < 2
        || (0..options.len()).any(is_repeated)
        || options.iter().any(|option| option.trim().is_empty())
    {
        return lacking(table, "`options` must list two or more different ones");
    }
    let correct = match correct {
        None if is_sealed => None,
        None => return lacking(table, "this task needs `correct`: the option that is right"),
        Some(text) => {
            let numbered: Vec<(&str, usize)> =
                options.iter().map(String::as_str).zip(0..).collect();
            let exact = options.iter().position(|option| *option == text.value);
            Some(exact.or_else(|| table.chosen(&text, &numbered))?)
        }
    };
    Some(Job::Choice { options, correct })
}

impl Job {
    /// Whether only the language matters, and not how it is stated.
    pub(super) fn is_about_words(&self) -> bool {
        matches!(
            self,
            Self::Words { .. }
                | Self::Membership { .. }
                | Self::Classes
                | Self::Pumping { .. }
                | Self::FoolingSet
        )
    }

    /// Also gives the places of its words.
    pub(super) fn read(table: &mut Fields, is_sealed: bool) -> Option<(Self, Vec<Range<usize>>)> {
        let kinds = listed(KINDS.iter().map(|(name, _)| (*name).to_owned()), "or");
        let Some(kind) = table.text("kind") else {
            return lacking(table, &format!("a task needs a `kind`, such as {kinds}"));
        };
        let (read, mut spans) = (table.chosen(&kind, KINDS)?, Vec::new());
        read(table, &mut spans, is_sealed).map(|job| (job, spans))
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Words { .. } => "words",
            Self::Membership { .. } => "membership",
            Self::Run { .. } => "run",
            Self::Derivation { .. } => "derivation",
            Self::Ambiguity => "ambiguity",
            Self::Cyk { .. } => "cyk",
            Self::Closures => "closures",
            Self::Subsets => "subsets",
            Self::Classes => "classes",
            Self::Pumping { .. } => "pumping",
            Self::FoolingSet => "fooling-set",
            Self::Correspondence { .. } => "correspondence",
            Self::Choice { .. } => "choice",
            Self::Manual => "manual",
        }
    }

    pub fn words(&self) -> &[String] {
        match self {
            Self::Membership { words } => words,
            Self::Run { word } | Self::Derivation { word, .. } | Self::Cyk { word } => {
                std::slice::from_ref(word)
            }
            _ => &[],
        }
    }

    /// Whether trying the few possible answers would give the right one away.
    pub fn is_guessable(&self) -> bool {
        matches!(self, Self::Choice { .. } | Self::Membership { .. })
    }

    /// Its keys, without the correct option.
    pub(super) fn sealed(&self) -> Vec<SealedEntry> {
        let mut entries = match self {
            Self::Words { members, non_members } => {
                vec![("members", some(*members as i64)), ("non_members", some(*non_members as i64))]
            }
            Self::Membership { words } => vec![("words", some(words.clone()))],
            Self::Run { word } | Self::Cyk { word } => vec![("word", some(word.clone()))],
            Self::Derivation { word, order, skips } => vec![
                ("word", some(word.clone())),
                ("order", some(name_of(ORDERS, *order))),
                ("skips", some(*skips)),
            ],
            Self::Pumping { lemma } => vec![("lemma", some(name_of(LEMMAS, *lemma)))],
            Self::Correspondence { tiles } => {
                vec![("tiles", some(tiles.iter().map(|tile| tile.to_vec()).collect::<Vec<_>>()))]
            }
            Self::Choice { options, .. } => vec![("options", some(options.clone()))],
            _ => Vec::new(),
        };
        entries.extend([
            ("kind", some(self.name())),
            ("sealed", self.is_guessable().then_some(true.into())),
        ]);
        entries
    }
}
