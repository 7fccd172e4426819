//! An answer in set-builder notation. It is looked for only where a set is asked for, since elsewhere a
//! set in a section is the question.

use super::candidate::doubt;
use super::found::Found;
use super::line::{LineKind, Mark, SectionLine};
use super::section::Section;
use crate::code::Code;
use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::document::{Document, Notation};
use crate::notation::set_builder::{self, Operand, SetContext, SetRemark};
use crate::reading::twice;
use crate::wording::code;
use theory::budget::Effort;
use theory::machine::Model;

/// A set may go on over this many lines, and a section is searched for this many sets.
const MOST_LINES: usize = 6;
const MOST_SETS: usize = 8;

/// Whether a text has what only a set has: a variable as an exponent, or conditions.
fn is_set_like(text: &str, context: &Context) -> bool {
    let is_variable = |power: &str| {
        let name = power
            .trim_start_matches(['{', '(', ' '])
            .trim_start_matches(|c: char| c.is_ascii_digit())
            .chars()
            .next();
        name.is_some_and(|c| c.is_alphabetic() && !context.alphabet.declares_char(c))
    };
    let has_conditions = text.split_once([':', '|', '∣']).is_some_and(|(_, after)| {
        after.contains(['=', '<', '>', '≤', '≥', '≠', '∈', '≡'])
            || after.contains(" in ")
            || text.starts_with('{') && after.contains(['(', 'w'])
    });
    has_conditions
        || text.split('^').skip(1).any(is_variable)
        || text.contains(['ⁿ', 'ⁱ', 'ᵐ', 'ᵏ', 'ᴿ'])
}

/// The set that starts in a line, and how many lines it takes.
fn written_at(lines: &[SectionLine], context: &Context) -> Option<(String, usize)> {
    let mut text = lines[0].block.as_str().replace('`', "");
    let is_open = |text: &str| {
        text.matches('{').count() > text.matches('}').count() || text.trim_end().ends_with('∪')
    };
    let mut count = 1;
    while let Some(next) = lines.get(count).filter(|next| {
        count < MOST_LINES && (is_open(&text) || next.block.as_str().trim_start().starts_with('∪'))
    }) {
        text.extend([" ", next.block.as_str()]);
        count += 1;
    }
    let opening = text.char_indices().find(|&(at, c)| {
        c == '{'
            && !text[..at].ends_with(['^', '_'])
            && !text[..at].trim_end().ends_with("in")
            && !text[..at].trim_end().ends_with('∈')
    });
    let set = match opening.zip(text.rfind('}')) {
        Some(((start, _), end)) if start < end => {
            let start = text[..start].trim_end_matches(['\\', '(', '~']).len();
            let tail = text[end + 1..]
                .find(|c: char| !")*^+R".contains(c))
                .map_or(text.len(), |length| end + 1 + length);
            // Conditions may also follow the braces, and then all of it must be read.
            if text[tail..].contains(['=', '<', '>', '≤', '≥']) {
                &text[start..]
            } else {
                &text[start..tail]
            }
        }
        _ if matches!(lines[0].kind, LineKind::Layout) => return None,
        _ => without_label(&text),
    };
    is_set_like(set, context).then(|| (set.trim().trim_end_matches('.').to_owned(), count))
}

/// Without an `L =`, an `L(G) =` or an `Answer:` before it.
fn without_label(text: &str) -> &str {
    let is_label =
        |label: &str| label.trim().starts_with(char::is_uppercase) && !label.contains(['^', '|']);
    let rest = text.split_once(['=', ':']).filter(|(label, _)| is_label(label));
    rest.map_or(text, |(_, rest)| without_label(rest))
}

fn read(text: &str, line: Option<u32>, context: &Context) -> Result<Document, Vec<Diagnostic>> {
    let around = SetContext { context, effort: &Effort::default(), languages: &[] };
    let worded = |remark: &SetRemark| match text[remark.span.clone()].trim() {
        "" => format!("In the set, {}", remark.message.trim_end_matches('.')),
        part => format!("At {} in the set, {}", code(part), remark.message.trim_end_matches('.')),
    };
    let understood = set_builder::read(text, around)
        .map_err(|error| vec![Diagnostic::error(Code::Syntax, line, worded(&error) + ".")])?;
    let document = twice::read(context, |_| match &understood.value {
        Operand::Described(described) => Some((Model::Set(described.clone()), Notation::Lines)),
        Operand::Named(_) => None,
    })?;
    Ok(Document {
        doubt: understood.warnings.first().map(|remark| doubt(line, worded(remark))),
        ..document
    })
}

/// `None` if nothing looks like a set. Of several, the last counts, or the last that is called the answer.
pub fn find(Section { lines, context, question, .. }: &Section) -> Option<Found> {
    let (mut sets, mut at) =
        (Vec::new(), lines.iter().rposition(|line| line.mark >= Mark::Answer).unwrap_or(0));
    while at < lines.len() && sets.len() < MOST_SETS {
        let may_have_one =
            lines[at].block.is_written() && !matches!(lines[at].kind, LineKind::Aside);
        let written = may_have_one
            .then(|| written_at(&lines[at..], context))
            .flatten()
            .filter(|(text, _)| !question.has_notation(text));
        let count = written.as_ref().map_or(1, |&(_, count)| count);
        sets.extend(
            written.map(|(text, _)| (at..at + count, read(&text, lines[at].number(), context))),
        );
        at += count;
    }
    let chosen =
        sets.iter().rposition(|(_, result)| result.is_ok()).or((!sets.is_empty()).then_some(0))?;
    let (range, result) = sets.remove(chosen);
    Some(match result {
        Ok(mut document) => {
            let is_rival = |result: &Result<Document, _>| {
                !result.as_ref().is_ok_and(|other| other.machine == document.machine)
            };
            if let Some((other, _)) = sets.iter().find(|(_, result)| is_rival(result)) {
                let cause = format!(
                    "The set in line {} was graded, but there is another",
                    lines[range.start].block.place.line
                );
                document.doubt = document.doubt.or(Some(doubt(lines[other.start].number(), cause)));
            }
            Found::Answer { document: Box::new(document), lines: range.collect() }
        }
        Err(errors) => Found::Refused(errors),
    })
}
