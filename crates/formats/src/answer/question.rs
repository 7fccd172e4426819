//! What the exercise itself says, which a student may have copied beside the answer.

use rustc_hash::FxHashSet;

use super::candidate::{Body, Candidate};
use super::expressions;
use super::line::{LineKind, Mark, SectionLine};
use crate::lexical::keywords::keyword;
use crate::lexical::tidy::Tidier;
use crate::lexical::vocabulary::{self, Term, Terms};
use crate::write::text;
use theory::alphabet::Alphabet;
use theory::machine::Machine;

/// A prompt with fewer letters may be the answer too.
const SHORTEST_PROMPT: usize = 6;
/// A sentence of this many words restates the question if nine in ten of them are the question's.
const SHORTEST_PARAPHRASE: usize = 6;

#[derive(Clone, Debug, Default)]
pub struct Question {
    /// The title and the prompt: as one keyword, as words, and as notation without spaces.
    letters: String,
    words: FxHashSet<String>,
    notation: String,
    /// The title alone and the prompt alone as keywords, and the expressions that the prompt quotes.
    title: String,
    prompt: String,
    expressions: Vec<String>,
    instruction: String,
    given: Option<Vec<String>>,
}

fn squeezed(text: &str) -> String {
    text.replace("->", "→")
        .replace("^*", "*")
        .replace('∪', "|")
        .chars()
        .filter(|c| !c.is_whitespace() && !"`$_".contains(*c))
        .collect()
}

/// A machine's lines in an order of their own, which a copy has too.
pub fn contents(machine: &Machine) -> Vec<String> {
    let parts = (0..machine.model.part_lines().len()).map(|index| text::part(machine, index));
    let headers = machine.model.graph().map(|graph| text::state_headers(&graph));
    let mut lines: Vec<String> =
        parts.chain(headers.into_iter().flatten()).map(|line| squeezed(&line)).collect();
    if lines.is_empty() {
        lines.push(text::machine(machine));
    }
    lines.sort_unstable();
    lines
}

impl Question {
    pub fn new(
        title: Option<&str>,
        prompt: Option<&str>,
        given: Option<&Machine>,
        alphabet: &Alphabet,
    ) -> Self {
        let lines = title.into_iter().chain(prompt.into_iter().flat_map(str::lines));
        let lines: Vec<String> = lines
            .map(|line| Tidier::default().tidy(&line.replace(['`', '$'], ""), None, alphabet))
            .collect();
        let quotes = lines.iter().flat_map(|line| expressions::quotes(line, &[], alphabet));
        let text = lines.join("\n");
        Self {
            letters: keyword(&text),
            words: vocabulary::words(&text).into_iter().map(str::to_lowercase).collect(),
            notation: squeezed(&text),
            title: keyword(title.unwrap_or("")),
            prompt: keyword(prompt.unwrap_or("")),
            expressions: quotes
                .map(|(_, quote)| squeezed(expressions::sides(quote, alphabet).1))
                .collect(),
            instruction: String::new(),
            given: given.map(contents),
        }
    }

    pub fn is_prompt(&self, text: &str) -> bool {
        [&self.prompt, &self.instruction]
            .into_iter()
            .any(|known| known.len() >= SHORTEST_PROMPT && *known == keyword(text))
    }

    /// A handout's sentence on what to hand in is part of the question too.
    pub fn with_instruction(self, instruction: Option<&str>) -> Self {
        Self { instruction: keyword(instruction.unwrap_or("")), ..self }
    }

    /// Whether a heading says no more than the title, and its points.
    pub fn is_title(&self, text: &str) -> bool {
        self.title.contains(&keyword(text)) || Term::Points.is_in(text)
    }

    /// Whether a line says what the title or the prompt says, and nothing else.
    pub fn is_restated_by(&self, line: &SectionLine) -> bool {
        let text = if line.mark == Mark::Named { &line.whole } else { &line.text };
        let is_points = |(terms, _): (Terms, &str)| terms.has(Term::Points);
        let is_paraphrase = || {
            let is_asked =
                |&run: &(Terms, &str)| is_points(run) || self.words.contains(&run.1.to_lowercase());
            let length = text.letter_runs().count();
            length >= SHORTEST_PARAPHRASE
                && 10 * text.letter_runs().filter(is_asked).count() >= 9 * length
        };
        let is_quoted =
            || self.letters.contains(&keyword(text)) || text.letter_runs().all(is_points);
        self.is_prompt(line.block.as_str())
            || matches!(line.kind, LineKind::Prose) && (is_paraphrase() || is_quoted())
    }

    /// Whether the prompt has the whole candidate.
    pub fn quotes(&self, candidate: &Candidate, alphabet: &Alphabet) -> bool {
        match &candidate.body {
            Body::Expression(text) => {
                self.expressions.contains(&squeezed(expressions::sides(text, alphabet).1))
            }
            Body::Statements(lines) => {
                !lines.is_empty()
                    && lines.iter().all(|line| self.notation.contains(&squeezed(&line.text)))
            }
            _ => false,
        }
    }

    pub fn has_given(&self) -> bool {
        self.given.is_some()
    }

    pub fn gives(&self, machine: &Machine) -> bool {
        self.given.as_ref().is_some_and(|given| *given == contents(machine))
    }

    /// Whether a line of notation is part of the prompt.
    pub fn has_notation(&self, text: &str) -> bool {
        let letters = keyword(text);
        letters.len() > 3 && self.letters.contains(&letters) && text.contains('{')
    }
}
