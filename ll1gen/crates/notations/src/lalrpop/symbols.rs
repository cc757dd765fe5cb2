//! Reads one alternative of a LALRPOP rule: its symbols, its condition and its action.

use super::tree::{Action, Alternative, Choice, Condition, Kind, Spelling, Symbol, Terminal};
use crate::cursor::Cursor;
use crate::deeper;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::limits;
use ll1gen_base::rust_tokens::Kind as Token;
use ll1gen_grammar::ast::{Name, Repeat};

pub(super) fn alternative(cursor: &mut Cursor<'_>) -> Fallible<Alternative> {
    let first = cursor.span();
    let mut alternative = Alternative { span: first, symbols: symbols(cursor, 0)?, ..Alternative::default() };
    if !alternative.symbols.is_empty() {
        alternative.span = cursor.since(first);
    }
    if cursor.eat("if")? {
        alternative.condition = Some(condition(cursor)?);
    }
    for (arrow, kind) in [("=>@L", Kind::Lookahead), ("=>@R", Kind::Lookbehind)] {
        if cursor.eat(arrow)? {
            alternative.symbols.iter_mut().for_each(|symbol| symbol.choice = Choice::No);
            alternative.symbols.push(Symbol { span: cursor.previous, choice: Choice::Anonymous, kind });
            return Ok(alternative);
        }
    }
    let fallible = cursor.eat("=>?")?;
    if fallible || cursor.eat("=>")? {
        // In an expression, `<` is not a bracket.
        let code = cursor.code("an action", |at, _| matches!(at.word(), "," | ";"))?;
        alternative.action = Some(Action { code, fallible });
    } else if alternative.symbols.is_empty() {
        return cursor.expected("a symbol or `=>`").into();
    }
    Ok(alternative)
}

fn condition(cursor: &mut Cursor<'_>) -> Fallible<Condition> {
    let parameter = name(cursor, "a macro's parameter")?;
    for (operator, is_negated, is_regex) in
        [("==", false, false), ("!=", true, false), ("~~", false, true), ("!~", true, true)]
    {
        if cursor.eat(operator)? {
            return Ok(Condition { parameter, is_negated, is_regex, operand: string(cursor)? });
        }
    }
    cursor.expected("`==`, `!=`, `~~` or `!~`").into()
}

fn symbols(cursor: &mut Cursor<'_>, depth: usize) -> Fallible<Vec<Symbol>> {
    let mut symbols = Vec::new();
    while !matches!(cursor.word(), "" | "," | ";" | "}" | ")" | "=" | "if") {
        symbols.push(symbol(cursor, depth)?);
    }
    Ok(symbols)
}

pub(super) fn symbol(cursor: &mut Cursor<'_>, depth: usize) -> Fallible<Symbol> {
    if !cursor.eat("<")? {
        return repeated(cursor, depth);
    }
    let choice = choice(cursor)?;
    let symbol = repeated(cursor, depth)?;
    cursor.expect(">")?;
    Ok(Symbol { choice, ..symbol })
}

/// What follows a `<`, up to the symbol.
fn choice(cursor: &mut Cursor<'_>) -> Fallible<Choice> {
    let is_in_pattern =
        |word: &&str| matches!(*word, "(" | ")" | ",") || word.starts_with(crate::characters::is_letter);
    if cursor.ahead().take(limits::ALTERNATIVE_LENGTH).find(|word| !is_in_pattern(word)) != Some(":") {
        return Ok(Choice::Anonymous);
    }
    let mutable = cursor.eat("mut")?;
    let is_tuple = cursor.word() == "(";
    let span = if is_tuple { cursor.take_tree()? } else { cursor.name("a name")? };
    cursor.expect(":")?;
    let written = cursor.slice(span).to_owned();
    Ok(if is_tuple { Choice::Pattern(written) } else { Choice::Named { name: written, mutable } })
}

fn repeated(cursor: &mut Cursor<'_>, mut depth: usize) -> Fallible<Symbol> {
    let first = cursor.span();
    let kind = atom(cursor, depth)?;
    let mut symbol = Symbol::new(cursor.since(first), kind);
    loop {
        let repeat = match cursor.word() {
            "?" => Repeat::Optional,
            "*" => Repeat::Star,
            "+" => Repeat::Plus,
            _ => return Ok(symbol),
        };
        depth = deeper(depth, cursor.take()?)?;
        symbol = Symbol::new(cursor.since(first), Kind::Repeat(Box::new(symbol), repeat));
    }
}

fn atom(cursor: &mut Cursor<'_>, depth: usize) -> Fallible<Kind> {
    for (spelling, kind) in [("@L", Kind::Lookahead), ("@R", Kind::Lookbehind), ("!", Kind::Error)] {
        if cursor.eat(spelling)? {
            return Ok(kind);
        }
    }
    if cursor.eat("(")? {
        let symbols = symbols(cursor, deeper(depth, cursor.previous)?)?;
        cursor.expect(")")?;
        return Ok(Kind::Group(symbols));
    }
    let name = match terminal(cursor)?.spelling {
        Spelling::Quoted(text) => return Ok(Kind::Quoted(text)),
        Spelling::Regex(pattern) => return Ok(Kind::Regex(pattern)),
        Spelling::Bare(name) => name,
    };
    let mut arguments = Vec::new();
    // With a space between, the `<` starts the next symbol.
    if cursor.previous.end == cursor.span().start && cursor.eat("<")? {
        while !cursor.eat(">")? {
            let argument = symbol(cursor, deeper(depth, cursor.previous)?)?;
            arguments.push(Symbol { choice: Choice::No, ..argument });
            cursor.eat(",")?;
        }
    }
    Ok(Kind::Name(name, arguments))
}

pub(super) fn terminal(cursor: &mut Cursor<'_>) -> Fallible<Terminal> {
    let first = cursor.span();
    let spelling = match cursor.kind() {
        Token::String => Spelling::Quoted(string(cursor)?.text),
        Token::RawString => {
            let quoted = cursor.word().trim_start_matches(char::is_alphabetic).trim_matches('#');
            cursor.take()?;
            Spelling::Regex(quoted[1..quoted.len() - 1].to_owned())
        }
        _ => Spelling::Bare(name(cursor, "a symbol")?.text),
    };
    Ok(Terminal { span: cursor.since(first), spelling })
}

/// A name, which between backticks may hold anything.
pub(super) fn name(cursor: &mut Cursor<'_>, wanted: &str) -> Fallible<Name> {
    let escaped = cursor.rest().strip_prefix('`').and_then(|rest| rest.split_once('`'));
    let span = match escaped {
        Some((inside, _)) => cursor.take_bytes(inside.len() + 2)?,
        None => cursor.name(wanted)?,
    };
    Ok(Name { text: cursor.slice(span).trim_matches('`').trim_start_matches("r#").to_owned(), span })
}

pub(super) fn string(cursor: &mut Cursor<'_>) -> Fallible<Name> {
    if cursor.kind() != Token::String {
        return cursor.expected("a string").into();
    }
    let span = cursor.take()?;
    let quoted = cursor.slice(span).trim_start_matches(['b', 'c']);
    let mut text = String::new();
    let mut is_valid = true;
    rustc_literal_escaper::unescape_str(&quoted[1..quoted.len() - 1], |_, character| match character {
        Ok(character) => text.push(character),
        Err(fault) => is_valid &= !fault.is_fatal(),
    });
    if !is_valid {
        return Diagnostic::error(Code::Syntax, "this string has an escape that Rust does not know")
            .at(span, "")
            .into();
    }
    Ok(Name { text, span })
}
