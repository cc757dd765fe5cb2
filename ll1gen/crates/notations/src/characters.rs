//! Characters that come with text pasted from a page, a slide or a terminal.

use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::Span;

pub(crate) const COLOUR_CODE: &str = "the file holds a terminal's colour codes: save it as plain text";

/// `|`, and what typesetting makes of it. The last is its place in the Symbol font.
pub(crate) const BARS: [char; 9] = ['|', '∣', '│', '｜', 'ǀ', '¦', '❘', '⏐', '\u{f07c}'];

/// Each opening quote, and the one that closes it.
pub(crate) const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// Whether it may be part of a name. Combining accents belong to the letter before them.
pub(crate) fn is_letter(c: char) -> bool {
    c.is_alphanumeric() && !BARS.contains(&c) || c == '_' || ('\u{300}'..='\u{36f}').contains(&c)
}

/// How many bytes at the start of `text` pass the test.
pub(crate) fn run_length(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(test).len()
}

/// The name of a character that cannot be seen, or that looks like a plain space.
pub(crate) fn invisible_name(c: char) -> Option<&'static str> {
    Some(match c {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => "no-break space",
        '\u{ad}' => "soft hyphen",
        '\u{200b}' | '\u{2060}' => "zero-width space",
        '\u{200c}' | '\u{200d}' => "zero-width joiner",
        '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => "direction mark",
        '\u{2028}' | '\u{2029}' => "line separator",
        '\u{3000}' => "ideographic space",
        '\u{feff}' => "byte-order mark",
        _ if c.is_control() => "control character",
        _ if c.is_whitespace() => "typographic space",
        _ => return None,
    })
}

/// The error for a character that has no meaning at the offset `at`.
pub(crate) fn unexpected(found: char, at: usize) -> Diagnostic {
    let invisible = invisible_name(found);
    let message = match invisible {
        Some(name) => format!("unexpected {name}, U+{:04X}", u32::from(found)),
        None => format!("unexpected character {found:?}"),
    };
    let error = Diagnostic::error(Code::Syntax, message).at(Span::new(at, at + found.len_utf8()), "");
    match found {
        '\x1b' => error.help(COLOUR_CODE),
        '‘' | '’' | '“' | '”' => error.help("this is a curly quote: use a straight one"),
        _ if found.is_whitespace() => {
            error.help("text pasted from a web page often has these: replace each with a plain space")
        }
        _ if invisible.is_some() => error.help("it is invisible: delete it"),
        _ => error,
    }
}
