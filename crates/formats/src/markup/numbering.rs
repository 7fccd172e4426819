//! The ways in which a renderer writes the number of an item.

const ROMAN: [(u32, &str); 7] =
    [(50, "l"), (40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i")];

/// `count` in the style of `sample`, which is how one is written: `1`, `a`, `A`, `i` or `I`.
pub fn styled(count: u32, sample: char) -> String {
    match (sample, count) {
        ('a' | 'A', 1..=26) => char::from(sample as u8 + count as u8 - 1).to_string(),
        ('i', 1..=89) => roman(count),
        ('I', 1..=89) => roman(count).to_uppercase(),
        _ => count.to_string(),
    }
}

fn roman(mut count: u32) -> String {
    let mut text = String::new();
    for (value, letters) in ROMAN {
        text.push_str(&letters.repeat((count / value) as usize));
        count %= value;
    }
    text
}

/// Where a pattern such as `(a)` or `Task 1.` has a sample that is a word of its own.
pub fn samples(pattern: &str) -> impl Iterator<Item = (usize, char)> {
    pattern.char_indices().filter(|&(at, c)| {
        "1aAiI".contains(c)
            && (c == '1' || !pattern[..at].ends_with(char::is_alphabetic))
            && !pattern[at + 1..].starts_with(char::is_alphabetic)
    })
}
