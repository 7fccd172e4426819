//! The signs that LaTeX and Typst write by name.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::lexical::keywords::indexed;

pub(crate) const LATEX: &[(&str, &str)] = &[
    ("to rightarrow longrightarrow mapsto longmapsto textrightarrow rarr shortrightarrow", "→"),
    ("Rightarrow Longrightarrow implies Rarr rArr", "⇒"),
    ("leftarrow gets", "←"),
    ("varepsilon epsilon eps textepsilon upepsilon emptystring", "ε"),
    ("lambda Lambda textlambda", "λ"),
    ("emptyset varnothing phi Phi O o empty", "∅"),
    ("mid vert textbar lvert rvert Vert", "|"),
    ("cup bigcup", "∪"),
    ("cap", "∩"),
    ("ast star textasteriskcentered", "*"),
    ("cdot circ bullet", "·"),
    ("Sigma sum varSigma", "Σ"),
    ("Gamma", "Γ"),
    ("delta partial", "δ"),
    ("Delta triangle", "Δ"),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("sigma", "σ"),
    ("omega", "ω"),
    ("prime", "'"),
    ("langle textless lt", "<"),
    ("rangle textgreater gt", ">"),
    ("lbrace textbraceleft {", "{"),
    ("rbrace textbraceright }", "}"),
    ("lbrack", "["),
    ("rbrack", "]"),
    ("slash", "/"),
    ("setminus backslash smallsetminus", "∖"),
    ("sqcup square Box blank textvisiblespace", "□"),
    ("bot perp", "⊥"),
    ("in", "∈"),
    ("notin", "∉"),
    ("ni", "∋"),
    ("subset subseteq", "⊆"),
    ("times", "×"),
    ("le leq leqslant", "≤"),
    ("ge geq geqslant", "≥"),
    ("ne neq", "≠"),
    ("equiv", "≡"),
    ("vdash", "⊢"),
    ("land wedge", "∧"),
    ("lor vee", "∨"),
    ("neg lnot", "¬"),
    ("iff Leftrightarrow", "⇔"),
    ("forall", "∀"),
    ("exists", "∃"),
    ("ell", "l"),
    ("dots ldots cdots vdots", "…"),
    ("checkmark", "✓"),
    ("colon", ":"),
    ("coloneqq", ":="),
    ("Coloneqq", "::="),
    ("textdollar $", "$"),
    ("%", "%"),
    ("#", "#"),
    ("&", "&"),
    ("_", "_"),
    ("textasciicircum", "^"),
    ("textasciitilde", "~"),
    ("textbackslash", "\\"),
    ("ss", "ß"),
];

/// Typst's names that are not LaTeX's too.
const TYPST: &[(&str, &str)] = &[
    ("arrow arrow.r arrow.r.long arrow.long arrow.r.bar -> --> |->", "→"),
    ("arrow.r.double arrow.double arrow.r.double.long => ==>", "⇒"),
    ("epsilon.alt", "ε"),
    ("nothing diameter", "∅"),
    ("bar bar.v divides", "|"),
    ("union", "∪"),
    ("sect inter", "∩"),
    ("ast.op ast.basic star.op", "*"),
    ("dot dot.c dot.op compose circle.small", "·"),
    ("angle.l chevron.l", "<"),
    ("angle.r chevron.r", ">"),
    ("without", "∖"),
    ("union.sq bracket.b", "□"),
    ("plus", "+"),
    ("dollar", "$"),
    ("hash", "#"),
    ("eq", "="),
    ("<= lt.eq", "≤"),
    (">= gt.eq", "≥"),
    ("!= eq.not", "≠"),
    ("in.not", "∉"),
    ("space thin med thick ~", " "),
    ("quad wide", "  "),
];

type Signs = LazyLock<FxHashMap<&'static str, &'static str>>;

static OF_LATEX: Signs = LazyLock::new(|| indexed(LATEX));
static OF_TYPST: Signs = LazyLock::new(|| indexed(TYPST));

/// The sign for a command's name, without its backslash.
pub fn of_latex(name: &str) -> Option<&'static str> {
    OF_LATEX.get(name).copied()
}

/// The command of LaTeX's maths for a sign that is no ordinary text.
pub fn latex_name(sign: char) -> Option<&'static str> {
    let (names, _) = LATEX.iter().find(|(_, shown)| sign > 'ÿ' && shown.starts_with(sign))?;
    names.split(' ').next()
}

pub fn of_typst(name: &str) -> Option<&'static str> {
    OF_TYPST.get(name).copied().or_else(|| of_latex(name))
}
