//! Names in the manner of `.g`, for those of other notations.

use std::collections::{HashMap, HashSet};

/// These mean something else in a `.g` file.
pub const RESERVED: [&str; 7] = ["_", "pub", "use", "sep0", "sep1", "sep_trailing", "error"];

const MARKS: &str = "!BANG \"QUOTE #HASH $DOLLAR %PERCENT &AMP 'APOSTROPHE (LPAREN )RPAREN *STAR +PLUS ,COMMA -MINUS \
    .DOT /SLASH :COLON ;SEMI <LT =EQ >GT ?QUESTION @AT [LBRACKET \\BACKSLASH ]RBRACKET ^CARET `BACKTICK {LBRACE |BAR \
    }RBRACE ~TILDE";

/// Texts that are in use.
#[derive(Default)]
pub struct Distinct {
    taken: HashSet<String>,
    /// By the text that was wanted: the last number put after it.
    numbers: HashMap<String, usize>,
}

impl Distinct {
    pub fn besides<S: Into<String>>(taken: impl IntoIterator<Item = S>) -> Self {
        Distinct { taken: taken.into_iter().map(Into::into).collect(), numbers: HashMap::new() }
    }

    /// Takes `wanted`, if it is free.
    pub fn take(&mut self, wanted: &str) -> bool {
        self.taken.insert(wanted.to_owned())
    }

    /// `wanted`, with `_` and a number after it if it is taken.
    pub fn claim(&mut self, wanted: &str) -> String {
        self.claim_with(wanted, "_")
    }

    pub(crate) fn claim_with(&mut self, wanted: &str, joint: &str) -> String {
        let mut text = wanted.to_owned();
        while !self.take(&text) {
            let number = self.numbers.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            text = format!("{wanted}{joint}{number}");
        }
        text
    }
}

/// `source_unit` for `SourceUnit`, `source unit` or `<source-unit>`, and `e_tail` for `E'`.
pub fn snake_case(name: &str) -> String {
    let characters: Vec<char> = name.replace(['\'', '′', '’'], " tail").chars().collect();
    let mut spaced = String::new();
    for (index, &character) in characters.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| characters[before]);
        let follows_word = before.is_some_and(|before| before.is_lowercase() || before.is_numeric());
        let ends_acronym =
            before.is_some_and(char::is_uppercase) && characters.get(index + 1).is_some_and(|next| next.is_lowercase());
        if character.is_uppercase() && (follows_word || ends_acronym) {
            spaced.push(' ');
        }
        spaced.extend(character.to_lowercase());
    }
    let words: Vec<&str> = spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    // `Type_` is a different rule from `Type`.
    let joined = words.join("_") + if name.ends_with('_') { "_" } else { "" };
    if joined.starts_with(char::is_alphabetic) { joined } else { format!("x{joined}") }
}

/// `STRING_LITERAL` for `string literal`, and `LT_EQ` for `<=`.
pub fn token_name(text: &str) -> String {
    if text.contains(char::is_alphanumeric) {
        return snake_case(&text.replace('\'', " ")).to_uppercase();
    }
    let words: Vec<&str> =
        text.chars().filter_map(|c| MARKS.split(' ').find_map(|mark| mark.strip_prefix(c))).collect();
    if words.is_empty() { "TOKEN".to_owned() } else { words.join("_") }
}

/// Names for the values of an alternative, which hide nothing that its action uses.
pub(crate) struct Variables(Distinct);

impl Variables {
    /// `code` is all that the names must differ from.
    pub fn unused_in(code: &str) -> Self {
        Variables(Distinct::besides(crate::rust::words(code)))
    }

    pub fn named(&mut self, wanted: &str) -> String {
        self.0.claim_with(wanted, "")
    }

    /// `e` for `Expr`, as the manual has it.
    pub fn for_symbol(&mut self, name: &str) -> String {
        let initial = name.chars().find(char::is_ascii_alphabetic).unwrap_or('t');
        self.named(&initial.to_ascii_lowercase().to_string())
    }
}
