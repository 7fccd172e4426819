//! What the exercise itself says, which a student may have copied beside the answer.

use rustc_hash::FxHashSet;

use super::candidate::{Candidate, Contents};
use super::clause::{Clause, Gist};
use super::expressions;
use super::remarks::Mark;
use crate::lexical::keywords::keyword;
use crate::lexical::tidy::Tidier;
use crate::lexical::vocabulary::{self, Term};
use crate::write::text;
use theory::alphabet::Alphabet;
use theory::machine::Machine;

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
            .any(|own| own.len() > 5 && *own == keyword(text))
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
    pub fn is_restated_by(&self, clause: &Clause) -> bool {
        let text = if clause.mark == Mark::Named { &clause.whole } else { &clause.text };
        let words = vocabulary::words(text);
        let is_asked =
            |word: &&str| self.words.contains(&word.to_lowercase()) || Term::Points.has(word);
        match clause.gist {
            _ if self.is_prompt(clause.line.as_str()) => true,
            Gist::Prose => {
                let is_long = words.len() > 5
                    && 10 * words.iter().filter(|word| is_asked(word)).count() >= 9 * words.len();
                is_long
                    || self.letters.contains(&keyword(text))
                    || words.iter().all(|word| Term::Points.has(word))
            }
            _ => false,
        }
    }

    /// Whether the prompt has the whole candidate.
    pub fn quotes(&self, candidate: &Candidate, alphabet: &Alphabet) -> bool {
        match &candidate.body {
            Contents::Expression(text) => {
                self.expressions.contains(&squeezed(expressions::sides(text, alphabet).1))
            }
            Contents::Lines(lines) => {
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
