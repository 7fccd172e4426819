//! What LaTeX's commands mean within a line.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::symbols;
use crate::lexical::keywords::indexed;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Sign(&'static str),
    /// After this many arguments with settings, it changes only the look of the next one.
    Font(usize),
    /// It shows nothing and neither do this many arguments, though what follows may look different.
    Switch(usize),
    /// It sizes the bracket after it. A full stop there stands for no bracket.
    Delimiter,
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
    /// A double arrow with a note on the derivation's order, or with a star.
    DerivationArrow,
    /// It means nothing in worked steps. Elsewhere it may, as a bar means a complement.
    Decoration,
    Modulo,
    ModuloInBrackets,
    LineBreak,
}

const COMMANDS: &[(&str, Meaning)] = &[
    (
        "text textrm textsf textit textsc textsl textup textnormal emph underline uline mathrm \
        mathbf mathit mathsf mathtt mathcal mathbb mathscr mathfrak mathnormal boldsymbol bm \
        operatorname mbox hbox centerline mathrel mathbin mathord makecell shortstack substack",
        Meaning::Font(0),
    ),
    ("textcolor colorbox scalebox raisebox parbox", Meaning::Font(1)),
    ("resizebox", Meaning::Font(2)),
    (
        "middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr tt rm it sf sl em cal itshape \
        ttfamily rmfamily sffamily normalfont tiny scriptsize footnotesize small normalsize large \
        Large LARGE huge Huge displaystyle textstyle scriptstyle centering raggedright limits \
        protect relax xspace strut mathstrut !",
        Meaning::Switch(0),
    ),
    ("color vspace phantom hphantom vphantom", Meaning::Switch(1)),
    ("fontsize", Meaning::Switch(2)),
    ("left right", Meaning::Delimiter),
    (", ; : thinspace enspace hskip space", Meaning::Space),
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
    ("xRightarrow xLongrightarrow", Meaning::DerivationArrow),
    ("hat widehat dot overline bar tilde vec set Tree", Meaning::Decoration),
    ("mod bmod", Meaning::Modulo),
    ("pmod", Meaning::ModuloInBrackets),
    ("\\ newline cr linebreak tabularnewline", Meaning::LineBreak),
];

static MEANINGS: LazyLock<FxHashMap<&str, Meaning>> = LazyLock::new(|| indexed(COMMANDS));

/// What the command with this name means, if it is known.
pub fn meaning(name: &str) -> Option<Meaning> {
    match name.trim() {
        "" => Some(Meaning::Space),
        _ => symbols::of_latex(name).map(Meaning::Sign).or_else(|| MEANINGS.get(name).copied()),
    }
}
