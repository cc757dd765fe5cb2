//! Lays out a rule: on one line, or with a line for each alternative and the actions in a column.

use super::page::{GAP, Page};
use super::{INDENT, action, words};
use crate::skeleton::{Item, Piece, Role};
use unicode_width::UnicodeWidthStr;

/// Several alternatives share a line only if none has an action, and the line is no longer than this.
const LONGEST_CHOICE: usize = 100;

/// The column of actions is a multiple of the indent, and no further right than this.
const LAST_ACTION_COLUMN: usize = 56;

/// A rule's head, or an alternative with its bar.
struct Part<'a> {
    symbols: &'a [Piece],
    action: Option<&'a str>,
    /// The comments after both.
    comments: &'a [Piece],
}

impl<'a> Part<'a> {
    fn new(text: &'a str, pieces: &'a [Piece]) -> Self {
        let end = pieces.iter().rposition(|piece| !piece.is_comment()).map_or(0, |last| last + 1);
        let (code, comments) = pieces.split_at(end);
        match code.split_last() {
            Some((last, symbols)) if last.role == Role::Action => {
                Part { symbols, action: Some(&text[last.span.range()]), comments }
            }
            _ => Part { symbols: code, action: None, comments },
        }
    }
}

pub(super) fn write(page: &mut Page<'_>, rule: &Item) {
    let parts: Vec<Part<'_>> = rule.parts().map(|pieces| Part::new(page.text, pieces)).collect();
    if !write_compactly(page, rule, &parts) {
        write_in_lines(page, rule, &parts);
    }
}

/// `%code { … }` is laid out as a rule's one action is.
pub(super) fn write_code(page: &mut Page<'_>, item: &Item) {
    let part = Part::new(page.text, &item.pieces);
    page.start_line(0);
    page.fill(part.symbols, INDENT);
    match page.is_closed() {
        true => page.start_line(0),
        false => page.push(" "),
    }
    page.push(&action::indented(part.action.unwrap_or_default(), page.margin));
}

/// Returns false, with nothing written, if the rule needs a line for each alternative.
fn write_compactly(page: &mut Page<'_>, rule: &Item, parts: &[Part<'_>]) -> bool {
    let has_comments = rule.pieces.iter().any(Piece::is_comment);
    let is_choice = parts.len() > 2;
    let action = parts.iter().find_map(|part| part.action);
    if has_comments || is_choice && action.is_some() {
        return false;
    }
    let symbols = &rule.pieces[..rule.pieces.len() - if action.is_some() { 2 } else { 0 }];
    let Some(mut line) = words::one_line(page.text, symbols) else { return false };
    match action {
        Some(code) if code.contains('\n') => line += &format!(" {};", action::indented(code, page.margin)),
        Some(code) => line += &format!("{}{code};", " ".repeat(GAP)),
        None => {}
    }
    let width = line.lines().next().map_or(0, str::width);
    if !page.fits(width) || is_choice && width > LONGEST_CHOICE {
        return false;
    }
    page.start_line(0);
    page.push(&line);
    true
}

fn write_in_lines(page: &mut Page<'_>, rule: &Item, parts: &[Part<'_>]) {
    let is_choice = parts.len() > 2;
    let column = action_column(page.text, &parts[1..]).filter(|_| is_choice);
    let terminator = &rule.pieces[rule.pieces.len() - 1];
    for (index, part) in parts.iter().enumerate() {
        if index > 1 && page.follows_blank_line(&part.symbols[0]) {
            page.blank_line();
        }
        page.start_line(if index == 0 { 0 } else { INDENT });
        page.fill(part.symbols, 2 * INDENT);
        if let Some(code) = part.action {
            write_action(page, code, column);
        }
        let next = parts.get(index + 1).map_or(terminator, |next| &next.symbols[0]);
        write_comments(page, part.comments, next);
    }
    if is_choice || !parts[parts.len() - 1].comments.is_empty() {
        page.start_line(INDENT);
    }
    page.push(";");
}

fn action_column(text: &str, alternatives: &[Part<'_>]) -> Option<usize> {
    let aligned = alternatives.iter().filter(|part| part.action.is_some_and(|code| !code.contains('\n')));
    let widths = aligned.filter_map(|part| words::one_line(text, part.symbols)).map(|line| line.width());
    let columns = widths.map(|width| (INDENT + width + GAP).next_multiple_of(INDENT));
    columns.filter(|&column| column <= LAST_ACTION_COLUMN).max()
}

fn write_action(page: &mut Page<'_>, code: &str, column: Option<usize>) {
    if code.contains('\n') {
        match page.is_closed() {
            true => page.start_line(INDENT),
            false => page.push(" "),
        }
        return page.push(&action::indented(code, page.margin + INDENT));
    }
    let nearest = page.column() + GAP;
    match column {
        _ if page.is_closed() => page.start_line(column.unwrap_or(2 * INDENT)),
        Some(column) if nearest <= column => page.pad(column - page.column()),
        _ if page.fits(nearest + code.width()) => page.pad(GAP),
        _ => page.start_line(column.unwrap_or(2 * INDENT)),
    }
    page.push(code);
}

/// A comment that was indented further than the bar after it is about the alternative before, and stays further in.
fn write_comments(page: &mut Page<'_>, comments: &[Piece], next: &Piece) {
    let text = page.text;
    let indent_of = |piece: &Piece| {
        let before = &text[..piece.span.start as usize];
        words::starts_line(text, piece).then(|| before.len() - before.trim_end_matches([' ', '\t']).len())
    };
    for comment in comments {
        if page.follows_blank_line(comment) {
            page.blank_line();
        }
        let is_further_in = indent_of(comment).zip(indent_of(next)).is_some_and(|(own, next)| own > next);
        page.comment(comment, if is_further_in { 2 * INDENT } else { INDENT });
    }
}
