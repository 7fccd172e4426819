//! Bytes into text: the byte-order mark, the XML declaration, UTF-8, then a guess with a warning.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, IBM866, KOI8_U, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE,
    WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
};

use super::code::Code;
use super::diagnostic::Diagnostic;

const NOT_TEXT: &[(&[u8], &str)] = &[
    (b"%PDF", "a PDF"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF8", "a GIF picture"),
    (b"PK\x03\x04", "a zip archive or an Office document"),
    (b"\xd0\xcf\x11\xe0", "an Office document"),
    (b"{\\rtf", "a rich-text (RTF) document"),
    (b"Rar!", "a RAR archive"),
    (b"7z\xbc\xaf", "a 7-Zip archive"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"\xac\xed\x00\x05", "a serialised Java object, as JFLAP 3 wrote them"),
];

/// What the bytes are, if they are plainly not text.
pub(crate) fn not_text(bytes: &[u8]) -> Option<&'static str> {
    NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)).map(|&(_, what)| what)
}

/// An encoding, the length of its byte-order mark, and whether it is only a guess.
pub(crate) struct DetectedEncoding {
    pub encoding: &'static Encoding,
    pub mark: usize,
    pub guessed: bool,
}

impl DetectedEncoding {
    /// The text after the byte-order mark, and whether some of its bytes were not valid.
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
        self.encoding.decode_without_bom_handling(&bytes[self.mark..])
    }
}

fn detect(bytes: &[u8]) -> DetectedEncoding {
    let known = |encoding| DetectedEncoding { encoding, mark: 0, guessed: false };
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return DetectedEncoding { encoding, mark, guessed: false };
    }
    let head = &bytes[..bytes.len().min(128)];
    let zeros =
        |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd * 4 > head.len() && even * 8 < odd => return known(UTF_16LE),
        (even, odd) if even * 4 > head.len() && odd * 8 < even => return known(UTF_16BE),
        _ => {}
    }
    if let Some(encoding) = declared(head) {
        return known(encoding);
    }
    if std::str::from_utf8(bytes).is_ok() {
        return known(UTF_8);
    }
    // UTF-8 with a few stray bytes is still UTF-8, and is reported as damaged.
    let (sound, stray) = bytes.utf8_chunks().fold((0, 0), |(sound, stray), chunk| {
        (
            sound + chunk.valid().chars().filter(|c| !c.is_ascii()).count(),
            stray + chunk.invalid().len(),
        )
    });
    match code_page_with_notation(bytes) {
        None if sound >= stray => known(UTF_8),
        guess => {
            DetectedEncoding { encoding: guess.unwrap_or(WINDOWS_1252), mark: 0, guessed: true }
        }
    }
}

/// Like [`detect`], for text in a natural language, such as names and comments.
pub(crate) fn detect_prose(bytes: &[u8]) -> DetectedEncoding {
    let detected = detect(bytes);
    let is_open = detected.guessed
        || detected.encoding == UTF_8 && detected.mark == 0 && std::str::from_utf8(bytes).is_err();
    match is_open.then(|| non_latin_code_page(bytes)).flatten() {
        Some(encoding) => DetectedEncoding { encoding, mark: 0, guessed: true },
        None => detected,
    }
}

/// A Cyrillic, Chinese, Japanese or Korean code page that the bytes look like, and that gives them back exactly.
pub fn non_latin_code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // An accented Latin letter mostly stands alone.
    let has_runs = bytes.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    let is_non_latin =
        [WINDOWS_1251, IBM866, KOI8_U, GBK, BIG5, SHIFT_JIS, EUC_JP, EUC_KR].contains(&guess);
    let text = guess.decode_without_bom_handling_and_without_replacement(bytes)?;
    (has_runs && is_non_latin && *guess.encode(&text).0 == *bytes).then_some(guess)
}

/// The Windows code page in which the bytes spell the signs of the subject, such as ε and →.
fn code_page_with_notation(bytes: &[u8]) -> Option<&'static Encoding> {
    // In the Greek one these bytes are ε, λ, δ, Λ and Σ, and no Latin letter is beside them.
    let is_greek = |at: usize| {
        b"\xe5\xeb\xe4\xcb\xd3".contains(&bytes[at])
            && !bytes[at.saturating_sub(1)..].iter().take(3).any(u8::is_ascii_alphabetic)
    };
    if (0..bytes.len()).all(|at| bytes[at].is_ascii() || is_greek(at)) {
        return Some(WINDOWS_1253);
    }
    let signs = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        Some((text.matches(['ε', 'λ', 'δ', 'Λ', 'Σ', '→']).count(), encoding))
            .filter(|&(count, _)| count > 0)
    };
    [BIG5, EUC_KR, SHIFT_JIS, GBK]
        .into_iter()
        .filter_map(signs)
        .max_by_key(|&(count, _)| count)
        .map(|(_, encoding)| encoding)
}

/// A legacy encoding that an XML declaration names.
fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let at = declaration.windows(8).position(|window| window == b"encoding")?;
    let label = declaration[at..].split(|byte| b"\"'".contains(byte)).nth(1)?;
    Encoding::for_label(label)
        .filter(|&encoding| encoding.is_ascii_compatible() && encoding != UTF_8)
}

/// The text with `\n` for every line end, and a warning if its encoding was guessed.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    let refuse = |what: &str| {
        let advice = "Hand in the JFLAP file, or the answer as plain text.";
        Diagnostic::error(
            Code::NotText,
            None,
            format!("This file is {what}, which cannot be graded. {advice}"),
        )
    };
    if let Some(what) = not_text(bytes) {
        return Err(refuse(what));
    }
    let detected = detect(bytes);
    let (text, damaged) = detected.decode(bytes);
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        return Err(refuse("binary data"));
    }
    let name = detected.encoding.name();
    let warning = match (detected.guessed, damaged) {
        (true, _) => Some(format!(
            "The file is not UTF-8, so it was read as {name}. If a symbol looks wrong, save it as UTF-8."
        )),
        (_, true) => Some(format!(
            "Some bytes are not valid {name}, and were read as \u{fffd}. Save the file again as UTF-8."
        )),
        _ => None,
    };
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    Ok((text, warning.map(|message| Diagnostic::warning(Code::Encoding, None, message))))
}
