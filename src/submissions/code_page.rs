//! The code page of the names in a zip. Windows writes them in that of its console, and does not say which.

use std::collections::BTreeSet;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use oem_cp::code_table::{
    DECODING_TABLE_CP437, DECODING_TABLE_CP737, DECODING_TABLE_CP775, DECODING_TABLE_CP850,
    DECODING_TABLE_CP852,
};

use formats::decode::non_latin_code_page;

#[derive(Clone, Copy)]
pub enum CodePage {
    Dos(&'static [char; 128]),
    Other(&'static Encoding),
}

/// It has the letters of the American page in their places, and more.
const WESTERN: CodePage = CodePage::Dos(&DECODING_TABLE_CP850);

impl CodePage {
    /// `names` are those that are not UTF-8. `people` are names that may be among them.
    pub fn of(names: &[Vec<u8>], people: &[String]) -> Self {
        let bytes = names.join(&b'\n');
        Self::spelling(people, &bytes).unwrap_or_else(|| Self::guess(&bytes))
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Dos(table) => oem_cp::decode_string_complete_table(bytes, table),
            Self::Other(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
        }
    }

    /// The page under which the most people's names appear.
    fn spelling(people: &[String], bytes: &[u8]) -> Option<Self> {
        let words =
            people.iter().flat_map(|name| name.split([' ', ','])).filter(|word| !word.is_ascii());
        let words: BTreeSet<String> = words.map(str::to_lowercase).collect();
        let dos = [
            &DECODING_TABLE_CP852,
            &DECODING_TABLE_CP775,
            &DECODING_TABLE_CP737,
            &DECODING_TABLE_CP437,
        ];
        let others = [IBM866, GBK, BIG5, SHIFT_JIS, EUC_KR, WINDOWS_1252, WINDOWS_1251];
        let found = |page: Self| {
            let text = page.decode(bytes).to_lowercase();
            (words.iter().filter(|word| text.contains(*word)).count(), page)
        };
        let pages = others.map(Self::Other).into_iter().chain(dos.map(Self::Dos)).chain([WESTERN]);
        pages
            .map(found)
            .filter(|&(count, _)| count > 0)
            .max_by_key(|&(count, _)| count)
            .map(|(_, page)| page)
    }

    fn guess(bytes: &[u8]) -> Self {
        if let Some(encoding) = non_latin_code_page(bytes) {
            return Self::Other(encoding);
        }
        if looks_western(&WESTERN.decode(bytes)) {
            return WESTERN;
        }
        // Too short to tell. In Shift-JIS a backslash can be half of a character, and must not split the name.
        let has_backslash = bytes.windows(2).any(|pair| !pair[0].is_ascii() && pair[1] == b'\\');
        let order = if has_backslash { [SHIFT_JIS, GBK, IBM866] } else { [GBK, SHIFT_JIS, IBM866] };
        let fits = |encoding: &&'static Encoding| {
            encoding.decode_without_bom_handling_and_without_replacement(bytes).is_some()
        };
        order.into_iter().find(fits).map_or(WESTERN, Self::Other)
    }
}

/// Whether the text has only letters beyond ASCII, in ones and twos, and no file is called `\.txt`.
fn looks_western(text: &str) -> bool {
    let is_accent = |run: &str| run.chars().count() <= 2 && run.chars().all(char::is_alphabetic);
    text.split(|c: char| c.is_ascii()).all(is_accent) && !text.contains("\\.")
}
