//! Finds the names in an action that may be variables, by its tokens alone.
//!
//! A `let` that shadows a binding counts as the same variable. Renaming both together changes no meaning.

use super::Usage;
use crate::skeleton::lexemes::{self, Lexeme};
use ll1gen_base::rust_tokens::Kind;
use ll1gen_base::source::Span;

/// What is known inside one pair of brackets.
#[derive(Default)]
struct Brackets {
    /// Whether they hold the fields of a struct, in an expression or in a pattern.
    holds_fields: bool,
    /// If they are those of a macro that formats: how many more commas come before the format string.
    commas_to_format: Option<usize>,
    /// After `if`, `match` and their like, the next brace opens a block whatever stands before it.
    awaits_block: bool,
    /// Except in the pattern of `if let` or `for`.
    is_in_pattern: bool,
}

pub(in crate::ide) fn in_action(text: &str, action: Span) -> Vec<(Span, Usage)> {
    let code = Code { text, tokens: lexemes::within(text, action) };
    let mut found = Vec::new();
    let mut outer = Vec::new();
    let mut brackets = Brackets::default();
    for (at, token) in code.tokens.iter().enumerate() {
        match (token.kind, code.text(at, 0)) {
            (Kind::Open(opener, _), _) => {
                let may_be_struct =
                    opener == '{' && (brackets.is_in_pattern || !std::mem::take(&mut brackets.awaits_block));
                let inner = Brackets {
                    holds_fields: may_be_struct && code.follows_type(at),
                    commas_to_format: format_position(code.text(at, -2)).filter(|_| code.text(at, -1) == "!"),
                    ..Brackets::default()
                };
                outer.push(std::mem::replace(&mut brackets, inner));
            }
            (Kind::Close(_), _) => brackets = outer.pop().unwrap_or_default(),
            (_, "if" | "while" | "match" | "fn" | "impl") => brackets.awaits_block = true,
            (_, "-") if code.text(at, 1) == ">" => brackets.awaits_block = true,
            (_, "let") => brackets.is_in_pattern = true,
            (_, "for") => {
                brackets.awaits_block = true;
                brackets.is_in_pattern = true;
            }
            // The end of a match arm's guard.
            (_, "=") if code.text(at, 1) == ">" => brackets.awaits_block = false,
            (_, "=" | "in") => brackets.is_in_pattern = false,
            (_, ";") => brackets = Brackets::default(),
            (_, ",") => brackets.commas_to_format = brackets.commas_to_format.and_then(|commas| commas.checked_sub(1)),
            (Kind::String | Kind::RawString, _) if brackets.commas_to_format == Some(0) => {
                found.extend(captured_names(text, token.span).into_iter().map(|span| (span, Usage::Quoted)));
            }
            (Kind::Identifier, _) => {
                found.extend(code.usage(at, brackets.holds_fields).map(|usage| (token.span, usage)))
            }
            _ => {}
        }
    }
    found
}

struct Code<'a> {
    text: &'a str,
    tokens: Vec<Lexeme>,
}

impl Code<'_> {
    /// The token so many after the one `at`, or nothing past either end.
    fn text(&self, at: usize, distance: isize) -> &str {
        let token = at.checked_add_signed(distance).and_then(|at| self.tokens.get(at));
        token.map_or("", |token| &self.text[token.span.range()])
    }

    /// By custom, a type's name starts with a capital. After `::<…>` there can only be a type.
    fn follows_type(&self, at: usize) -> bool {
        let before = self.text(at, -1);
        before.starts_with(char::is_uppercase) || before == ">" && self.text(at, -2) != "="
    }

    /// `None` for a field, a method, a macro or a part of a path.
    fn usage(&self, at: usize, among_fields: bool) -> Option<Usage> {
        let pair = |distance: isize| [self.text(at, distance), self.text(at, distance + 1)];
        let is_member = self.text(at, -1) == "." && self.text(at, -2) != ".";
        let is_in_path = pair(-2) == [":", ":"] || pair(1) == [":", ":"];
        let is_macro = self.text(at, 1) == "!" && self.text(at, 2) != "=";
        if is_member || is_in_path || is_macro {
            return None;
        }
        let modifiers = (1..).take_while(|&back| matches!(self.text(at, -back), "mut" | "ref")).count();
        let first = at - modifiers;
        match self.text(at, 1) {
            _ if !among_fields || !matches!(self.text(first, -1), "{" | ",") => Some(Usage::Plain),
            ":" => None,
            "," | "}" => Some(Usage::Shorthand(self.tokens[first].span.start)),
            _ => Some(Usage::Plain),
        }
    }
}

/// Which argument of a well-known macro is its format string.
fn format_position(name: &str) -> Option<usize> {
    match name.trim_start_matches("debug_") {
        "format" | "format_args" | "print" | "println" | "eprint" | "eprintln" | "panic" | "todo" | "unreachable"
        | "unimplemented" | "anyhow" | "bail" | "eyre" | "error" | "warn" | "info" | "debug" | "trace" => Some(0),
        "write" | "writeln" | "assert" | "ensure" => Some(1),
        "assert_eq" | "assert_ne" => Some(2),
        _ => None,
    }
}

/// The `name` of each `{name}` and `{:name$}` in a format string.
fn captured_names(text: &str, literal: Span) -> Vec<Span> {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let end = literal.end as usize;
    let mut names = Vec::new();
    let mut at = literal.start as usize;
    while let Some(open) = text[at..end].find('{').map(|distance| at + distance) {
        at = open + 1;
        if text[at..end].starts_with('{') {
            at += 1;
            continue;
        }
        let inside = text[at..end].split(['{', '}']).next().unwrap_or_default();
        if text[..open].ends_with("\\u") {
            continue;
        }
        names.push(Span::new(at, at + inside.find(|c| !is_in_name(c)).unwrap_or(inside.len())));
        for (dollar, _) in inside.match_indices('$') {
            let name = inside[..dollar].rsplit(|c| !is_in_name(c)).next().unwrap_or_default();
            // A `0` before a width asks for zeros.
            names.push(Span::new(at + dollar - name.trim_start_matches('0').len(), at + dollar));
        }
    }
    names
}
