//! Reads `use` items and the declarations that start with `%`.

use crate::cursor::Cursor;
use crate::rules;
use crate::rust_syntax::Shape;
use crate::token_declarations::{mode, tokens};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::rust_tokens::Kind;
use ll1gen_base::source::Span;
use ll1gen_base::spelling;
use ll1gen_grammar::ast::{
    Associativity, Class, File, Fragment, Generics, Indent, Name, PrecedenceDecl, Setting, Term,
};

const DIRECTIVES: &str = "token skip invalid fragment mode soft contextual indent left right nonassoc precedence class \
    expect expect_rr max_depth max_stack code context generics error input lexer location prefix recover report_all tree";

pub(crate) fn use_item(cursor: &mut Cursor<'_>) -> Fallible<Span> {
    let first = cursor.span();
    cursor.rust("a `use` item", Shape::Use)?;
    cursor.terminator("`use` item")?;
    Ok(cursor.since(first))
}

pub(crate) fn declaration(cursor: &mut Cursor<'_>, file: &mut File) -> Fallible<()> {
    let directive = cursor.text(1);
    let first = cursor.advance(2);
    let settings = &mut file.settings;
    match directive {
        "token" | "skip" | "invalid" => {
            file.tokens.extend(tokens(cursor, directive, first, false)?);
            Ok(())
        }
        "fragment" => {
            let name = cursor.name("the fragment's name")?;
            cursor.expect('=')?;
            let pattern = cursor.pattern()?;
            file.fragments.push(Fragment { name, pattern });
            cursor.terminator("declaration")
        }
        "code" if matches!(cursor.peek(0), Kind::Open('{', _)) => {
            file.code.push(cursor.advance_tree());
            Ok(())
        }
        "code" => cursor.expected("`{`").into(),
        "mode" => mode(cursor, file),
        "soft" => {
            file.soft.extend(symbols(cursor)?);
            Ok(())
        }
        "left" => precedence(cursor, file, first, Associativity::Left),
        "right" => precedence(cursor, file, first, Associativity::Right),
        "nonassoc" => precedence(cursor, file, first, Associativity::Nonassoc),
        "precedence" => precedence(cursor, file, first, Associativity::Unspecified),
        "context" => {
            let name = rules::variable(cursor)?;
            cursor.expect(':')?;
            settings.contexts.push((name, cursor.rust_type()?));
            cursor.terminator("declaration")
        }
        "class" => set(cursor, &mut settings.class, first, class),
        "expect" => set(cursor, &mut settings.expect, first, Cursor::number),
        "expect_rr" => set(cursor, &mut settings.expect_rr, first, Cursor::number),
        "max_depth" => set(cursor, &mut settings.max_depth, first, Cursor::number),
        "error" => set(cursor, &mut settings.error_type, first, Cursor::rust_type),
        "input" => {
            if cursor.peek(0) == Kind::Open('(', 1) {
                settings.no_text = Some(first.to(cursor.span()));
            }
            set(cursor, &mut settings.bytes, first, input_is_bytes)
        }
        "location" => set(cursor, &mut settings.location, first, Cursor::rust_type),
        "generics" => set(cursor, &mut settings.generics, first, generics),
        "max_stack" => set(cursor, &mut settings.max_stack, first, Cursor::number),
        "indent" => set(cursor, &mut file.indent, first, indent),
        "contextual" => set(cursor, &mut settings.contextual, first, |_| Ok(())),
        "prefix" => set(cursor, &mut settings.prefix, first, |_| Ok(())),
        "report_all" => set(cursor, &mut settings.report_all, first, |_| Ok(())),
        "lexer" => set(cursor, &mut settings.lexer, first, Cursor::rust_type),
        "recover" => set(cursor, &mut settings.recover, first, |_| Ok(())),
        "tree" => set(cursor, &mut settings.tree, first, |cursor| match cursor.peek(0) {
            Kind::Identifier if cursor.is(1, ';') => rules::variable(cursor),
            _ => Ok(Name { text: "NodeKind".to_owned(), span: cursor.previous_span() }),
        }),
        _ => unknown(directive, first).into(),
    }
}

fn unknown(directive: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(Code::Syntax, format!("unknown declaration `%{directive}`")).at(span, "");
    match (directive, spelling::nearest(directive, DIRECTIVES.split(' '))) {
        ("start", _) => error.help("mark each rule to start from with `pub`"),
        ("type" | "union", _) => error.help("a rule gives its own type: `name -> Type = …;`"),
        (_, Some(near)) => error.help(format!("did you mean `%{near}`?")),
        (_, None) => error,
    }
}

fn set<'a, T>(
    cursor: &mut Cursor<'a>,
    setting: &mut Option<Setting<T>>,
    first: Span,
    read: impl FnOnce(&mut Cursor<'a>) -> Fallible<T>,
) -> Fallible<()> {
    let value = read(cursor)?;
    cursor.terminator("declaration")?;
    let span = cursor.since(first);
    if let Some(earlier) = setting.replace(Setting { value, span }) {
        let error = Diagnostic::error(Code::Duplicate, "this is declared twice");
        cursor.faults.push(error.at(span, "").at(earlier.span, "first declared here"));
    }
    Ok(())
}

fn class(cursor: &mut Cursor<'_>) -> Fallible<Class> {
    let Some(class) = Class::ALL.into_iter().find(|class| cursor.is_word(0, class.keyword())) else {
        return cursor.expected("`ll1`, `slr1`, `lalr1` or `lr1`").into();
    };
    cursor.advance(1);
    Ok(class)
}

fn input_is_bytes(cursor: &mut Cursor<'_>) -> Fallible<bool> {
    if cursor.peek(0) == Kind::Open('(', 1) {
        cursor.advance_tree();
        return Ok(false);
    }
    let bytes = cursor.peek(1) == Kind::Open('[', 2) && cursor.is_word(2, "u8");
    if !cursor.is(0, '&') || !(bytes || cursor.is_word(1, "str")) {
        return cursor.expected("`&str`, `&[u8]` or `()`").into();
    }
    cursor.advance(1);
    cursor.advance_tree();
    Ok(bytes)
}

fn generics(cursor: &mut Cursor<'_>) -> Fallible<Generics> {
    cursor.expect('<')?;
    if !matches!(cursor.peek(0), Kind::Identifier | Kind::Lifetime) {
        return cursor.expected("a lifetime or a type parameter").into();
    }
    let (first, start) = (cursor.span(), cursor.position());
    let mut open_angles = 0;
    while open_angles > 0 || !cursor.is(0, '>') {
        match cursor.peek(0) {
            Kind::Punct('-') if cursor.is_arrow(0) => _ = cursor.advance(1),
            Kind::Punct('<') => open_angles += 1,
            Kind::Punct('>') => open_angles -= 1,
            Kind::Punct(';' | '%') | Kind::End => return cursor.expected("`>`").into(),
            _ => {}
        }
        cursor.advance_tree();
    }
    cursor.check_rust(start, "a list of parameters", Shape::Bounds)?;
    let parameters = cursor.since(first);
    cursor.advance(1);
    let mut predicates = None;
    if cursor.is_word(0, "where") {
        cursor.advance(1);
        predicates = Some(cursor.rust("a list of bounds", Shape::Bounds)?);
    }
    Ok(Generics { parameters, predicates })
}

fn indent(cursor: &mut Cursor<'_>) -> Fallible<Indent> {
    let mut name = || cursor.name("three names, as in `%indent NEWLINE INDENT DEDENT;`");
    let names = [name()?, name()?, name()?];
    let mut brackets = Vec::new();
    if cursor.eat_directive("outside") {
        while brackets.is_empty() || !cursor.is(0, ';') && !rules::item_follows(cursor) {
            brackets.push(rules::symbol(cursor)?);
            if cursor.is(0, ';') {
                return cursor.expected("the closer of that bracket").into();
            }
            brackets.push(rules::symbol(cursor)?);
        }
    }
    Ok(Indent { names, brackets })
}

fn precedence(cursor: &mut Cursor<'_>, file: &mut File, first: Span, associativity: Associativity) -> Fallible<()> {
    let symbols = symbols(cursor)?;
    file.precedence.push(PrecedenceDecl { span: cursor.since(first), associativity, symbols });
    Ok(())
}

/// Names and literals, up to and including the `;`.
fn symbols(cursor: &mut Cursor<'_>) -> Fallible<Vec<Term>> {
    let mut symbols = vec![rules::symbol(cursor)?];
    while !cursor.is(0, ';') && !rules::item_follows(cursor) {
        cursor.eat(',');
        symbols.push(rules::symbol(cursor)?);
    }
    cursor.terminator("declaration")?;
    Ok(symbols)
}
