//! The sheets of `cases.txt`, in each markup: as they are, and mangled.

use std::io::{Cursor, Write};

use super::names::SectionNames;
use super::sections;
use crate::answer::found::Found;
use crate::answer::question::Question;
use crate::context::{Context, Sizes};
use crate::file::{self, Whereabouts};
use crate::kind::Kind;
use crate::tests::mangled;
use crate::{answer, write};
use theory::alphabet::Alphabet;
use theory::random::Random;

/// Each case's title, file name and text.
fn cases() -> Vec<[&'static str; 3]> {
    let case = |block: &'static str| {
        let (head, text) = block.split_once('\n').unwrap();
        let (title, name) = head.split_once(" | ").unwrap();
        [title, name, text]
    };
    include_str!("cases.txt").split("\n=== ").skip(1).map(case).collect()
}

/// For q1a, q1b and q2: the answer in our notation, or what was found in its place.
fn answers(name: &str, bytes: &[u8], last: Kind) -> Vec<String> {
    let at = Whereabouts { name, open: &|_| Err("it is not there".to_owned()) };
    let Ok((page, _)) = file::page(bytes, at, &|c| "ab".contains(c), &Sizes::default()) else {
        return Vec::new();
    };
    let names = [("q1a", None), ("q1b", None), ("q2", Some("Counting"))]
        .map(|(id, title)| SectionNames::new(id, title, &[]));
    let found =
        sections(&page, &names.each_ref()).into_iter().zip([Kind::Regex, Kind::Regex, last]);
    let written = |(section, kind): (Option<super::Section>, Kind)| {
        let context = Context {
            alphabet: Alphabet::new(["a", "b"]),
            kinds: vec![kind],
            is_answer: true,
            ..Context::default()
        };
        match section
            .map(|section| answer::find(&section.blocks, &context, &Question::default(), true))
        {
            Some(Found::Answer { document, .. }) => match document.doubt {
                Some(doubt) => doubt.message,
                None => write::text::machine(&document.machine).trim().to_owned(),
            },
            Some(Found::Refused(errors)) => errors[0].message.clone(),
            Some(Found::NoAnswer(_, error)) => error.message,
            Some(Found::Empty) | None => "missing".to_owned(),
        }
    };
    found.map(written).collect()
}

#[test]
fn each_layout_gives_the_same_three_answers() {
    for [title, name, text] in cases() {
        for text in [text.to_owned(), text.replace('\n', "\r\n")] {
            let found = answers(name, text.as_bytes(), Kind::Cfg);
            assert_eq!(found, ["a*b", "(ab)*", "S -> aSb | ε"], "{title}");
        }
    }
}

#[test]
fn mangled_sheets_are_read_without_a_panic() {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(2500, |rounds| rounds.parse().unwrap());
    let (cases, random) = (cases(), &mut Random::new(3));
    let machines: Vec<String> = include_str!("../cases.txt")
        .split("\n=== ")
        .map(|case| format!("## Problem 2\n{}", case.split_once('\n').unwrap().1))
        .collect();
    let sheets = cases.iter().map(|[.., text]| *text).cycle().take(machines.len());
    let seeds: Vec<&str> = sheets.chain(machines.iter().map(String::as_str)).collect();
    let mut answered = 0;
    for round in 0..rounds {
        let (name, bytes) = (random.pick(&cases).unwrap()[1], mangled(&seeds, random));
        let (_, kind) = *random.pick(Kind::NAMES).unwrap();
        let found = std::panic::catch_unwind(|| answers(name, &bytes, kind));
        assert!(found.is_ok(), "round {round}, {name}: {:?}", String::from_utf8_lossy(&bytes));
        answered +=
            usize::from(found.is_ok_and(|found| found.iter().any(|answer| answer == "a*b")));
    }
    assert!(answered > rounds / 50, "only {answered} sheets still had an answer");
}

#[test]
fn mangled_word_files_are_read_without_a_panic() {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap());
    let pieces = [
        "<p><pPr><numPr><ilvl val='8'/><numId val='1'/></numPr></pPr><r><t>1a. a*b</t></r></p>",
        "<p><r><t>1a) a</t></r><r><rPr><vertAlign val='superscript'/></rPr><t>*</t></r><r><t>b</t></r></p>",
        "<tbl><tr><tc><p><r><sym char='f065'/><tab/></r></p></tc><tc><p><drawing/></p></tc></tr></tbl>",
        "<p><oMath><eqArr><e><d><e><r><t>δ→&amp;</t></r></e><e/></d><sub><r><t>é</t><br/></r></sub></e></eqArr></oMath></p>",
    ];
    let lists = "<n><abstractNum abstractNumId='0'><lvl ilvl='8'><start val='65535'/><numFmt val='lowerRoman'/><lvlText val='%9.'/></lvl></abstractNum><num numId='1'><abstractNumId val='0'/></num></n>";
    let (random, mut answered) = (&mut Random::new(6), 0);
    for round in 0..rounds {
        let body = [b"<d>", pieces[1].as_bytes(), &mangled(&pieces, random), b"</d>"].concat();
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let stored = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        for (name, part) in
            [("word/document.xml", &body), ("word/numbering.xml", &mangled(&[lists], random))]
        {
            zip.start_file(name, stored).unwrap();
            zip.write_all(part).unwrap();
        }
        let bytes = zip.finish().unwrap().into_inner();
        let found = std::panic::catch_unwind(|| answers("a.docx", &bytes, Kind::Dfa));
        assert!(found.is_ok(), "round {round}: {:?}", String::from_utf8_lossy(&body));
        answered +=
            usize::from(found.is_ok_and(|found| found.iter().any(|answer| answer == "a*b")));
    }
    assert!(answered > rounds / 100, "only {answered} files still had an answer");
}
