//! Joins the pieces that touch into words, between which a line may be broken.

use crate::skeleton::{Piece, Role};
use std::borrow::Cow;

pub(super) enum Word<'a> {
    Code(Code),
    /// It has a line to itself, or it ends one.
    Comment(&'a Piece),
}

pub(super) struct Code {
    pub text: String,
    /// Whether it is in a group, or among arguments.
    pub is_nested: bool,
    pub may_start_line: bool,
}

pub(super) fn starts_line(text: &str, piece: &Piece) -> bool {
    let before = &text[..piece.span.start as usize];
    let code_end = before.trim_end_matches(|c: char| c.is_whitespace() || c == '\u{feff}').len();
    code_end == 0 || before[code_end..].contains('\n')
}

pub(super) fn is_line_comment(text: &str, piece: &Piece) -> bool {
    piece.is_comment() && text[piece.span.range()].starts_with("//")
}

pub(super) fn words<'a>(text: &str, pieces: &'a [Piece]) -> Vec<Word<'a>> {
    let mut words = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let previous = index.checked_sub(1).map(|index| pieces[index].role);
        let spelling = spelling(text, piece);
        match words.last_mut() {
            // A block comment in the midst of a line keeps to the word before it.
            Some(Word::Code(code))
                if piece.is_comment() && !is_line_comment(text, piece) && !starts_line(text, piece) =>
            {
                code.text.extend([" ", &spelling]);
            }
            _ if piece.is_comment() => words.push(Word::Comment(piece)),
            Some(Word::Code(code)) if touches(previous, piece.role, &spelling) => code.text += &spelling,
            _ => words.push(Word::Code(Code {
                text: spelling.into_owned(),
                is_nested: piece.depth > 0,
                may_start_line: may_start_line(previous, piece),
            })),
        }
    }
    words
}

/// The pieces on one line, unless a comment or a piece of several lines is in the way.
pub(super) fn one_line(text: &str, pieces: &[Piece]) -> Option<String> {
    let code = |word: Word<'_>| match word {
        Word::Code(code) if !code.text.contains('\n') => Some(code.text),
        _ => None,
    };
    Some(words(text, pieces).into_iter().map(code).collect::<Option<Vec<_>>>()?.join(" "))
}

fn spelling<'a>(text: &'a str, piece: &Piece) -> Cow<'a, str> {
    let written = &text[piece.span.range()];
    let is_one_word = matches!(piece.role, Role::Directive | Role::Operator | Role::Keyword);
    // `pub(in path)` needs its space, and a comment needs its line end.
    if !is_one_word || written.contains('/') || written.split(|c: char| !c.is_alphabetic()).any(|word| word == "in") {
        return written.into();
    }
    written.split_whitespace().collect::<String>().into()
}

fn touches(previous: Option<Role>, role: Role, spelling: &str) -> bool {
    match (previous, role) {
        (Some(Role::Prefix | Role::Joiner), _) => true,
        // An empty alternative is left some room.
        (Some(Role::Bar), _) => false,
        (_, Role::Suffix | Role::Joiner | Role::Terminator) => true,
        // `%generics<…>`
        (Some(Role::Directive), Role::Rust) => spelling.starts_with('<'),
        _ => false,
    }
}

fn may_start_line(previous: Option<Role>, piece: &Piece) -> bool {
    let starts_term =
        matches!(piece.role, Role::Symbol | Role::Literal | Role::BindingName | Role::Prefix | Role::Keyword);
    match previous {
        None | Some(Role::Bar | Role::Directive | Role::Keyword | Role::Operator) => false,
        _ => starts_term || piece.role == Role::Operator && piece.depth > 0,
    }
}
