//! Which variables a pattern, a number or a condition speaks of.

use super::{Condition, Name, Number, Piece};

pub fn in_pattern(pattern: &[Piece]) -> Vec<Name> {
    let in_piece = |piece: &Piece| match piece {
        Piece::Symbol(_) => Vec::new(),
        Piece::Word(name) => vec![*name],
        Piece::Reverse(inner) | Piece::Row(inner, _) => in_pattern(inner),
        Piece::Power(inner, number) | Piece::At(inner, number) => {
            [in_pattern(inner), in_number(number)].concat()
        }
    };
    pattern.iter().flat_map(in_piece).collect()
}

pub fn in_number(number: &Number) -> Vec<Name> {
    match number {
        Number::Constant(_) => Vec::new(),
        Number::Variable(name) => vec![*name],
        Number::Apply(_, a, b) => [in_number(a), in_number(b)].concat(),
        Number::Length(word) | Number::Value(word, ..) => in_pattern(word),
        Number::Count(text, wanted) => [in_pattern(text), in_pattern(wanted)].concat(),
    }
}

pub fn in_condition(condition: &Condition) -> Vec<Name> {
    match condition {
        Condition::All(parts) | Condition::Any(parts) => {
            parts.iter().flat_map(in_condition).collect()
        }
        Condition::Not(inner) | Condition::ForSome(.., inner) => in_condition(inner),
        Condition::Compare(a, _, b) => [in_number(a), in_number(b)].concat(),
        Condition::Prime(number) | Condition::Square(number) => in_number(number),
        Condition::Words(_, a, b) => [in_pattern(a), in_pattern(b)].concat(),
        Condition::In(word, _) => in_pattern(word),
        Condition::Repeats(name, _, times) => [vec![*name], in_number(times)].concat(),
        Condition::Splits(word, split, inner) => {
            [in_pattern(word), in_pattern(&split.pattern), in_condition(inner)].concat()
        }
    }
}
