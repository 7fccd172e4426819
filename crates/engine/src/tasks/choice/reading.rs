//! One of some options, perhaps with a reason after it.

use formats::diagnostic::Diagnostic;
use formats::lexical::keywords::is_among;
use formats::lexical::vocabulary::{Term, yes_or_no};
use formats::notation::steps::line::{StepLine, after_answer_mark, doubt};
use formats::wording::{code, listed};

/// After these, "no" chooses nothing.
const AFTER_A_MERE_NO: &str = "doubt matter need problem question one other more less longer such";

/// An option that these follow still stands by itself.
const BEFORE_A_REASON: &str = "it this as by the";

pub struct Chosen {
    pub option: usize,
    pub line: u32,
    pub has_reason: bool,
    pub doubt: Option<Diagnostic>,
}

fn words(text: &str) -> Vec<String> {
    text.split(|c: char| c.is_whitespace() || "-_.,:;!?*()[]\"/".contains(c))
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// The option that a lone yes or no stands for, as `wahr` does for "true". A single letter is often a name,
/// so it must be the option's initial, and an option that is one has no such meaning.
fn option_meant_by(word: &str, options: &[Vec<String>]) -> Option<usize> {
    let meaning = yes_or_no(word)?;
    let means_the_same = |index: &usize| match &options[*index][..] {
        [name] if name.len() == 1 || word.len() == 1 && !name.starts_with(word) => false,
        [name] => yes_or_no(name) == Some(meaning),
        _ => false,
    };
    let mut fitting = (0..options.len()).filter(means_the_same);
    fitting.next().filter(|_| fitting.next().is_none())
}

/// Each option that the words name, with the place where it starts. A longer one hides those inside it.
fn named(said: &[String], options: &[String]) -> Vec<(usize, usize)> {
    let (mut found, mut at) = (Vec::new(), 0);
    let options: Vec<Vec<String>> = options.iter().map(|option| words(option)).collect();
    // Beside other options, the "yes" of "Yes, it is incorrect" chooses nothing.
    let is_truth_value =
        |&index: &usize| said.len() == 1 && is_among("true false", &options[index][0]);
    while at < said.len() {
        let fitting = (0..options.len()).filter(|&index| said[at..].starts_with(&options[index]));
        let is_idiom = said[at] == "no"
            && said.get(at + 1).is_some_and(|next| is_among(AFTER_A_MERE_NO, next));
        let longest = fitting
            .max_by_key(|&index| options[index].len())
            .filter(|&index| !is_idiom || options[index].len() > 1)
            .or_else(|| option_meant_by(&said[0], &options).filter(is_truth_value));
        found.extend(longest.map(|index| (index, at)));
        at += longest.map_or(1, |index| options[index].len().max(1));
    }
    found
}

/// The pieces of a sentence between the words that start a reason. The shortest of those, such as "as",
/// too often mean something else.
fn cut_at_reasons(sentence: &str) -> Vec<&str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    let is_reason = |word: &str| word.len() > 2 && !word.starts_with(char::is_uppercase);
    for place in
        Term::Because.places_in(sentence).filter(|place| is_reason(&sentence[place.clone()]))
    {
        pieces.push(&sentence[start..place.start]);
        start = place.end;
    }
    pieces.push(&sentence[start..]);
    pieces
}

/// The option of the line that is ticked or called the answer, or else of the first line.
pub fn option(lines: &[StepLine], options: &[String]) -> Result<Chosen, Diagnostic> {
    let names_one = |text: &&str| !named(&words(text), options).is_empty();
    let (line, text, has_rival_line) = deciding_line(lines, options);
    if let ([_], [reply], false) = (lines, &words(text)[..], names_one(&text) || text.contains('?'))
        && let Some(option) =
            option_meant_by(reply, &options.iter().map(|option| words(option)).collect::<Vec<_>>())
    {
        return Ok(Chosen { option, line: line.number, has_reason: false, doubt: None });
    }
    let opens_with_one = |piece: &&str| {
        names_one(piece) || piece.split([',', ':']).next().is_some_and(|piece| names_one(&piece))
    };
    let sentence = text.split_inclusive(['.', '!', ';']).find(opens_with_one).unwrap_or(text);
    let clauses = cut_at_reasons(sentence);
    let main_clause = clauses.iter().copied().find(names_one).unwrap_or(sentence);
    let clause = [',', ':']
        .into_iter()
        .fold(main_clause, |text, end| text.split(end).find(names_one).unwrap_or(text));
    let said = words(clause);
    let mut meant = affirmed(&said, options).into_iter();
    let has_rival = has_rival_line
        || sentence.contains('?')
        || sentence.split(',').filter(|part| is_an_option(part, options)).count() > 1;
    let only =
        meant.next().filter(|&(option, _)| !has_rival && meant.all(|other| other.0 == option));
    // A reason may name other options, but not a sentence that only starts like a choice, or an afterthought.
    let is_undone = |option: usize| {
        let names_other =
            |piece: &str| affirmed(&words(piece), options).iter().any(|other| other.0 != option);
        let mut afterthoughts = text.split(['.', '!', ';']).filter(|piece| words(piece).len() <= 3);
        said.len() > words(&options[option]).len() && names_other(clauses[0])
            || afterthoughts.any(names_other)
    };
    let Some((option, at)) = only.filter(|choice| !is_undone(choice.0)) else {
        let all = listed(options.iter().map(|option| code(option)), "and");
        return Err(line.error(format!("Start the answer with exactly one of {all}.")));
    };
    let length = words(&options[option]).len();
    let stands_alone = said.get(length).is_none_or(|next| is_among(BEFORE_A_REASON, next));
    let is_stated = match at {
        0 => stands_alone,
        _ => Term::Is.has(&said[at - 1]) && said.len() <= at + length,
    };
    let is_plain = is_stated && text.starts_with(clause);
    let doubt = doubt(line.number, format!("{} was taken as the choice.", code(&options[option])))
        .filter(|_| !is_plain);
    let has_reason = lines.len() > 1 || words(text).len() > length + 3;
    Ok(Chosen { option, line: line.number, has_reason, doubt })
}

/// The options that are named, and not denied.
fn affirmed(said: &[String], options: &[String]) -> Vec<(usize, usize)> {
    let is_denied =
        |at: usize| said[at.saturating_sub(2)..at].iter().any(|word| Term::Not.has(word));
    named(said, options).into_iter().filter(|&(_, at)| !is_denied(at)).collect()
}

fn is_an_option(text: &str, options: &[String]) -> bool {
    options.iter().any(|option| words(option) == words(text))
}

/// The line that is ticked, or marked as the answer, or else the first that names an option; its text; and
/// whether another line has the same standing.
fn deciding_line<'a>(lines: &'a [StepLine], options: &[String]) -> (&'a StepLine, &'a str, bool) {
    let after_tick = |line: &'a StepLine| {
        Some((line, ["[x]", "[X]", "☑", "☒"].iter().find_map(|tick| line.text.split_once(tick))?.1))
    };
    let after_mark = |line: &'a StepLine| {
        Some((line, after_answer_mark(line.unlisted()).filter(|rest| !rest.is_empty())?))
    };
    let mut ticked = lines.iter().filter_map(after_tick);
    if let Some((line, text)) = ticked.next() {
        return (line, text, ticked.next().is_some());
    }
    if let Some((line, text)) = lines.iter().find_map(after_mark) {
        return (line, text, false);
    }
    let mut plain = lines.iter().filter(|line| !line.unlisted().is_empty());
    let has_rival = plain.clone().filter(|line| is_an_option(line.unlisted(), options)).count() > 1;
    let naming = plain.clone().find(|line| {
        line.unlisted().split(['.', ',', ':']).any(|part| !named(&words(part), options).is_empty())
    });
    let line = naming.or_else(|| plain.next()).unwrap_or(&lines[0]);
    (line, line.unlisted(), has_rival)
}
