//! What LaTeX's own commands and environments mean to a reader of answers.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::lexical::keywords::{indexed, is_among};
use crate::lexical::latex::symbols;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Sign(&'static str),
    /// It shows nothing, and neither do this many arguments. What follows is read as usual.
    Hidden(usize),
    Space,
    WideSpace,
    /// A space whose length is its argument.
    Skip,
    Bold,
    /// It makes the rest of its group bold.
    BoldFromHere,
    Typewriter,
    Maths,
    Boxed,
    Raised,
    Lowered,
    /// An arrow with its argument above it.
    LabelledArrow,
    LineBreak,
    Paragraph,
    Heading(u8),
    Unknown,
}

const COMMANDS: &[(&str, Meaning)] = &[
    (
        "text textrm textsf textit textsc textsl textup textnormal emph underline mathrm mathbf \
        mathit mathsf mathtt mathcal mathbb mathscr mathnormal boldsymbol bm operatorname mbox \
        hbox centerline left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr tt rm \
        it sf sl em cal itshape ttfamily rmfamily sffamily normalfont tiny scriptsize footnotesize \
        small normalsize large Large LARGE huge Huge displaystyle textstyle scriptstyle centering \
        raggedright noindent indent hline toprule midrule bottomrule nonumber notag limits \
        labelsep protect relax xspace qed qedhere blacksquare maketitle tableofcontents strut \
        mathrel mathbin mathord underbrace overbrace makecell shortstack uline ! / - ' \" ` ^ ~ . =",
        Meaning::Hidden(0),
    ),
    (
        "documentclass usepackage usetikzlibrary label ref eqref cite footnote caption title \
        author date thanks vspace color textcolor colorbox pagestyle thispagestyle tag cline \
        cmidrule phantom hphantom vphantom sout cancel overset underset stackrel lhead chead \
        rhead lfoot cfoot rfoot fancyhead fancyfoot fancyhf geometry hypersetup lstset \
        graphicspath theoremstyle linespread scalebox raisebox parbox rowcolor cellcolor \
        bibliography bibliographystyle pagenumbering setlist captionsetup",
        Meaning::Hidden(1),
    ),
    (
        "setlength addtolength rule resizebox multicolumn multirow extramarks markboth \
        numberwithin fontsize",
        Meaning::Hidden(2),
    ),
    ("definecolor addcontentsline", Meaning::Hidden(3)),
    (", ; : > thinspace enspace hskip space", Meaning::Space),
    ("quad qquad hfill tab", Meaning::WideSpace),
    ("hspace", Meaning::Skip),
    ("textbf", Meaning::Bold),
    ("bf bfseries", Meaning::BoldFromHere),
    ("texttt", Meaning::Typewriter),
    ("ensuremath", Meaning::Maths),
    ("boxed fbox framebox", Meaning::Boxed),
    ("textsuperscript", Meaning::Raised),
    ("textsubscript", Meaning::Lowered),
    ("xrightarrow", Meaning::LabelledArrow),
    ("\\ newline cr linebreak tabularnewline", Meaning::LineBreak),
    (
        "par newpage clearpage pagebreak bigskip medskip smallskip vfill hrule hrulefill bye \
        intertext",
        Meaning::Paragraph,
    ),
    ("chapter", Meaning::Heading(1)),
    ("section", Meaning::Heading(2)),
    ("subsection", Meaning::Heading(3)),
    ("subsubsection", Meaning::Heading(4)),
    ("paragraph subparagraph", Meaning::Heading(5)),
    ("{", Meaning::Sign("{")),
    ("}", Meaning::Sign("}")),
    ("$", Meaning::Sign("$")),
    ("%", Meaning::Sign("%")),
    ("#", Meaning::Sign("#")),
    ("&", Meaning::Sign("&")),
    ("_", Meaning::Sign("_")),
    ("| Vert", Meaning::Sign("|")),
    ("*", Meaning::Sign("*")),
];

static MEANINGS: LazyLock<FxHashMap<&str, Meaning>> = LazyLock::new(|| indexed(COMMANDS));

pub fn meaning(name: &str) -> Meaning {
    let listed = || MEANINGS.get(name).copied();
    match name.trim() {
        "" => Meaning::Space,
        _ => symbols::of_latex(name).map(Meaning::Sign).or_else(listed).unwrap_or(Meaning::Unknown),
    }
}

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
