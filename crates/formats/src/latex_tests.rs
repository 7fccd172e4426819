//! LaTeX means the same in every place where it is read.

use crate::lexical::latex::symbols::LATEX;
use crate::lexical::tidy::Tidier;
use crate::markup::page::{Block, Content, Place, Surroundings, Text};
use crate::notation::set_builder;
use crate::notation::steps::line::StepLine;
use crate::tools::tikz::syntax::Preamble;
use crate::{markup, tools};
use theory::alphabet::Alphabet;

/// Each place's name, and what it makes of some maths. Spaces are left out.
fn readings(maths: &str) -> [(&'static str, String); 6] {
    let (alphabet, in_dollars) = (Alphabet::new(["a", "b"]), format!("${maths}$"));
    let open = &|_: &str| Err(String::new());
    let around = Surroundings { name: "a.tex", is_symbol: &|_| false, open, largest: 1000 };
    let document = markup::read(&in_dollars, around).unwrap();
    let content = Content::Text(Text { plain: maths.to_owned(), ..Text::default() });
    let step = Block { place: Place::default(), content, depth: 0, follows_gap: false };
    [
        ("a typed answer", Tidier::default().tidy(&in_dollars, None, &alphabet)),
        ("a document", document.blocks.iter().map(Block::as_str).collect()),
        ("a TikZ label", Preamble::default().plain(&in_dollars)),
        ("a designer's label", tools::designer::shapes::plain(maths)),
        ("a set", set_builder::plain::plain(maths)),
        ("a worked step", StepLine::of(&step, &alphabet).text),
    ]
    .map(|(place, text)| (place, text.replace(' ', "").replace("=>", "⇒")))
}

#[test]
fn each_spelling_of_each_sign_is_read_in_every_place() {
    for (names, sign) in LATEX {
        for name in names.split(' ') {
            for (place, text) in readings(&format!("a \\{name} b")) {
                let sign = if (place, *sign) == ("a set", "×") { "*" } else { sign };
                assert_eq!(text, format!("a{sign}b"), "\\{name} in {place}");
            }
        }
    }
}

#[test]
fn fonts_and_spaces_change_nothing_in_any_place() {
    let looks = [r"\mathsf{a}b", r"\textcolor{red}{a}\,b", r"\Large a\hspace{1em}\bm b"];
    for (place, text) in looks.into_iter().flat_map(readings) {
        assert_eq!(text, "ab", "{place}");
    }
}

#[test]
fn a_command_that_may_matter_is_never_dropped() {
    for (place, text) in readings(r"a \unheardof b") {
        assert_eq!(text, r"a\unheardofb", "{place}");
    }
    for (place, text) in [r"\hspace{1em b", r"\color b"].into_iter().flat_map(readings) {
        assert!(text.ends_with('b') || place == "a document", "{place}");
    }
    for (place, text) in readings(r"\overline{a}") {
        assert_eq!(text.contains("overline"), place != "a worked step", "{place}");
    }
}

#[test]
fn a_label_has_the_macros_of_its_picture_unless_they_never_end() {
    let preamble = Preamble::of(r"\newcommand{\move}[2]{#1 \to #2} \def\x{\x} \def\y{\y\y\y}");
    assert_eq!(preamble.plain(r"$\move{a}{b}$\\$\move{b}{a}$"), "a → b\nb → a");
    assert_eq!([r"a\x", r"a\y"].map(|label| preamble.plain(label)), [r"a\x", r"a\y"]);
}
