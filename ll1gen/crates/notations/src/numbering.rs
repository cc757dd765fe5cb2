//! The numbers that books and specifications put before their rules.

use crate::characters::run_length;

/// The length of `1.`, `1)`, `(1)`, `[1]`, `[4a]`, `2.1`, `r1:` or a bare `1` at the start of a line.
pub(crate) fn length(line: &str) -> Option<usize> {
    let bracket = [('(', ')'), ('[', ']')].into_iter().find(|(opener, _)| line.starts_with(*opener));
    let has_letter = line.starts_with(['r', 'R', 'p', 'P']);
    let start = usize::from(bracket.is_some() || has_letter);
    if !line[start..].starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let digits = start + run_length(&line[start..], |c| c.is_ascii_digit() || c == '.');
    if let Some((_, closer)) = bracket {
        let end = digits + run_length(&line[digits..], |c| c.is_ascii_alphabetic());
        return line[end..].starts_with(closer).then_some(end + 1);
    }
    match &line[digits..] {
        rest if rest.starts_with([')', ':']) => Some(digits + 1),
        rest => {
            (!has_letter && rest.starts_with(char::is_whitespace) || line[..digits].ends_with('.')).then_some(digits)
        }
    }
}

/// The length of a line without the `(1)` that ends it, if one does.
pub(crate) fn length_before_suffix(line: &str) -> Option<usize> {
    let (before, last) = line.rsplit_once(char::is_whitespace)?;
    (last.starts_with('(') && length(last) == Some(last.len())).then_some(before.trim_end().len())
}
