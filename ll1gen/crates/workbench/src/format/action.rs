//! Moves the lines of an action left or right, all by the same amount.

use super::INDENT;
use crate::skeleton::lexemes::{self, indent_of};

/// An action of several lines, for an alternative whose bar is at `column`.
pub(super) fn indented(code: &str, column: usize) -> String {
    let lines = lines_between_tokens(code);
    let Some((first, rest)) = lines.split_first() else { return String::new() };
    let (closing, body) = match rest.split_last() {
        Some((last, body)) if without_indent(last).starts_with('}') => (Some(last), body),
        _ => (None, rest),
    };
    let is_blank = |line: &str| without_indent(line).is_empty();
    let least = body.iter().filter(|line| !is_blank(line)).map(|line| indent_of(line)).min().unwrap_or(0);
    let mut text = first.to_string();
    let mut add = |line: &str, indent: usize| text.extend(["\n", &" ".repeat(indent), without_indent(line)]);
    for line in body {
        add(line, if is_blank(line) { 0 } else { column + INDENT + indent_of(line) - least });
    }
    closing.into_iter().for_each(|line| add(line, column));
    text
}

fn without_indent(line: &str) -> &str {
    line.trim_start_matches([' ', '\t'])
}

/// A line end inside a string or a comment does not count, so what follows it stays where it is.
fn lines_between_tokens(code: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    let mut line_start = 0;
    let mut gap_start = 0;
    for lexeme in lexemes::split(code).all {
        for (at, _) in code[gap_start..lexeme.span.start as usize].match_indices('\n') {
            lines.push(&code[line_start..gap_start + at]);
            line_start = gap_start + at + 1;
        }
        gap_start = lexeme.span.end as usize;
    }
    lines.push(&code[line_start..]);
    lines
}
