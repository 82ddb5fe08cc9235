//! Matches one folder name against a glob, including extglobs such as `+(a|b)`.
//!
//! The glob crates for Rust do not support extglobs, and the package managers do.

use std::iter::Peekable;
use std::str::Chars;

use crate::manager::Globbing;

/// Each level of nesting can multiply the cost of a match by the length of the name.
const MAX_NESTING: usize = 2;

pub(super) struct NameGlob {
    tokens: Vec<Token>,
    prefix: String,
    is_case_sensitive: bool,
}

enum Token {
    Literal(char),
    /// `?`
    AnyCharacter,
    /// `*`
    AnyText,
    /// `[a-c]`
    Class {
        ranges: Vec<(char, char)>,
        is_negated: bool,
    },
    Group {
        repeat: Repeat,
        alternatives: Vec<Vec<Token>>,
    },
}

/// How often the alternatives of a group match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Repeat {
    /// `@(…)`
    Once,
    /// `?(…)`
    AtMostOnce,
    /// `+(…)`
    AtLeastOnce,
    /// `*(…)`
    AnyNumber,
    /// `!(…)`
    Never,
}

/// For each position in a name, whether the tokens so far can end there.
type Ends = Vec<bool>;

impl NameGlob {
    /// `None` if the text has no wildcard, or is not a valid glob. It is then a plain name.
    pub fn parse(text: &str, globbing: Globbing) -> Option<Self> {
        let is_case_sensitive = globbing.is_case_sensitive;
        let text = if is_case_sensitive { text.to_owned() } else { text.to_lowercase() };
        let mut parser = GlobParser { characters: text.chars().peekable(), globbing };
        let tokens = parser.sequence(0)?;
        let mut prefix = String::new();
        for token in &tokens {
            let Token::Literal(character) = token else {
                return Some(Self { tokens, prefix, is_case_sensitive });
            };
            prefix.push(*character);
        }
        None
    }

    pub fn matches(&self, name: &str) -> bool {
        let name: Vec<char> = if self.is_case_sensitive {
            name.chars().collect()
        } else {
            name.to_lowercase().chars().collect()
        };
        advance_all(&self.tokens, &name, only(0, &name))[name.len()]
    }

    pub fn prefix(&self) -> &str {
        if self.is_case_sensitive { &self.prefix } else { "" }
    }

    pub fn starts_with_dot(&self) -> bool {
        self.prefix.starts_with('.')
    }
}

struct GlobParser<'t> {
    characters: Peekable<Chars<'t>>,
    globbing: Globbing,
}

impl GlobParser<'_> {
    /// Reads to the end of the text, or inside a group up to the next `|` or `)`.
    fn sequence(&mut self, depth: usize) -> Option<Vec<Token>> {
        let mut tokens = Vec::new();
        while let Some(next) = self.characters.next_if(|&c| depth == 0 || !matches!(c, '|' | ')')) {
            let token = match self.group_opened_by(next) {
                Some(repeat) => self.group(repeat, depth + 1)?,
                None if !self.globbing.wildcards.contains(&next) => Token::Literal(next),
                None if next == '*' => Token::AnyText,
                None if next == '?' => Token::AnyCharacter,
                None => self.class()?,
            };
            tokens.push(token);
        }
        Some(tokens)
    }

    /// Consumes the opening parenthesis if `character` starts a group.
    fn group_opened_by(&mut self, character: char) -> Option<Repeat> {
        let repeat = match character {
            _ if !self.globbing.has_extglobs => return None,
            '(' if self.globbing.has_bare_groups => return Some(Repeat::Once),
            '@' => Repeat::Once,
            '?' => Repeat::AtMostOnce,
            '+' => Repeat::AtLeastOnce,
            '*' => Repeat::AnyNumber,
            '!' => Repeat::Never,
            _ => return None,
        };
        self.characters.next_if_eq(&'(').map(|_| repeat)
    }

    fn group(&mut self, repeat: Repeat, depth: usize) -> Option<Token> {
        if depth > MAX_NESTING {
            return None;
        }
        let mut alternatives = vec![self.sequence(depth)?];
        while self.characters.next()? == '|' {
            alternatives.push(self.sequence(depth)?);
        }
        Some(Token::Group { repeat, alternatives })
    }

    fn class(&mut self) -> Option<Token> {
        let is_negated = self.characters.next_if(|&c| matches!(c, '!' | '^')).is_some();
        // The first character is part of the class, even if it is `]`.
        let mut members = vec![self.characters.next()?];
        while let Some(member) = self.characters.next_if(|&c| c != ']') {
            members.push(member);
        }
        self.characters.next()?;
        let mut ranges = Vec::new();
        let mut rest = members.as_slice();
        loop {
            rest = match rest {
                [] => return Some(Token::Class { ranges, is_negated }),
                [low, '-', high, after @ ..] => {
                    ranges.push((*low, *high));
                    after
                }
                [single, after @ ..] => {
                    ranges.push((*single, *single));
                    after
                }
            };
        }
    }
}

fn only(position: usize, name: &[char]) -> Ends {
    (0..=name.len()).map(|other| other == position).collect()
}

fn advance_all(tokens: &[Token], name: &[char], mut ends: Ends) -> Ends {
    for token in tokens {
        if !ends.contains(&true) {
            break;
        }
        ends = advance(token, name, &ends);
    }
    ends
}

fn advance(token: &Token, name: &[char], starts: &Ends) -> Ends {
    if let Token::Group { repeat, alternatives } = token {
        return advance_group(*repeat, alternatives, name, starts);
    }
    let mut ends = vec![false; starts.len()];
    for start in (0..starts.len()).filter(|&start| starts[start]) {
        if matches!(token, Token::AnyText) {
            ends[start..].fill(true);
            break;
        }
        if name.get(start).is_some_and(|&character| accepts(token, character)) {
            ends[start + 1] = true;
        }
    }
    ends
}

fn accepts(token: &Token, character: char) -> bool {
    match token {
        Token::Literal(literal) => *literal == character,
        Token::Class { ranges, is_negated } => {
            ranges.iter().any(|&(low, high)| (low..=high).contains(&character)) != *is_negated
        }
        _ => true,
    }
}

fn advance_group(repeat: Repeat, group: &[Vec<Token>], name: &[char], starts: &Ends) -> Ends {
    let mut ends = vec![false; starts.len()];
    if repeat == Repeat::Never {
        for start in (0..starts.len()).filter(|&start| starts[start]) {
            let matched = advance_any(group, name, &only(start, name));
            for end in start..ends.len() {
                ends[end] |= !matched[end];
            }
        }
        return ends;
    }
    if matches!(repeat, Repeat::AtMostOnce | Repeat::AnyNumber) {
        ends.clone_from(starts);
    }
    let mut frontier = starts.clone();
    loop {
        frontier = advance_any(group, name, &frontier);
        for (end, is_new) in ends.iter_mut().zip(&mut frontier) {
            *is_new &= !*end;
            *end |= *is_new;
        }
        if matches!(repeat, Repeat::Once | Repeat::AtMostOnce) || !frontier.contains(&true) {
            return ends;
        }
    }
}

fn advance_any(alternatives: &[Vec<Token>], name: &[char], starts: &Ends) -> Ends {
    let mut ends = vec![false; starts.len()];
    for alternative in alternatives {
        for (end, is_reached) in ends.iter_mut().zip(advance_all(alternative, name, starts.clone()))
        {
            *end |= is_reached;
        }
    }
    ends
}
