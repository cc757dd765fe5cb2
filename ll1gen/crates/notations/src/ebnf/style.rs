//! How a file writes its rules, so that new ones can look the same.

use super::words::{Kind, Word};

#[derive(Clone, Default)]
pub struct Style {
    definer: String,
    /// With the space before it, if there is one.
    terminator: String,
    has_commas: bool,
}

impl Style {
    pub(super) fn of(text: &str, words: &[Word]) -> Self {
        let first = |kind: Kind| words.iter().find(|word| word.kind == kind).map(|word| &text[word.span.range()]);
        Style {
            definer: first(Kind::Definer).unwrap_or("::=").to_owned(),
            terminator: first(Kind::Terminator).map_or(String::new(), |mark| format!(" {mark}")),
            has_commas: first(Kind::Comma).is_some(),
        }
    }

    pub fn rule(&self, name: &str, alternatives: &[String]) -> String {
        let indent = " ".repeat(name.chars().count() + self.definer.chars().count());
        format!("{name} {} {}{}", self.definer, alternatives.join(&format!("\n{indent}| ")), self.terminator)
    }

    pub fn sequence(&self, symbols: &[String]) -> String {
        if symbols.is_empty() { "\"\"".to_owned() } else { symbols.join(if self.has_commas { ", " } else { " " }) }
    }

    /// A token of one character.
    pub fn token(text: &str) -> String {
        match text.chars().next().unwrap_or_default() {
            '"' => "'\"'".to_owned(),
            plain if plain.is_ascii_graphic() && plain != '\\' => format!("\"{plain}\""),
            other => format!("#x{:X}", u32::from(other)),
        }
    }
}
