//! From the text of a grmtools grammar to its tree.

use crate::characters::run_length;
use crate::cursor::Cursor;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::rust_tokens::Kind;
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Associativity, Name, Setting};
use std::collections::HashMap;

#[derive(Default)]
pub(super) struct Grammar {
    /// Those before and among the declarations, other than those of tokens and precedence.
    pub opening_comments: Vec<String>,
    pub declaration_comments: Vec<String>,
    pub closing_comments: Vec<String>,
    /// The braces after `%grmtools`.
    pub header: Option<Span>,
    /// Those that `%token` declares, and that can therefore go without quotes.
    pub tokens: Vec<Name>,
    /// By the first token of a `%token`: the comments above that.
    pub token_comments: HashMap<String, Vec<String>>,
    pub labels: HashMap<String, String>,
    pub precedence: Vec<Precedence>,
    pub start: Option<Name>,
    pub expect: Option<Setting<u32>>,
    pub expect_rr: Option<Setting<u32>>,
    pub expected_unused: Vec<Name>,
    pub avoid_insert: Vec<Name>,
    pub implicit_tokens: Option<Span>,
    pub action_type: Option<Span>,
    /// Its name, and its type.
    pub parameter: Option<(Span, Span)>,
    pub generics: Option<Span>,
    pub rules: Vec<Rule>,
    /// What follows the second `%%`.
    pub code: Span,
}

pub(super) struct Precedence {
    pub comments: Vec<String>,
    pub span: Span,
    pub associativity: Associativity,
    pub tokens: Vec<Name>,
}

pub(super) struct Rule {
    pub comments: Vec<String>,
    pub name: Name,
    pub span: Span,
    pub ty: Option<Span>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub(super) struct Alternative {
    pub comments: Vec<String>,
    pub trailing_comments: Vec<String>,
    pub span: Span,
    pub symbols: Vec<Symbol>,
    pub prec: Option<Name>,
    /// With its braces.
    pub action: Option<Span>,
}

pub(super) struct Symbol {
    pub name: Name,
    /// Quotes make it a token, but its text is only a name.
    pub is_quoted: bool,
}

pub(super) fn parse(text: &str) -> Fallible<Grammar> {
    let mut cursor = Cursor::new(text)?;
    let mut grammar = Grammar { opening_comments: cursor.comments(), ..Grammar::default() };
    while !cursor.rest().starts_with("%%") {
        declaration(&mut cursor, &mut grammar)?;
    }
    grammar.declaration_comments.append(&mut cursor.comments());
    cursor.expect("%%")?;
    let mut places: HashMap<String, usize> = HashMap::new();
    while cursor.kind() != Kind::End && !cursor.rest().starts_with("%%") {
        let mut rule = rule(&mut cursor)?;
        let place = *places.entry(rule.name.text.clone()).or_insert(grammar.rules.len());
        match grammar.rules.get_mut(place) {
            Some(first) => {
                rule.alternatives[0].comments.splice(0..0, rule.comments);
                first.alternatives.append(&mut rule.alternatives);
            }
            None => grammar.rules.push(rule),
        }
    }
    grammar.closing_comments = cursor.comments();
    grammar.code = Span::new(text.len().min(cursor.span().start as usize + 2), text.len());
    Ok(grammar)
}

fn declaration(cursor: &mut Cursor<'_>, grammar: &mut Grammar) -> Fallible<()> {
    let mut comments = cursor.comments();
    let Some(rest) = cursor.rest().strip_prefix('%') else { return cursor.expected("a declaration or `%%`").into() };
    let directive = &rest[..run_length(rest, |c| c.is_ascii_alphabetic() || c == '-' || c == '_')];
    let first = cursor.take_bytes(directive.len() + 1)?;
    match directive {
        "grmtools" if cursor.word() == "{" => grammar.header = Some(cursor.take_tree()?),
        "token" => {
            let tokens = symbols(cursor)?;
            grammar.token_comments.entry(tokens[0].text.clone()).or_default().append(&mut comments);
            grammar.tokens.extend(tokens);
        }
        "expect-unused" => grammar.expected_unused.extend(symbols(cursor)?),
        "avoid_insert" => grammar.avoid_insert.extend(symbols(cursor)?),
        "implicit_tokens" => grammar.implicit_tokens = symbols(cursor).map(|_| Some(cursor.since(first)))?,
        "start" => grammar.start = Some(symbol(cursor)?.name),
        "expect" => grammar.expect = Some(count(cursor, first)?),
        "expect-rr" => grammar.expect_rr = Some(count(cursor, first)?),
        "actiontype" => grammar.action_type = Some(rest_of_line(cursor)?),
        "parse-generics" => grammar.generics = Some(rest_of_line(cursor)?),
        "parse-param" => {
            let name = cursor.name("the parameter's name")?;
            cursor.expect(":")?;
            grammar.parameter = Some((name, rest_of_line(cursor)?));
        }
        "epp" => _ = grammar.labels.insert(symbol(cursor)?.name.text, label(cursor)?),
        "left" | "right" | "nonassoc" => {
            let associativity = match directive {
                "left" => Associativity::Left,
                "right" => Associativity::Right,
                _ => Associativity::Nonassoc,
            };
            let tokens = symbols(cursor)?;
            comments.append(&mut cursor.trailing_comments());
            let comments = std::mem::take(&mut comments);
            grammar.precedence.push(Precedence { comments, span: cursor.since(first), associativity, tokens });
        }
        _ => {
            return Diagnostic::error(Code::Syntax, format!("`%{directive}` is not a declaration of grmtools"))
                .at(first, "")
                .into();
        }
    }
    grammar.declaration_comments.append(&mut comments);
    Ok(())
}

fn rest_of_line(cursor: &mut Cursor<'_>) -> Fallible<Span> {
    cursor.code("a type", |at, _| at.starts_line())
}

fn count(cursor: &mut Cursor<'_>, directive: Span) -> Fallible<Setting<u32>> {
    let Ok(value) = cursor.word().parse() else { return cursor.expected("a number").into() };
    Ok(Setting { value, span: directive.to(cursor.take()?) })
}

/// At least one, up to the next declaration.
fn symbols(cursor: &mut Cursor<'_>) -> Fallible<Vec<Name>> {
    let mut names = vec![symbol(cursor)?.name];
    while cursor.word() != "%" {
        names.push(symbol(cursor)?.name);
    }
    Ok(names)
}

fn symbol(cursor: &mut Cursor<'_>) -> Fallible<Symbol> {
    let rest = cursor.rest();
    let quote = rest.chars().next().filter(|&first| first == '"' || first == '\'');
    let length = match quote {
        // There are no escapes, and the text is never empty.
        Some(quote) => {
            rest.char_indices().take_while(|&(_, c)| c != '\n').skip(2).find(|&(_, c)| c == quote).map(|(at, _)| at + 1)
        }
        None => Some(run_length(rest, |c| c.is_ascii_alphanumeric() || c == '_' || c == '.')),
    };
    let Some(length) = length.filter(|&length| length > 0) else {
        return cursor.expected("a name or a token in quotes").into();
    };
    let text = if quote.is_some() { &rest[1..length - 1] } else { &rest[..length] };
    Ok(Symbol { name: Name { text: text.to_owned(), span: cursor.take_bytes(length)? }, is_quoted: quote.is_some() })
}

/// A string in either quotes, where a backslash escapes a quote.
fn label(cursor: &mut Cursor<'_>) -> Fallible<String> {
    let line = cursor.rest().lines().next().unwrap_or_default();
    let quote = line.chars().next().filter(|&first| first == '"' || first == '\'');
    let is_closer = |&(at, c): &(usize, char)| Some(c) == quote && !line[..at].ends_with('\\');
    let Some((end, _)) = line.char_indices().skip(1).find(is_closer) else { return cursor.expected("a string").into() };
    cursor.take_bytes(end + 1)?;
    Ok(line[1..end].replace("\\\"", "\"").replace("\\'", "'"))
}

fn rule(cursor: &mut Cursor<'_>) -> Fallible<Rule> {
    let comments = cursor.comments();
    if cursor.kind() != Kind::Identifier {
        return cursor.expected("a rule").help("a rule is written `Name -> Type: symbols { action } | … ;`").into();
    }
    let name = symbol(cursor)?.name;
    let is_colon = |at: &Cursor<'_>, _| at.word() == ";" || at.word() == ":" && !at.rest().starts_with("::");
    let ty = if cursor.eat("->")? { Some(cursor.code("a type", is_colon)?) } else { None };
    cursor.expect(":")?;
    let mut alternatives = Vec::new();
    let mut above = cursor.comments();
    loop {
        let mut alternative = alternative(cursor)?;
        alternative.comments = std::mem::take(&mut above);
        alternative.trailing_comments = cursor.trailing_comments();
        above = cursor.comments();
        let is_last = cursor.eat(";")?;
        if is_last {
            alternative.trailing_comments.extend((!above.is_empty()).then(String::new));
            alternative.trailing_comments.append(&mut above);
            alternative.trailing_comments.append(&mut cursor.trailing_comments());
        }
        alternatives.push(alternative);
        if is_last {
            return Ok(Rule { comments, span: cursor.since(name.span), name, ty, alternatives });
        }
        if !cursor.eat("|")? {
            return cursor.expected("`|` or `;`").into();
        }
    }
}

fn alternative(cursor: &mut Cursor<'_>) -> Fallible<Alternative> {
    let mut alternative = Alternative { span: cursor.previous, ..Alternative::default() };
    while !matches!(cursor.word(), "|" | ";" | "{" | ":" | "-" | "") {
        if cursor.eat("%prec")? {
            alternative.prec = Some(symbol(cursor)?.name);
        } else if cursor.eat("%empty")? {
            alternative.span = cursor.previous;
        } else {
            alternative.symbols.push(symbol(cursor)?);
        }
    }
    if let Some((first, last)) = alternative.symbols.first().zip(alternative.symbols.last()) {
        alternative.span = first.name.span.to(last.name.span);
    }
    if cursor.word() == "{" {
        let action = cursor.take_tree()?;
        cursor.forget_comments_in(action);
        alternative.action = Some(action);
    }
    Ok(alternative)
}
