//! What the commands and environments that lay out a document mean to a reader of answers.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::lexical::keywords::{indexed, is_among};

#[derive(Clone, Copy)]
pub enum DocumentCommand {
    /// It is left out, and so are this many arguments. What follows is read as usual.
    Hidden(usize),
    Paragraph,
    Heading(u8),
}

const COMMANDS: &[(&str, DocumentCommand)] = &[
    (
        "noindent indent hline toprule midrule bottomrule nonumber notag labelsep qed qedhere \
        blacksquare maketitle tableofcontents underbrace overbrace / - ' \" ` ^ ~ . =",
        DocumentCommand::Hidden(0),
    ),
    (
        "documentclass usepackage usetikzlibrary label ref eqref cite footnote caption title \
        author date thanks pagestyle thispagestyle tag cline cmidrule sout cancel overset underset \
        stackrel lhead chead rhead lfoot cfoot rfoot fancyhead fancyfoot fancyhf geometry \
        hypersetup lstset graphicspath theoremstyle linespread rowcolor cellcolor bibliography \
        bibliographystyle pagenumbering setlist captionsetup",
        DocumentCommand::Hidden(1),
    ),
    (
        "setlength addtolength rule multicolumn multirow extramarks markboth numberwithin",
        DocumentCommand::Hidden(2),
    ),
    ("definecolor addcontentsline", DocumentCommand::Hidden(3)),
    (
        "par newpage clearpage pagebreak bigskip medskip smallskip vfill hrule hrulefill bye \
        intertext",
        DocumentCommand::Paragraph,
    ),
    ("chapter", DocumentCommand::Heading(1)),
    ("section", DocumentCommand::Heading(2)),
    ("subsection", DocumentCommand::Heading(3)),
    ("subsubsection", DocumentCommand::Heading(4)),
    ("paragraph subparagraph", DocumentCommand::Heading(5)),
];

pub static BY_NAME: LazyLock<FxHashMap<&str, DocumentCommand>> =
    LazyLock::new(|| indexed(COMMANDS));

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TexLayout {
    Maths,
    /// Rows of cells. In maths, cells only align unless they are an array's.
    Table,
    Numbered,
    Bulleted,
    Drawing,
    /// It sets off a block, and no more.
    Plain,
}

/// Each layout's environments, with the number of arguments that only steer the layout.
const ENVIRONMENTS: &[(&str, TexLayout, usize)] = &[
    (
        "align aligned equation gather gathered eqnarray multline flalign split displaymath math \
        cases dcases",
        TexLayout::Maths,
        0,
    ),
    ("alignat alignedat", TexLayout::Maths, 1),
    ("tabular longtable array tblr", TexLayout::Table, 1),
    ("matrix pmatrix bmatrix Bmatrix vmatrix smallmatrix", TexLayout::Table, 0),
    ("tabularx tabulary", TexLayout::Table, 2),
    (
        "enumerate compactenum inparaenum questions parts subparts tasks enumalph",
        TexLayout::Numbered,
        0,
    ),
    ("itemize compactitem description trivlist", TexLayout::Bulleted, 0),
    ("list", TexLayout::Bulleted, 2),
    ("tikzpicture", TexLayout::Drawing, 0),
    ("minipage multicols subfigure adjustbox spacing", TexLayout::Plain, 1),
    ("wrapfigure adjustwidth CJK", TexLayout::Plain, 2),
];

pub fn layout(name: &str) -> (TexLayout, usize) {
    let known = ENVIRONMENTS.iter().find(|(names, ..)| is_among(names, name));
    known.map_or((TexLayout::Plain, 0), |&(_, layout, arguments)| (layout, arguments))
}
