//! The document that students fill in: a heading, the question and a marked slot for each exercise.

use crate::course::Course;
use engine::Exercise;
use formats::lexical::latex::symbols;
use formats::sheet::names::heading;
use formats::wording::printable;

const INSTRUCTIONS: &str = "Type each answer into its box, and leave the headings as they are. \
    A line that starts with // is a comment. Write eps for the empty word.";

const GIVENS: &str = " The machines and grammars that are given are on the sheet of questions.";

pub const SOLUTIONS: &str = "Model answers, computed from the exercises. Others may be right too.";
const UNSOLVED: &str = "// No model answer could be computed.";

/// What the example in each slot starts with.
const EXAMPLE: &str = "// Write ";

/// How a template is written in one markup. `{}` stands for the text.
pub struct AnswerTemplate {
    pub extension: &'static str,
    escape: fn(&str) -> String,
    opening: &'static str,
    heading: &'static str,
    marker: &'static str,
    /// The lines before and after an answer.
    slot: [&'static str; 2],
    closing: &'static str,
}

pub const MARKDOWN: AnswerTemplate = AnswerTemplate {
    extension: "md",
    escape: markdown,
    opening: "# {}",
    heading: "## {}",
    marker: "**Answer:**\n",
    slot: ["```text", "```"],
    closing: "",
};

pub const LATEX: AnswerTemplate = AnswerTemplate {
    extension: "tex",
    escape: latex,
    opening: "\\documentclass{article}\n\\usepackage[T1]{fontenc}\n\\usepackage{amssymb}\n\\setlength{\\parindent}{0pt}\n\\begin{document}\n\\section*{{}}",
    heading: "\\subsection*{{}}",
    marker: "\\textbf{Answer:}",
    slot: ["\\begin{verbatim}", "\\end{verbatim}"],
    closing: "\n\\end{document}\n",
};

pub const TYPST: AnswerTemplate = AnswerTemplate {
    extension: "typ",
    escape: |text| escaped(text, "\\*_<[]$#~@`/=+-"),
    opening: "#set raw(block: true)\n\n= {}",
    heading: "== {}",
    marker: "*Answer:*\n",
    slot: ["```", "```"],
    closing: "",
};

fn escaped(text: &str, special: &str) -> String {
    let piece = |c: char| if special.contains(c) { format!("\\{c}") } else { c.to_string() };
    text.chars().map(piece).collect()
}

/// Inside a code span, a backslash would show.
fn markdown(text: &str) -> String {
    let has_spans = text.matches('`').count().is_multiple_of(2) && !text.contains("``");
    let piece = |(index, piece): (usize, &str)| {
        if has_spans && index % 2 == 1 { piece.to_owned() } else { escaped(piece, "\\*_<[$#~") }
    };
    text.split('`').enumerate().map(piece).collect::<Vec<_>>().join("`")
}

fn latex(text: &str) -> String {
    let piece = |c: char| match c {
        '`' => String::new(),
        '{' | '}' | '$' | '%' | '#' | '&' | '_' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        _ => symbols::latex_name(c).map_or(c.to_string(), |name| format!("$\\{name}$")),
    };
    text.chars().map(piece).collect()
}

impl AnswerTemplate {
    pub fn write(&self, course: &Course) -> String {
        let has_givens = course.exercises.iter().any(|exercise| exercise.given.is_some());
        let instructions = INSTRUCTIONS.to_owned() + if has_givens { GIVENS } else { "" };
        self.with_slots(course, &instructions, |exercise| {
            format!("{EXAMPLE}{}\n", exercise.example())
        })
    }

    /// The document with a model answer in each slot that has one, so that it can be graded as a sheet.
    pub fn solved(
        &self,
        course: &Course,
        solution: impl Fn(&Exercise) -> Option<String>,
    ) -> String {
        self.with_slots(course, SOLUTIONS, |exercise| {
            solution(exercise).unwrap_or_else(|| UNSOLVED.to_owned())
        })
    }

    fn with_slots(
        &self,
        course: &Course,
        introduction: &str,
        slot: impl Fn(&Exercise) -> String,
    ) -> String {
        let text = |text: &str| {
            (self.escape)(&printable(&text.split_whitespace().collect::<Vec<_>>().join(" ")))
        };
        let mut blocks = vec![self.opening.replace("{}", &text(&course.title)), text(introduction)];
        for exercise in &course.exercises {
            let title = heading(&exercise.id, exercise.title.as_deref());
            blocks.push(self.heading.replace("{}", &text(&title)));
            blocks.extend(exercise.prompt.as_deref().map(text));
            blocks.extend(exercise.task.steps().map(|task| text(&task.instruction())));
            let [open, close] = self.slot;
            blocks.push(format!("{}\n{open}\n{}\n{close}", self.marker, slot(exercise)));
        }
        blocks.join("\n\n") + "\n" + self.closing
    }

    /// Whether a text is a template of ours in which every slot is as it was written.
    pub fn is_unfilled(&self, text: &str) -> bool {
        let is_empty = |slot: &str| {
            slot.split_once('\n')
                .is_some_and(|(_, rest)| rest.trim_start().starts_with(self.slot[1]))
        };
        let slots: Vec<&str> =
            text.split(&format!("{}\n{EXAMPLE}", self.slot[0])).skip(1).collect();
        !slots.is_empty()
            && slots.len() == text.matches(self.marker).count()
            && slots.into_iter().all(is_empty)
    }
}
