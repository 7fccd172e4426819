//! LaTeX's structure: headings, environments, items, pictures and included files.

use super::commands::{self, TexLayout};
use super::lists::NumberedList;
use super::walker::{Environment, LatexWalk, TexGroup};
use crate::lexical::latex::tokens::{self, TokenKind};
use crate::lexical::vocabulary::Term;
use crate::markup::includes;
use crate::markup::page::{Content, Role};
use crate::markup::typesetter::Typesetter;

/// Environments nest this deep at most, and the styles for pictures are this long.
const DEEPEST: usize = 100;
const LONGEST_STYLES: usize = 10_000;

/// The counters of the headings, from the top down.
const HEADINGS: [&str; 4] = ["chapter", "section", "subsection", "subsubsection"];

impl LatexWalk<'_> {
    /// Deals with the command that was just read, if it is one of structure.
    pub fn structure(&mut self, name: &str) -> bool {
        match name {
            "begin" => self.begin(),
            "end" => self.end(),
            "input" | "include" | "subfile" => self.include(),
            "tikzset" | "tikzstyle" => self.style(name),
            "tikzpicture" => self.stream.put_source("\\begin{tikzpicture}"),
            "newtheorem" => self.theorem(),
            _ if self.is_in_preamble => return false,
            "item" => self.item(true),
            "question" | "part" | "subpart" | "task" if self.list().is_some() => self.item(false),
            "includegraphics" | "includepdf" | "includesvg" => self.link(Content::Picture),
            "verbatiminput" | "lstinputlisting" | "VerbatimInput" | "href" => {
                self.link(Content::Link)
            }
            _ => return false,
        }
        true
    }

    fn link(&mut self, content: fn(String) -> Content) {
        self.stream.skip_arguments(0);
        let target = self.stream.argument_text();
        self.out.insert(content(target));
    }

    pub fn heading(&mut self, name: &str, level: u8) {
        let is_counted = !self.stream.take("*") && HEADINGS.contains(&name);
        self.stream.option();
        let printed = is_counted.then(|| self.definitions.step(name));
        for lower in HEADINGS.iter().skip(level.into()).filter(|_| is_counted) {
            self.definitions.set(lower, 0);
        }
        self.out.end_paragraph();
        self.out.set_role(Role::Heading { level, printed });
        self.open_argument(TexGroup::Heading);
    }

    fn begin(&mut self) {
        let written = self.stream.argument_text();
        let name = written.trim_end_matches('*');
        self.is_in_preamble &= name != "document";
        let opening_macro = format!("begin {written}");
        if self.is_in_preamble || name == "document" || self.environments.len() >= DEEPEST {
            return;
        }
        if self.definitions.macros.has(&opening_macro) {
            if Term::Answer.has(name) {
                self.out.mark_solution();
            }
            self.expands(&opening_macro);
            return;
        }
        let (layout, arguments) = commands::layout(name);
        if layout == TexLayout::Drawing {
            return self.drawing();
        }
        let has_options = layout != TexLayout::Maths;
        let options = has_options.then(|| self.stream.option_text()).flatten();
        (0..arguments).for_each(|_| _ = self.stream.argument());
        match layout {
            TexLayout::Maths => self.display(true),
            _ if self.maths > 0 => {}
            _ => self.break_at(Typesetter::end_paragraph),
        }
        let list = (layout == TexLayout::Numbered).then(|| self.new_list(name, options.as_deref()));
        if matches!(layout, TexLayout::Numbered | TexLayout::Bulleted) {
            self.out.depth = self.out.depth.saturating_add(1);
        }
        self.environments.push(Environment { name: name.to_owned(), layout, list });
        if layout == TexLayout::Plain {
            self.opening_by_name(name, options);
        }
    }

    fn end(&mut self) {
        let written = self.stream.argument_text();
        if written == "document" && self.stream.place.file == 0 {
            self.is_in_preamble = true;
        }
        if self.is_in_preamble || self.expands(&format!("end {written}")) {
            return;
        }
        let name = written.trim_end_matches('*');
        let Some(at) = self.environments.iter().rposition(|open| open.name == name) else { return };
        for closed in self.environments.split_off(at) {
            match closed.layout {
                TexLayout::Maths => self.display(false),
                TexLayout::Numbered | TexLayout::Bulleted => {
                    self.out.end_paragraph();
                    self.out.depth = self.out.depth.saturating_sub(1);
                }
                _ => self.break_at(Typesetter::end_paragraph),
            }
        }
    }

    /// What a command or environment of a class that we cannot see means, going by its name.
    pub fn opening_by_name(&mut self, name: &str, option: Option<String>) {
        let word = name.strip_prefix("homework").unwrap_or(name);
        if Term::Answer.has(word) {
            self.out.mark_solution();
        } else if Term::Problem.has(word) {
            let count = self.definitions.step(name);
            let has_argument = self.stream.peek() == Some(&TokenKind::Open);
            let argument = has_argument.then(|| self.stream.argument_text());
            let is_number = |text: &String| {
                text.starts_with(|c: char| c.is_ascii_digit()) && !text.contains(' ')
            };
            let (number, title) = match argument.or(option) {
                Some(typed) if is_number(&typed) => (typed, String::new()),
                other => (count.to_string(), other.unwrap_or_default()),
            };
            self.stream.put_source(&format!("\\par\\textbf{{Problem {number}.}} {title}\\par "));
        }
    }

    /// `\newtheorem{name}{Title}` as an environment that prints its title and number.
    fn theorem(&mut self) {
        let is_counted = !self.stream.take("*");
        let name = self.stream.argument_text();
        let counter = self.stream.option_text().unwrap_or_else(|| name.clone());
        let title = self.stream.argument_text();
        self.stream.option();
        let number = format!(" \\stepcounter{{{counter}}}\\arabic{{{counter}}}");
        let number = if is_counted { &number[..] } else { "" };
        self.stream.put_source(&format!(
            "\\newenvironment{{{name}}}[1][]{{\\par\\textbf{{{title}{number}.}} #1\\par}}{{\\par}}"
        ));
    }

    fn new_list(&mut self, name: &str, options: Option<&str>) -> NumberedList {
        let depth = self.environments.iter().filter(|open| open.list.is_some()).count();
        let list = NumberedList::new(name, depth, options.unwrap_or(""));
        if let Some(start) = list.start {
            self.definitions.set(list.counter, start);
        }
        list
    }

    /// The innermost list, if it is numbered.
    fn list(&self) -> Option<&NumberedList> {
        let is_list =
            |open: &&Environment| matches!(open.layout, TexLayout::Numbered | TexLayout::Bulleted);
        self.environments.iter().rfind(is_list)?.list.as_ref()
    }

    /// The source of the next label of a list, as the author may have redefined it.
    fn label(&self, list: &NumberedList) -> String {
        let [label, number] = ["label", "the"].map(|start| format!("{start}{}", list.counter));
        match (self.definitions.macros.has(&label), self.definitions.macros.has(&number)) {
            _ if list.has_chosen_label => list.label.clone(),
            (true, true) => format!("\\{label}"),
            (true, false) => format!("\\def\\{number}{{\\arabic{{{}}}}}\\{label}", list.counter),
            (false, true) => format!("\\{number})"),
            (false, false) => list.label.clone(),
        }
    }

    /// In the exam class, an item's option is its points and not its label.
    fn item(&mut self, may_be_labelled: bool) {
        let typed = self.stream.option().filter(|_| may_be_labelled);
        let counted = self.list().map(|list| (list.counter, self.label(list)));
        self.out.end_line();
        self.out.set_role(Role::Item);
        self.stream.skip_spaces();
        self.stream.put_source("}");
        match (typed, counted) {
            (Some(label), _) => self.stream.put_back(label),
            (None, Some((counter, label))) => {
                self.definitions.step(counter);
                self.stream.put_source(&label);
            }
            (None, None) => self.stream.put_source("•"),
        }
        self.open_group(TexGroup::Label);
    }

    fn style(&mut self, command: &str) {
        let mut style = format!("\\{command}{{{}}}", self.stream.argument_text());
        if command == "tikzstyle" {
            style.push_str(&self.stream.take_while(|c| "+= ".contains(c)));
            style.push_str(&format!("[{}]", self.stream.option_text().unwrap_or_default()));
        }
        if self.styles.len() + style.len() < LONGEST_STYLES {
            self.styles.push_str(&style.replace('\n', " "));
        }
    }

    /// A TikZ picture as source of its own, with the author's macros expanded.
    fn drawing(&mut self) {
        let mut body = vec![self.stream.made(TokenKind::Char(' '))];
        let mut depth = 1;
        while let Some(kind) = self.stream.next() {
            let token = self.stream.place.clone();
            match &kind {
                // Within a picture these are TikZ's, whatever they are elsewhere.
                TokenKind::Command(name)
                    if ["node", "path", "draw", "x", "y"].contains(&&name[..]) => {}
                TokenKind::Command(name) if self.expands(name) => continue,
                TokenKind::Command(name) if **name == *"endtikzpicture" => break,
                TokenKind::Command(name) if ["begin", "end"].contains(&&name[..]) => {
                    let environment = self.stream.argument_text();
                    if environment == "tikzpicture" {
                        depth += if &name[..] == "end" { -1 } else { 1 };
                    }
                    if depth == 0 {
                        body.push(self.stream.made(TokenKind::Char(' ')));
                        break;
                    }
                    self.stream.put_source(&format!("{{{environment}}}"));
                }
                _ => {}
            }
            body.push(token);
        }
        let (styles, body) = (&self.styles, tokens::source(&body));
        let source = format!("{styles}\\begin{{tikzpicture}}{body}\\end{{tikzpicture}}");
        self.out.insert(Content::Drawing(source));
    }

    fn include(&mut self) {
        let target = match self.stream.peek() {
            Some(TokenKind::Open) => self.stream.argument_text(),
            _ => {
                self.stream.skip_spaces();
                self.stream.take_while(|c| c != ' ')
            }
        };
        let names = [format!("{target}.tex"), target.clone()];
        match includes::open(&names, self.around.name, &mut self.files, self.around) {
            Ok(index) => self.stream.open(&self.files[index].text, index as u16, 1),
            // A preamble often names files of the course, which hold no answers.
            Err(_) if self.is_in_preamble => {}
            Err(cause) => self.report(&includes::refusal(&target, &cause)),
        }
    }
}
