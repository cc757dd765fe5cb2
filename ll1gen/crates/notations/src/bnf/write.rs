//! Writes the notation of textbooks, so that it reads back the same.

use super::{EMPTY, EMPTY_ALONE, END_MARKERS};
use crate::characters::{QUOTES, is_letter};

const LINE_WIDTH: usize = 100;

/// A token as it stands in a rule: in quotes, if it might be taken for anything else.
pub fn token(text: &str, is_rule: impl Fn(&str) -> bool) -> String {
    // A word that holds the name of a one-letter rule could be read as symbols run together.
    let holds_rule = is_rule(text) || text.chars().any(|c| is_rule(c.encode_utf8(&mut [0; 4])));
    let is_word = text.chars().all(is_letter) && !holds_rule;
    let is_single = text.len() == 1 && "()[]{},;/\\".contains(text);
    let is_operator = text.chars().all(|c| "+-*=<>!&%^~:.?@#".contains(c));
    let has_meaning = [&EMPTY[..], &EMPTY_ALONE, &END_MARKERS].iter().any(|marks| marks.contains(&text));
    if (is_word || is_single || is_operator) && !has_meaning {
        return text.to_owned();
    }
    let quotes = QUOTES.into_iter().find(|(_, closer)| !text.contains(*closer));
    let (opener, closer) = quotes.unwrap_or(('"', '"'));
    format!("{opener}{text}{closer}")
}

/// `A -> x B | ε`, over several lines if it is long.
pub fn rule(name: &str, alternatives: &[String]) -> String {
    let mut text = format!("{name} ->");
    let mut width = text.chars().count();
    let indent = width - 1;
    for (index, alternative) in alternatives.iter().enumerate() {
        let length = alternative.chars().count();
        if index > 0 && width + 3 + length > LINE_WIDTH {
            text += &format!("\n{:1$}", "", indent - 1);
            width = indent - 1;
        }
        let separator = if index == 0 { " " } else { " | " };
        text = text + separator + alternative;
        width += separator.len() + length;
    }
    text
}
