//! The tokens that are still to be read, and the arguments among them.

use super::tokens::{self, TexToken, TokenKind};

/// An optional argument is no longer than this, so a `[` without a partner costs little.
const LONGEST_OPTION: usize = 400;

/// Each token may be read this many times on average, beside a fixed allowance.
const READINGS: usize = 8;
const ALLOWANCE: usize = 200_000;
const ALLOWANCE_OF_A_LINE: usize = 10_000;

pub struct Stream {
    /// The next token is the last.
    pending: Vec<TexToken>,
    /// The token that was read last.
    pub place: TexToken,
    steps_left: usize,
}

impl Stream {
    pub fn new() -> Self {
        let place = TexToken { kind: TokenKind::Newline, line: 1, file: 0, generation: 0 };
        Self { pending: Vec::new(), place, steps_left: ALLOWANCE }
    }

    pub fn of_line(text: &str) -> Self {
        let mut stream = Self { steps_left: ALLOWANCE_OF_A_LINE, ..Self::new() };
        let pieces = tokens::pieces(text).map(|(_, piece)| stream.made(TokenKind::of(piece)));
        stream.put_new(pieces.collect());
        stream
    }

    /// Puts a file's text next.
    pub fn open(&mut self, text: &str, file: u16, line: u32) {
        self.put_new(tokens::scan(text, file, line));
    }

    /// Puts tokens next, and allows the steps that they need.
    fn put_new(&mut self, tokens: Vec<TexToken>) {
        self.steps_left += (READINGS + 1) * tokens.len();
        self.put_back(tokens);
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps_left == 0
    }

    pub fn put_back(&mut self, tokens: Vec<TexToken>) {
        self.steps_left = self.steps_left.saturating_sub(tokens.len());
        self.pending.extend(tokens.into_iter().rev());
    }

    /// The token as the command that was read last makes it.
    pub fn made(&self, kind: TokenKind) -> TexToken {
        TexToken { kind, generation: self.place.generation.saturating_add(1), ..self.place }
    }

    /// Puts next a piece of source that stands for the command that was read last.
    pub fn put_source(&mut self, text: &str) {
        let made = tokens::scan(text, 0, 0).into_iter().map(|token| self.made(token.kind));
        self.put_back(made.collect());
    }

    fn pop(&mut self) -> Option<TexToken> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        self.pending.pop()
    }

    pub fn next(&mut self) -> Option<TokenKind> {
        self.place = self.pop()?;
        Some(self.place.kind.clone())
    }

    /// What comes next after spaces, and how many of those there are.
    fn after_spaces(&self) -> Option<(usize, &TexToken)> {
        self.pending.iter().rev().take(8).enumerate().find(|(_, token)| !token.is_space())
    }

    pub fn very_next(&self) -> Option<&TokenKind> {
        self.pending.last().map(|token| &token.kind)
    }

    pub fn peek(&self) -> Option<&TokenKind> {
        self.after_spaces().map(|(_, token)| &token.kind)
    }

    pub fn skip_spaces(&mut self) {
        let spaces = self.after_spaces().map_or(0, |(count, _)| count);
        self.pending.truncate(self.pending.len() - spaces);
    }

    pub fn skip_spaces_before_group(&mut self) {
        if self.peek() == Some(&TokenKind::Open) {
            self.skip_spaces();
        }
    }

    /// Takes this text if it is the very next.
    pub fn take(&mut self, text: &str) -> bool {
        let mut next = self.pending.iter().rev().map(|token| &token.kind);
        let is_next =
            tokens::pieces(text).all(|(_, piece)| next.next() == Some(&TokenKind::of(piece)));
        if is_next {
            self.pending.truncate(next.len());
        }
        is_next
    }

    /// The characters that come next and that `wanted` passes.
    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let mut text = String::new();
        while let Some(&TokenKind::Char(c)) = self.very_next()
            && wanted(c)
        {
            text.push(c);
            self.pending.pop();
        }
        text
    }

    /// The tokens before the first one outside braces that `ends` passes, which is dropped.
    pub fn until(&mut self, ends: impl Fn(&TexToken) -> bool) -> Vec<TexToken> {
        let (mut tokens, mut depth) = (Vec::new(), 0usize);
        while let Some(token) = self.pop() {
            match token.kind {
                _ if depth == 0 && ends(&token) => break,
                TokenKind::Open => depth += 1,
                TokenKind::Close => depth = depth.saturating_sub(1),
                _ => {}
            }
            tokens.push(token);
        }
        tokens
    }

    /// A group without its braces, or else one token.
    pub fn argument(&mut self) -> Vec<TexToken> {
        self.skip_spaces();
        match self.very_next() {
            Some(TokenKind::Open) => {
                self.pending.pop();
                self.until(|token| token.kind == TokenKind::Close)
            }
            Some(TokenKind::Close) | None => Vec::new(),
            Some(_) => self.pop().into_iter().collect(),
        }
    }

    pub fn argument_text(&mut self) -> String {
        tokens::source(&self.argument()).trim().to_owned()
    }

    /// What stands in square brackets next, on the same line.
    pub fn option(&mut self) -> Option<Vec<TexToken>> {
        let (_, first) = self.after_spaces()?;
        let closes = |token: &TexToken| token.kind == TokenKind::Char(']');
        if first.kind != TokenKind::Char('[')
            || self.very_next() == Some(&TokenKind::Newline)
            || !self.pending.iter().rev().take(LONGEST_OPTION).any(closes)
        {
            return None;
        }
        self.skip_spaces();
        self.pending.pop();
        Some(self.until(closes))
    }

    pub fn option_text(&mut self) -> Option<String> {
        self.option().map(|tokens| tokens::source(&tokens).trim().to_owned())
    }

    /// Like [`Self::skip_arguments`], but a command without arguments has no star or option either.
    pub fn skip_settings(&mut self, count: usize) {
        if count > 0 {
            self.skip_arguments(count);
        }
    }

    /// Drops a command's star, its options and this many arguments.
    pub fn skip_arguments(&mut self, count: usize) {
        self.take("*");
        self.option();
        for _ in 0..count {
            self.argument();
        }
    }
}
