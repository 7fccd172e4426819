//! LaTeX that stands in a line of text.

pub mod symbols;

use theory::alphabet::Alphabet;

use super::keywords::is_among;

/// Commands that only space out or size what follows.
const SPACING: [(&str, &str); 2] = [
    ("quad qquad", " "),
    ("left right big Big bigl bigr tt rm bf it small footnotesize scriptsize tiny", ""),
];

/// Commands whose argument is kept as it is.
const WRAPPERS: &str =
    "text texttt textbf textit textrm textsf mathtt mathrm mathbf mathit mathsf mbox ensuremath";

fn meaning(command: &str) -> Option<&'static str> {
    let spacing = SPACING.iter().find(|(names, _)| is_among(names, command));
    spacing.map(|&(_, plain)| plain).or_else(|| symbols::of_latex(command))
}

fn command_at(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())]
}

pub fn has_latex(line: &str, alphabet: &Alphabet) -> bool {
    let known = |name: &str| {
        (is_among(WRAPPERS, name) || meaning(name).is_some()) && alphabet.split(name).is_none()
    };
    let in_dollars =
        line.len() > 2 && line.starts_with('$') && line.ends_with('$') && !alphabet.declares("$");
    in_dollars
        || line.contains("_{")
        || line.split('\\').skip(1).any(|after| known(command_at(after)))
}

/// LaTeX as plain text. A command that is not known stays, for the reader to complain about.
pub fn plain_latex(text: &str) -> String {
    let mut plain = String::new();
    // For each open brace, whether its partner is kept.
    let mut braces = Vec::new();
    let has_maths = text.starts_with('$') || text.contains("$\\") || text.contains("}$");
    let mut rest = text.trim_end_matches("\\\\");
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '$' if has_maths => {}
            '&' if text.contains("\\to")
                || text.contains("arrow")
                || text.contains("\\mid")
                || text.contains("\\delta") => {}
            '_' if rest.starts_with('{') => {
                braces.push(false);
                rest = &rest[1..];
            }
            '_' if plain.ends_with(char::is_alphanumeric)
                && rest.starts_with(char::is_alphanumeric) => {}
            '{' => {
                braces.push(true);
                plain.push(c);
            }
            '}' if braces.pop() == Some(false) => {}
            '\\' => {
                let name = command_at(rest);
                let next = rest.chars().next().unwrap_or(' ');
                let taken =
                    if name.is_empty() { rest.len().min(next.len_utf8()) } else { name.len() };
                let (written, after) = rest.split_at(taken);
                rest = after;
                match meaning(name) {
                    Some(sign) => plain.push_str(&sign.replace('⇒', "=>")),
                    None if is_among(WRAPPERS, name) && rest.starts_with('{') => {
                        braces.push(false);
                        rest = &rest[1..];
                    }
                    None if "{}#$_%&".contains(next) => plain.push(next),
                    None if ",;:! ".contains(next) => plain.push(' '),
                    None => plain.extend(["\\", written]),
                }
            }
            _ => plain.push(c),
        }
    }
    plain
}
