//! Finds each `grammar!` in a Rust file, and makes it a source with the file's own lines and columns.

use crate::skeleton::lexemes::{self, Lexeme};
use crate::skeleton::{self, Role};
use ll1gen_base::rust_tokens::Kind;
use ll1gen_base::source::{Notation, Source, Span};

pub struct Inline {
    /// What is between the macro's brackets. If they are not closed, the first is included, to be reported.
    pub body: Span,
    /// The indent of the line on which the macro starts.
    pub margin: usize,
}

pub fn is_rust_file(name: &str) -> bool {
    std::path::Path::new(name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}

pub fn find(text: &str) -> Vec<Inline> {
    let mut tokens = lexemes::split(text).all;
    tokens.retain(|token| !token.is_comment());
    let spelling = |token: &Lexeme| &text[token.span.range()];
    let renamings = tokens.windows(3).filter(|three| spelling(&three[0]) == "grammar" && spelling(&three[1]) == "as");
    let names: Vec<&str> = renamings.map(|three| spelling(&three[2])).chain(["grammar"]).collect();
    let mut found = Vec::new();
    let mut rest = &tokens[..];
    while let [name, bang, open, inside @ ..] = rest {
        if bang.kind != Kind::Punct('!') || !matches!(open.kind, Kind::Open(..)) || !names.contains(&spelling(name)) {
            rest = &rest[1..];
            continue;
        }
        let close = closer(open, inside);
        let body = match close {
            Some(close) => Span { start: open.span.end, end: inside[close].span.start },
            None => Span::new(open.span.start as usize, text.len()),
        };
        found.push(Inline { body, margin: name.indent });
        rest = &inside[close.unwrap_or(inside.len())..];
    }
    found
}

/// Only brackets of its own kind count, so that a `(` too many is reported by the grammar's reader.
fn closer(open: &Lexeme, inside: &[Lexeme]) -> Option<usize> {
    let close = match open.kind {
        Kind::Open('(', _) => ')',
        Kind::Open('[', _) => ']',
        _ => '}',
    };
    let mut depth = 1;
    inside.iter().position(|token| {
        depth += usize::from(token.kind == open.kind);
        depth -= usize::from(token.kind == Kind::Close(close));
        depth == 0
    })
}

impl Inline {
    /// The body alone, after as many line ends and spaces as keep it in its place in `file`.
    pub fn source(&self, file: &Source) -> Source {
        let line_ends = "\n".repeat(file.line(self.body.start) - 1);
        let spaces = " ".repeat(file.column(self.body.start) - 1);
        Source::new(&file.name, Notation::Native, &[&line_ends, &spaces, file.slice(self.body)].concat())
    }

    /// The names of its rules, with a `pub` one first.
    fn rules(&self, file: &Source) -> Vec<String> {
        let source = self.source(file);
        let (mut items, _) = skeleton::read(&source);
        items.sort_by_key(|item| !source.slice(item.pieces[0].span).starts_with("pub"));
        let names = items.iter().filter_map(|item| item.first(Role::RuleName));
        names.map(|name| source.slice(name.span).trim_start_matches("r#").to_owned()).collect()
    }
}

/// The grammar with this number, counted from 1, or with a rule of this name. The error says what there is.
pub fn choose(file: &Source, choice: Option<&str>) -> Result<Inline, String> {
    let mut all = find(&file.text);
    if all.is_empty() {
        return Err(format!("{} has no `grammar!`", file.name));
    }
    let is_chosen = |&index: &usize| match choice.map(|choice| (choice, choice.parse::<usize>())) {
        None => true,
        Some((_, Ok(number))) => number == index + 1,
        Some((name, Err(_))) => all[index].rules(file).iter().any(|rule| rule == name),
    };
    let chosen: Vec<usize> = (0..all.len()).filter(is_chosen).collect();
    let problem = match (&chosen[..], choice) {
        (&[only], _) => return Ok(all.swap_remove(only)),
        ([], Some(choice)) => format!("no `grammar!` that goes by `{choice}`"),
        (_, Some(choice)) => format!("several grammars with a rule `{choice}`"),
        (_, None) => "several grammars".to_owned(),
    };
    let mut message = format!("{} has {problem}: choose one with `--inline N` or `--inline RULE`", file.name);
    for (index, inline) in all.iter().enumerate() {
        message += &format!("\n  {}: line {}", index + 1, file.line(inline.body.start));
        message.extend(inline.rules(file).first().map(|rule| format!(", with the rule `{rule}`")));
    }
    Err(message)
}
