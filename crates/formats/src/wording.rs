//! The pieces that messages are made of: quoted text, lists and counts.

/// Text on one line, with control and direction characters replaced by a visible mark.
pub fn printable(text: &str) -> String {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return text.to_owned();
    }
    let hidden = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace('\t', " ").replace(hidden, "\u{fffd}")
}

/// Printable text of at most about `most` characters, cut in the middle.
pub fn shortened(text: &str, most: usize) -> String {
    let count = text.chars().count();
    if count <= most {
        return printable(text);
    }
    let head: String = text.chars().take(most * 2 / 3).collect();
    let tail: String = text.chars().skip(count - most / 3).collect();
    printable(&format!("{head}…{tail}"))
}

/// Someone else's text inside a message. It holds no backtick, so reports can find its end.
pub fn code(text: &str) -> String {
    let text = if text.is_empty() { " ".to_owned() } else { shortened(text, 150) };
    ["`", &if text.contains('`') { text.replace('`', "ˋ") } else { text }, "`"].concat()
}

/// "a", "a and b", "a, b and c"; a long list ends with the number left out.
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > 9 {
        let more = items.split_off(8).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => items.concat(),
    }
}

/// The items with a separator between them.
pub fn joined(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    items.into_iter().collect::<Vec<_>>().join(separator)
}

/// "1 state", "2 states".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Paths are written with `/` on every system, which all of them accept.
pub trait ShownPath {
    fn shown(&self) -> String;
}

impl ShownPath for std::path::Path {
    fn shown(&self) -> String {
        self.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
    }
}
