//! State diagrams, Mermaid's and PlantUML's.

use super::source::{is_decoration, keyword, lines, plain, says};
use crate::code::Code;
use crate::lexical::vocabulary::Term;
use crate::reading::reader::Reader;
use crate::tools::picture::Picture;
use crate::wording::code;
use theory::place::Line;
use theory::state::StateId;

/// An arrow from this marks the start state, and an arrow to it an accepting state.
const OUTSIDE: &str = "[*]";

#[derive(Default)]
struct StateDiagram {
    picture: Picture,
    /// What descriptions and the names of classes say about states.
    descriptions: Vec<(StateId, String)>,
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Picture> {
    let (mut diagram, mut is_in_note) = (StateDiagram::default(), false);
    for (text, line) in lines(text).skip(1) {
        let (word, rest) = keyword(text);
        if is_in_note || word == "note" {
            is_in_note = !text.to_lowercase().starts_with("end note")
                && (is_in_note || !rest.contains([':', '"']));
            continue;
        }
        let has_several = text.matches("-->").count() > 1;
        for statement in
            text.split(|c| c == ';' && has_several).map(|piece| piece.trim().trim_end_matches(" ;"))
        {
            diagram.statement(statement, line, reader)?;
            reader.room_for_states(diagram.picture.states.list.len())?;
        }
    }
    Some(diagram.finish(reader))
}

/// The two sides of an arrow such as `-->` or `-left->`.
fn sides(statement: &str) -> Option<(&str, &str)> {
    let (before, after) = statement.split_once("->")?;
    let from = before.split('-').next()?;
    (!from.replace(":::", "").contains(':')).then_some((from.trim(), after.trim()))
}

impl StateDiagram {
    /// The state that a text starts with, which may have a class, and the text after its colon.
    fn state<'a>(
        &mut self,
        text: &'a str,
        line: Line,
    ) -> Option<(Option<StateId>, Option<&'a str>)> {
        let (name, rest) = text.split_at(text.find(':').unwrap_or(text.len()));
        let (class, label) = match rest.strip_prefix(":::") {
            Some(rest) => {
                rest.split_once(':').map_or((rest, None), |(class, label)| (class, Some(label)))
            }
            None => ("", rest.strip_prefix(':')),
        };
        let name = name.trim().trim_end_matches(';');
        if name.is_empty() || name.contains(['{', '}', ' ']) && !name.starts_with('"') {
            return None;
        }
        let state =
            (name != OUTSIDE).then(|| self.picture.states.named(name.trim_matches('"'), line));
        self.descriptions
            .extend(state.filter(|_| !class.is_empty()).map(|state| (state, class.to_owned())));
        Some((state, label))
    }

    fn describe(&mut self, name: &str, description: &str, line: Line) -> Option<()> {
        let (state, more) = self.state(name.trim(), line)?;
        self.descriptions.push((state?, format!("{description} {}", more.unwrap_or(""))));
        Some(())
    }

    fn statement(&mut self, text: &str, line: Line, reader: &mut Reader) -> Option<()> {
        let (word, rest) = keyword(text);
        let understood = match &word[..] {
            _ if is_decoration(&word) || text.is_empty() || text.starts_with('#') => Some(()),
            "style" => Some(()),
            "class" => rest.rsplit_once(' ').and_then(|(names, class)| {
                names.split(',').try_for_each(|name| self.describe(name, class, line))
            }),
            "state" if rest.contains("<<") || rest.ends_with('{') => None,
            "state" => {
                let (description, name) = rest.rsplit_once(" as ").unwrap_or(("", rest));
                self.describe(name, description, line)
            }
            _ => match sides(text) {
                Some((from, to)) => match self.state(from, line).zip(self.state(to, line)) {
                    Some(((from, _), (to, label))) => {
                        return self.arrow([from, to], label, line, reader);
                    }
                    None => None,
                },
                None => self.describe(text, "", line),
            },
        };
        let message = || {
            format!(
                "{} is not understood. An automaton has only states and arrows, such as `p --> q : a`.",
                code(text)
            )
        };
        understood.or_else(|| reader.fail(Code::NotUnderstood, line, message()))
    }

    /// A label on an arrow from or to the outside is no move.
    fn arrow(
        &mut self,
        ends: [Option<StateId>; 2],
        label: Option<&str>,
        line: Line,
        reader: &mut Reader,
    ) -> Option<()> {
        match ends {
            [Some(from), Some(to)] => {
                let label = label.map(plain).map(|label| {
                    if label.len() > 1 { label.trim_end_matches(';').to_owned() } else { label }
                });
                let label = label.as_deref().filter(|label| !label.is_empty());
                return self.picture.connect((from, to), label, line, reader);
            }
            [None, Some(start)] => self.picture.states.start(start),
            [Some(end), None] => self.picture.states.accept(end),
            [None, None] => {}
        }
        Some(())
    }

    /// Marks the states that are described as start or accepting states. A state that is said to
    /// reject does not accept, even if it has an arrow to `[*]`.
    fn finish(mut self, reader: &mut Reader) -> Picture {
        let states = &mut self.picture.states;
        let has_start = !states.starts.is_empty();
        for (state, description) in &self.descriptions {
            states.mark(
                *state,
                [!has_start && says(description, Term::Start), says(description, Term::Accept)],
            );
        }
        let named =
            StateId::all(states.list.len()).map(|id| (id, states.list[id.index()].name.clone()));
        for (id, description) in named.collect::<Vec<_>>().into_iter().chain(self.descriptions) {
            let state = &mut states.list[id.index()];
            if state.accepting && description.to_lowercase().contains("reject") {
                state.accepting = false;
                let message = format!(
                    "{} leads to `[*]`, but was taken to reject, as it says.",
                    code(&state.name)
                );
                reader.warn(Code::DoubtfulReading, state.line, message);
            }
        }
        self.picture
    }
}
