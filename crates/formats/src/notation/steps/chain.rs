//! Steps with arrows between them, on one line or on many, among labels and remarks.

use regex_lite::Regex;

use super::line::{Fixed, StepLine, doubt, fixed};
use crate::diagnostic::Diagnostic;
use crate::lexical::latex::tokens::commands;
use crate::lexical::prose::has_words;
use crate::lexical::signs::{Sign, with_arrows};
use crate::wording::code;
use theory::alphabet::Alphabet;

/// A step is looked for with up to this many words of a remark beside it.
const MOST_TRIMMED: usize = 40;

const LABELLED: &str = r"(?:-{1,3}|─+) ?[(\[]?([^\s\-─>→()\[\]]{1,12})[)\]]? ?(?:-{1,3}>|[-─]*→)";
/// What an arrow may carry: a star, an exponent, or the name of the order or of the machine.
const SUFFIX: &str =
    r"(\*|\^\{[^}]*\}|\^\S)?(?:_\{[^}]*\}|_(?:lm|rm|LM|RM|\w)|\(?(?:lm|rm)\b\)?)?(\*)?";

/// No text has this, so a pattern's group for a label is empty where arrows have none.
const NO_LABEL: &str = "(\u{e000})";

/// The arrows between steps, with `=lm=>` among the double ones.
fn arrow_pattern(labelled: &str, allows_single: bool) -> Regex {
    let [double, turnstile, single] =
        [Sign::DoubleArrow, Sign::Turnstile, Sign::Arrow].map(Sign::pattern);
    let single = if allows_single { format!(r"|[-─]*{single}|\s--\s") } else { String::new() };
    fixed(&format!(r"(?:{labelled}|=(?:lm|rm|l|r|\*)=>|{double}|{turnstile}{single}){SUFFIX}"))
}

static DOUBLE_ARROW: Fixed = Fixed::new(|| arrow_pattern(NO_LABEL, false));
static ANY_ARROW: Fixed = Fixed::new(|| arrow_pattern(NO_LABEL, true));
static LABELLED_ARROW: Fixed = Fixed::new(|| arrow_pattern(LABELLED, true));
/// A rule or a transition that is quoted beside a step: in brackets, after a comment sign, or far off.
static QUOTED_RULE: Fixed = Fixed::new(|| {
    with_arrows(
        r"\s(?:\([^()]*→(?:[^()]|\([^()]*\))*\)|\[[^\[\]]*→[^\[\]]*\])|\s(?://|%|#\s.*→).*|\s(?:by|using|via|since|applying)\s.*",
    )
});
static RULE_FAR_OFF: Fixed =
    Fixed::new(|| with_arrows(r"([^\s>\u2192⇒⊢])(?:\s{2,}|\t)[^\s-]\S{0,11} ?→[^>\u2192]*$"));

#[derive(Clone, Debug)]
pub struct ChainLink<T> {
    pub value: T,
    pub text: String,
    pub line: u32,
    /// What the arrow before it says that it reads.
    pub label: Option<String>,
    /// The arrow before it stands for several steps.
    pub is_skip: bool,
}

#[derive(Clone, Debug)]
pub struct Chain<T> {
    pub links: Vec<ChainLink<T>>,
    /// A step that could not be read.
    pub error: Option<Diagnostic>,
    pub doubt: Option<Diagnostic>,
}

impl<T> Chain<T> {
    pub fn of(links: Vec<ChainLink<T>>) -> Self {
        Self { links, error: None, doubt: None }
    }
}

#[derive(Clone, Default)]
struct ChainArrow {
    label: Option<String>,
    is_skip: bool,
}

pub struct ChainReader<'a, T> {
    /// Reads a text that is exactly one step.
    pub read: &'a dyn Fn(&str) -> Option<T>,
    /// What a step is, for a message.
    pub step: &'a str,
    pub has_labels: bool,
    pub alphabet: &'a Alphabet,
}

impl<T: PartialEq> ChainReader<'_, T> {
    /// Where there are double arrows, single ones belong to rules. Without any, each line is a step.
    pub fn chains(&self, lines: &[StepLine]) -> Vec<Chain<T>> {
        let lines = with_macros_as_arrows(lines);
        let weak = if self.has_labels { &LABELLED_ARROW } else { &ANY_ARROW };
        let [strict, loose] = [&DOUBLE_ARROW, weak].map(|arrows| self.split_by(&lines, arrows));
        let longest =
            |chains: &[Chain<T>]| chains.iter().map(|chain| chain.links.len()).max().unwrap_or(0);
        let is_mixed =
            longest(&loose) > longest(&strict) && loose.iter().all(|chain| chain.error.is_none());
        let mut chains = if longest(&strict) > 1 && !is_mixed { strict } else { loose };
        if longest(&chains) == 1 {
            let links: Vec<ChainLink<T>> =
                chains.into_iter().flat_map(|chain| chain.links).collect();
            let is_scattered = lines.len() > 2 * links.len() + 1;
            let doubt = doubt(links[0].line, "Lines without arrows were taken as the steps.")
                .filter(|_| is_scattered);
            return vec![Chain { doubt, ..Chain::of(links) }];
        }
        chains.retain(|chain| chain.links.len() > 1 || chain.error.is_some());
        chains
    }

    fn split_by(&self, lines: &[StepLine], arrows: &Fixed) -> Vec<Chain<T>> {
        let (mut chains, mut pending): (Vec<Chain<T>>, Option<ChainArrow>) = (Vec::new(), None);
        for line in lines.iter().filter(|line| !line.is_drawing) {
            let text = QUOTED_RULE.replace_all(line.unlisted(), " ");
            let text = RULE_FAR_OFF.replace(&text, "$1");
            let pieces = pieces(&text, arrows);
            for (index, (arrow, piece)) in pieces.iter().enumerate() {
                let is_skip = pending.as_ref().is_some_and(|earlier| earlier.is_skip);
                pending = arrow
                    .clone()
                    .map(|arrow| ChainArrow { is_skip: arrow.is_skip || is_skip, ..arrow })
                    .or(pending);
                match (piece.trim(), pending.take()) {
                    ("", arrow) => pending = arrow,
                    (dots, _)
                        if dots.starts_with("..") && dots.chars().all(|c| ". ".contains(c)) =>
                    {
                        pending = Some(ChainArrow { label: None, is_skip: true })
                    }
                    (piece, Some(arrow)) => {
                        // A sentence may end after a step, and another chain begin.
                        let rest = self.follow(&mut chains, piece, arrow, line);
                        let is_new = rest.contains(':')
                            || has_words(rest, self.alphabet) && !rest.trim().starts_with('(')
                            || piece[..piece.len() - rest.len()].ends_with([',', ';'])
                                && !rest.is_empty();
                        if is_new && index + 1 < pieces.len() {
                            self.begin(&mut chains, rest, true, line);
                        }
                    }
                    (piece, None) => self.begin(&mut chains, piece, pieces.len() > 1, line),
                }
            }
        }
        chains
    }

    /// Reads a step without the punctuation of the sentence around it.
    fn bare(&self, text: &str) -> Option<(T, String)> {
        let spellings = [
            text,
            text.trim_end_matches(['.', ',', ';', ':', '\\', ' ']),
            text.trim_matches(['.', ',', ';', ':', '"', '\'', '$', '*', ' ']),
        ];
        spellings
            .into_iter()
            .filter(|spelling| !spelling.is_empty())
            .find_map(|spelling| Some(((self.read)(spelling)?, spelling.to_owned())))
    }

    /// A piece that no arrow leads to starts a chain, unless it repeats the step before.
    fn begin(&self, chains: &mut Vec<Chain<T>>, piece: &str, has_arrow: bool, line: &StepLine) {
        let starts = piece.match_indices([' ', '\t', ':']).map(|(at, _)| at + 1);
        let after_label = starts.filter(|&at| {
            has_arrow || piece[..at].trim_end().ends_with(':') || piece[..at].ends_with('\t')
        });
        let mut endings = [0]
            .into_iter()
            .chain(after_label.rev().take(MOST_TRIMMED).collect::<Vec<_>>().into_iter().rev());
        let before_remark = || {
            self.leading(piece)
                .filter(|(.., rest)| {
                    !has_arrow
                        && rest.starts_with(['\t', ' '])
                        && (rest.starts_with("  ")
                            || !rest.trim_start().starts_with(char::is_alphanumeric))
                })
                .map(|(value, text, _)| (value, text))
        };
        let Some((value, text)) =
            endings.find_map(|at| self.bare(piece[at..].trim())).or_else(before_remark)
        else {
            chains.extend(
                (has_arrow && (has_words(piece, self.alphabet) || piece.len() > 4))
                    .then(|| Chain::of(Vec::new())),
            );
            return;
        };
        let repeats = chains
            .last()
            .and_then(|chain| chain.links.last())
            .is_some_and(|last| last.value == value);
        if !(repeats && has_arrow && piece.starts_with(&text)) {
            chains.push(Chain::of(vec![ChainLink {
                value,
                text,
                line: line.number,
                label: None,
                is_skip: false,
            }]));
        }
    }

    /// The longest step that a piece starts with, and what is left.
    fn leading<'t>(&self, piece: &'t str) -> Option<(T, String, &'t str)> {
        let ends: Vec<usize> =
            piece.match_indices([' ', '\t']).map(|(at, _)| at).chain([piece.len()]).collect();
        let tried =
            ends.iter().rev().take(MOST_TRIMMED).chain(ends.iter().take(MOST_TRIMMED).rev());
        tried.into_iter().find_map(|&end| {
            self.bare(piece[..end].trim_end()).map(|(value, text)| (value, text, &piece[end..]))
        })
    }

    /// Gives what stands after the step.
    fn follow<'t>(
        &self,
        chains: &mut Vec<Chain<T>>,
        piece: &'t str,
        ChainArrow { label, is_skip }: ChainArrow,
        line: &StepLine,
    ) -> &'t str {
        if chains.is_empty() {
            chains.push(Chain::of(Vec::new()));
        }
        let last = chains.len() - 1;
        let Some((value, text, rest)) = self.leading(piece) else {
            if has_words(piece, self.alphabet)
                || Sign::Tick.is_in(piece)
                || Sign::Cross.is_in(piece)
            {
                let cause = format!("{} was taken as a remark, and may be a step.", code(piece));
                let may_be_a_step = piece.split_whitespace().count() <= 4
                    && piece.contains(|c: char| {
                        c == '_' || c.is_ascii_digit() || Sign::Blank.is_char(c)
                    });
                chains[last].doubt = chains[last]
                    .doubt
                    .take()
                    .or(doubt(line.number, cause).filter(|_| may_be_a_step));
                chains.push(Chain::of(Vec::new()));
            } else {
                chains[last].error.get_or_insert(line.error(format!(
                    "{} is not {}.",
                    code(piece),
                    self.step
                )));
            }
            return "";
        };
        let first_word = rest.split_whitespace().next().unwrap_or("");
        let is_remark = first_word.is_empty()
            || rest.starts_with("  ")
            || rest.starts_with('\t')
            || first_word.starts_with(['(', '[', '#', '✓', '∈', '=', '-'])
            || has_words(rest, self.alphabet)
            || piece[..piece.len() - rest.len()].ends_with([',', ';']);
        if !is_remark || first_word == "|" {
            chains[last].doubt = doubt(
                line.number,
                format!("{} was taken as a remark, and skipped.", code(rest.trim())),
            );
        }
        chains[last].links.push(ChainLink { value, text, line: line.number, label, is_skip });
        rest
    }
}

/// The texts between arrows, each with the arrow before it.
fn pieces<'t>(text: &'t str, arrows: &Fixed) -> Vec<(Option<ChainArrow>, &'t str)> {
    let (mut pieces, mut before, mut start) = (Vec::new(), None, 0);
    for found in arrows.captures_iter(text) {
        let Some(whole) = found.get(0) else { continue };
        pieces.push((before, &text[start..whole.start()]));
        let raised = found.get(2).map(|group| group.as_str().trim_matches(['^', '{', '}']));
        let is_skip =
            raised.is_some_and(|exponent| ["*", "+"].contains(&exponent)) || found.get(3).is_some();
        let label = found.get(1).map(|group| group.as_str()).or(raised).filter(|_| !is_skip);
        (before, start) =
            (Some(ChainArrow { label: label.map(str::to_owned), is_skip }), whole.end());
    }
    pieces.push((before, &text[start..]));
    pieces
}

/// Where there is no arrow at all, the commonest command that is not known is the author's own for one;
/// or else `=` is.
fn with_macros_as_arrows(lines: &[StepLine]) -> Vec<StepLine> {
    let all: Vec<&str> = lines.iter().flat_map(|line| commands(&line.text)).take(200).collect();
    let commonest = all.iter().max_by_key(|name| all.iter().filter(|other| other == name).count());
    let arrow = commonest.copied().or((lines
        .iter()
        .map(|line| line.text.matches('=').count())
        .sum::<usize>()
        > 1)
    .then_some("="));
    match arrow.filter(|_| !lines.iter().any(|line| ANY_ARROW.is_match(&line.text))) {
        Some(name) => lines
            .iter()
            .map(|line| StepLine { text: line.text.replace(name, " ⇒ "), ..line.clone() })
            .collect(),
        None => lines.to_vec(),
    }
}
