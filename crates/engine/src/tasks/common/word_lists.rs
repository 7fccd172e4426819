//! Words, and what is said of each: `in: ab, aabb`, `ba ∉ L`, `ab: yes`, or a table.

use formats::context::Context;
use formats::diagnostic::Diagnostic;
use formats::lexical::empty_word::is_any_spelling;
use formats::lexical::prose::is_word;
use formats::lexical::signs::{Sign, after_arrow};
use formats::lexical::table::Table;
use formats::lexical::vocabulary::{Term, Terms, yes_or_no};
use formats::notation::set_builder::{SetContext, read_family};
use formats::notation::steps::grid::grids;
use formats::notation::steps::line::{Fixed, StepLine, doubt, fixed};
use formats::wording::code;
use theory::alphabet::{Alphabet, Word};
use theory::budget::Effort;
use theory::sets::solve::instance;

/// A negation is sure to belong to a claim that follows within this many words.
const REACH_OF_A_NEGATION: usize = 4;
/// A line with more words of prose is a sentence, and no list.
const MOST_PROSE: usize = 8;

static ASIDE: Fixed = Fixed::new(|| fixed(r"\([^()]*=[^()]*\)"));
/// The space in `a^2 b^2` ends an exponent, and no word.
static SPACED_POWERS: Fixed = Fixed::new(|| fixed(r"\^\{?(\d+)\}? (\w+\^)"));

/// An error for a list that names the words that it does not mean.
pub fn exception(lines: &[StepLine]) -> Option<Diagnostic> {
    let opens_with_one = |line: &&StepLine| {
        let text = line.unlisted();
        let first = Term::Except.places_in(text).next();
        first.is_some_and(|place| text[..place.start].split_whitespace().count() < 7)
    };
    let line = lines.iter().find(opens_with_one)?;
    Some(
        line.error(
            "A list of exceptions is not read. Say of each word whether it is in the language.",
        ),
    )
}

#[derive(Clone, Debug)]
pub struct ListedWord {
    pub word: Word,
    /// Whether it is said to be a member.
    pub claim: Option<bool>,
    pub line: u32,
}

#[derive(Default)]
pub struct ListedWords {
    pub words: Vec<ListedWord>,
    /// A yes or a no that stands by itself, with its line.
    pub bare_claims: Vec<(bool, u32)>,
    /// Some word has its own yes or no after it.
    pub has_own_claims: bool,
    pub doubt: Option<Diagnostic>,
}

enum Mention {
    Word(Word),
    Claim(bool),
    Prose,
    /// It looks like a word, with symbols that the alphabet lacks.
    Foreign(String),
    /// A negation stands far from its claim, or in a clause that may be about something else.
    UnsureNegation,
}

fn word(token: &str, context: &Context) -> Option<Word> {
    let alphabet = &context.alphabet;
    let bare = token.trim_matches(|c| "\"'.*_()[]".contains(c) && !alphabet.declares_char(c));
    let raised = || {
        let (pattern, _) =
            read_family(token, SetContext { context, effort: &Effort::default(), languages: &[] })
                .filter(|(_, names)| names.is_empty())?;
        instance(&pattern, &[])
    };
    match bare {
        "" => token.starts_with(['"', '\'']).then(Word::new),
        _ if is_any_spelling(bare, alphabet) => Some(Word::new()),
        _ => alphabet.split(bare).or_else(|| {
            token.contains(|c: char| c == '^' || c.is_numeric() && !c.is_ascii()).then(raised)?
        }),
    }
}

fn bare(token: &str) -> &str {
    token.trim_matches(|c: char| c.is_ascii_punctuation())
}

/// What a token says of a word. `is_brief` says that its cell has only words and replies.
fn claim(token: &str, is_brief: bool) -> Option<bool> {
    let (text, terms) = (bare(token), Terms::of(bare(token)));
    if text == "∉" || terms.has(Term::Outsider) || text.to_lowercase().starts_with("non-") {
        return Some(false);
    }
    if text == "∈" || terms.has(Term::Member) {
        return Some(true);
    }
    yes_or_no(text).filter(|_| is_brief || !terms.has_any(&[Term::Right, Term::Wrong]))
}

/// Whether a token denies the next claim. A word such as "no" is itself a claim, unless it leads up to one
/// about membership, as in "no es aceptada".
fn negates(token: &str, rest_of_cell: &[&str], context: &Context) -> bool {
    let terms = Terms::of(token.trim_end_matches('.'));
    if !terms.has(Term::No) {
        return terms.has(Term::Not) || token == "¬";
    }
    let next = rest_of_cell.iter().find(|next| !Term::any_has(&[Term::Is, Term::Filler], next));
    terms.has(Term::Not)
        && next.is_some_and(|next| Term::Member.has(bare(next)) && word(next, context).is_none())
}

/// The text without its asides, and with a line break for each sign that parts two words.
fn cell_a_line(text: &str, alphabet: &Alphabet) -> String {
    let text = if alphabet.declares("(") { text.into() } else { ASIDE.replace_all(text, " ") };
    let text = SPACED_POWERS.replace_all(&text, "^{$1}$2");
    let text = SPACED_POWERS.replace_all(&text, "^{$1}$2");
    let spaced =
        ["∈", "∉"].iter().fold(text.replace("\" \"", "\"\"").replace("...", " "), |text, sign| {
            text.replace(sign, &format!(" {sign} "))
        });
    let is_wall = |c: char| ",;:|\t={}→".contains(c) && !alphabet.declares_char(c);
    let is_exponent = |at: usize| {
        spaced[..at].rsplit([' ', ',']).next().is_some_and(|token| {
            token.matches("^{").count() > token.matches('}').count() || token.ends_with('^')
        })
    };
    spaced
        .char_indices()
        .map(|(at, c)| if is_wall(c) && !is_exponent(at) { '\n' } else { c })
        .collect()
}

/// The tokens of each cell of a line, up to where it starts to give a reason.
fn cells_of<'a>(walled: &'a str, alphabet: &Alphabet) -> Vec<Vec<&'a str>> {
    let starts_reason = |token: &&str| {
        token.starts_with("//") || Term::Because.has(token) && !token.contains(char::is_uppercase)
    };
    let mut cells = Vec::new();
    for cell in walled.lines().map(str::trim) {
        let is_one_word =
            alphabet.has_long_symbols() && !cell.is_empty() && alphabet.split(cell).is_some();
        let mut tokens = if is_one_word { vec![cell] } else { cell.split_whitespace().collect() };
        let reason = tokens.iter().position(starts_reason);
        tokens.truncate(reason.unwrap_or(tokens.len()));
        cells.push(tokens);
        if reason.is_some() {
            break;
        }
    }
    cells
}

/// Whether an `a` between these tokens is the English article.
fn is_article(before: Option<&str>, after: Option<&str>, alphabet: &Alphabet) -> bool {
    let is_prose_but =
        |token: &str, terms: &[Term]| is_prose(token, alphabet) && !Term::any_has(terms, token);
    before.is_some_and(|token| is_prose_but(token, &[Term::And, Term::Or]))
        && after.is_some_and(|token| is_prose_but(token, &[Term::And, Term::Or, Term::Is]))
}

fn is_prose(token: &str, alphabet: &Alphabet) -> bool {
    is_word(token.trim_matches(|c: char| !c.is_alphabetic()), alphabet)
}

/// Whether a token looks like a word, though the alphabet lacks some of its symbols.
fn is_foreign(token: &str, alphabet: &Alphabet) -> bool {
    token.len() > 1
        && token.chars().all(char::is_alphanumeric)
        && token.contains(|c| alphabet.declares_char(c))
        && !token.starts_with('L')
        && !is_prose(token, alphabet)
}

/// What a line names, up to where it starts to give a reason.
fn mentions(text: &str, context: &Context) -> Vec<Mention> {
    let walled = cell_a_line(text, &context.alphabet);
    let cells = cells_of(&walled, &context.alphabet);
    let has_plain_claim = cells.iter().flatten().any(|token| claim(token, false).is_some());
    // In `F = {q}`, `F: ab` and `T -> a`, the letter is a name.
    let is_defined = |token: &str| {
        let mut followers = text.split(token).skip(1).map(str::trim_start);
        followers.any(|rest| rest.starts_with(['=', ':']) || after_arrow(rest).is_some())
    };
    let is_reply = |token: &&str| {
        yes_or_no(bare(token)).is_some() && !is_defined(token)
            || Term::Is.has(token)
            || Sign::Dash.is(token)
            || after_arrow(token) == Some("")
            || word(token, context).is_some()
    };
    let mut line = LineReader { context, mentions: Vec::new(), last_claim: "", open_denial: None };
    for cell in &cells {
        let is_brief = cell.iter().take_while(|token| !token.starts_with('(')).all(is_reply);
        // "And" starts a new statement, which no negation before it reaches.
        for clause in cell.chunk_by(|_, next| !Term::And.has(next)) {
            line.read_clause(clause, is_brief && !has_plain_claim);
        }
    }
    line.finish()
}

struct LineReader<'a> {
    context: &'a Context,
    mentions: Vec<Mention>,
    /// The token that made the last claim.
    last_claim: &'a str,
    /// A negation that no claim has followed, and whether its clause surely speaks of the words.
    open_denial: Option<bool>,
}

impl<'a> LineReader<'a> {
    fn read_clause(&mut self, tokens: &[&'a str], is_brief: bool) {
        let (context, alphabet) = (self.context, &self.context.alphabet);
        let says = |terms: &[Term]| tokens.iter().any(|token| Term::any_has(terms, bare(token)));
        let is_about_store = says(&[Term::Stack, Term::Tape]);
        let mut negation = None;
        for (at, &token) in tokens.iter().enumerate() {
            let (before, after) = (tokens[..at].last().copied(), &tokens[at + 1..]);
            let is_no_word = token.eq_ignore_ascii_case("a")
                && is_article(before, after.first().copied(), alphabet)
                || is_about_store && Term::Empty.has(bare(token));
            if let Some(word) = word(token, context).filter(|_| !is_no_word) {
                self.mentions.push(Mention::Word(word));
            } else if negates(token, after, context) {
                negation = Some(at);
            } else if let Some(claim) = claim(token, is_brief) {
                let is_far = negation.is_some_and(|negation| at - negation > REACH_OF_A_NEGATION);
                self.mentions.extend(is_far.then_some(Mention::UnsureNegation));
                self.push_claim(claim != negation.take().is_some(), token);
            } else if is_foreign(token, alphabet) {
                self.mentions.push(Mention::Foreign(token.to_owned()));
            } else {
                self.mentions.push(Mention::Prose);
            }
        }
        // "Not the others" says nothing of the words that are listed.
        match negation.filter(|_| !says(&[Term::Otherwise, Term::Unread])) {
            // `ab is not.`
            Some(at) if at > 0 && at + 1 == tokens.len() && word(tokens[0], context).is_some() => {
                self.push_claim(false, tokens[at])
            }
            Some(at) => self.open_denial = Some(at + 1 == tokens.len()),
            None => {}
        }
    }

    /// "No, never" is one claim, and "no, no" is two.
    fn push_claim(&mut self, claim: bool, token: &'a str) {
        let is_repeated =
            matches!(self.mentions.last(), Some(&Mention::Claim(last)) if last == claim);
        if !is_repeated || bare(token).eq_ignore_ascii_case(bare(self.last_claim)) {
            self.mentions.push(Mention::Claim(claim));
        }
        (self.last_claim, self.open_denial) = (token, None);
    }

    fn finish(mut self) -> Vec<Mention> {
        if let Some(is_sure) = self.open_denial {
            self.mentions.extend((!is_sure).then_some(Mention::UnsureNegation));
            self.push_claim(false, "");
        }
        self.mentions
    }
}

pub fn read(lines: &[StepLine], context: &Context) -> ListedWords {
    let mut list = ListedWords::default();
    if grids(lines).iter().any(|grid| list.add_columns(grid, context)) {
        return list;
    }
    let mut heading = None;
    // A derivation that shows why is no list.
    for line in
        lines.iter().filter(|line| !line.is_drawing && Sign::DoubleArrow.count_in(&line.text) < 2)
    {
        list.add_line(mentions(line.unlisted(), context), line, &mut heading);
    }
    list
}

impl ListedWords {
    /// A table with a column for the members and one for the others.
    fn add_columns(&mut self, grid: &Table, context: &Context) -> bool {
        let said = |cell: &String| {
            mentions(cell, context).iter().find_map(|mention| {
                if let Mention::Claim(claim) = mention { Some(*claim) } else { None }
            })
        };
        let claims: Vec<Option<bool>> = grid[0].cells.iter().map(said).collect();
        let is_no_heading = |cell: &String| {
            word(cell, context).is_some()
                || cell.ends_with(':')
                || Term::Not.has(cell) && !Term::No.has(cell)
        };
        if grid.len() < 2
            || !claims.contains(&Some(true))
            || !claims.contains(&Some(false))
            || claims.len() > 3
            || grid[0].cells.iter().any(is_no_heading)
        {
            return false;
        }
        for (row, (column, &claim)) in grid[1..]
            .iter()
            .flat_map(|row| claims.iter().enumerate().map(move |column| (row, column)))
            .filter(|(_, column)| column.1.is_some())
        {
            let words = mentions(row.cell(column), context).into_iter().filter_map(|mention| {
                if let Mention::Word(word) = mention { Some(word) } else { None }
            });
            self.words.extend(words.map(|word| ListedWord { word, claim, line: row.line }));
        }
        !self.words.is_empty()
    }

    /// A claim is about the words before it, or, if the line starts with one, about those after it.
    fn add_line(&mut self, mentions: Vec<Mention>, line: &StepLine, heading: &mut Option<bool>) {
        let first_word = mentions.iter().position(|mention| matches!(mention, Mention::Word(_)));
        let claims_before: Vec<bool> = mentions[..first_word.unwrap_or(mentions.len())]
            .iter()
            .filter_map(
                |mention| if let Mention::Claim(claim) = mention { Some(*claim) } else { None },
            )
            .collect();
        // A word by itself, as a heading has it, gets the yes or no that the next line starts with.
        let is_alone = |last: &ListedWord| {
            last.claim.is_none()
                && self.words.iter().filter(|other| other.line == last.line).count() == 1
        };
        if let (Some(&Mention::Claim(claim)), true) =
            (mentions.first(), self.words.last().is_some_and(is_alone) && !line.text.contains(':'))
        {
            self.has_own_claims = true;
            self.words.iter_mut().rev().take(1).for_each(|last| last.claim = Some(claim));
            return;
        }
        let is_about_earlier = claims_before.is_empty()
            && mentions.iter().any(|mention| matches!(mention, Mention::Claim(_)));
        let prose = mentions.iter().filter(|mention| matches!(mention, Mention::Prose)).count();
        if first_word.is_none() && prose <= 1 && !line.text.trim_end().ends_with(':') {
            self.bare_claims.extend(claims_before.iter().map(|&claim| (claim, line.number)));
        }
        if first_word.is_some()
            && (claims_before.contains(&true) && claims_before.contains(&false)
                || prose > MOST_PROSE)
        {
            self.doubt = doubt(line.number, "The words were picked out of a sentence.");
        }
        let has_unknown_label = matches!(mentions.first(), Some(Mention::Prose))
            && line.text.contains(':')
            && !mentions.iter().any(|mention| matches!(mention, Mention::Claim(_)));
        if has_unknown_label && first_word.is_some() && heading.is_some() {
            self.doubt =
                doubt(line.number, "It is not sure what this line's label says of its words.");
        }
        let mut waiting = Vec::new();
        for mention in mentions {
            match mention {
                Mention::Word(word) if is_about_earlier => waiting.push(word),
                Mention::Word(word) => {
                    self.words.push(ListedWord { word, claim: *heading, line: line.number })
                }
                Mention::Claim(claim) if is_about_earlier => {
                    self.has_own_claims = true;
                    self.words.extend(waiting.drain(..).map(|word| ListedWord {
                        word,
                        claim: Some(claim),
                        line: line.number,
                    }));
                }
                Mention::Claim(claim) => *heading = Some(claim),
                Mention::Foreign(token) => {
                    self.doubt = doubt(
                        line.number,
                        format!(
                            "{} is not a word over the alphabet, and was skipped.",
                            code(&token)
                        ),
                    )
                }
                Mention::UnsureNegation => {
                    self.doubt = doubt(line.number, "It is not sure what this sentence denies.")
                }
                Mention::Prose => {}
            }
        }
    }
}
