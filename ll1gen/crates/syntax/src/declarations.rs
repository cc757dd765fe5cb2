//! Reads `use` items and the declarations that start with `%`.

use crate::cursor::Cursor;
use crate::rules;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::rust_tokens::Kind;
use ll1gen_base::source::Span;
use ll1gen_base::spelling;
use ll1gen_grammar::ast::{
    Associativity, Class, File, Finish, Matcher, Name, PrecedenceDecl, Role, Setting, Term, TokenDecl, Transition,
};
use syn::parse::Parser;

const DIRECTIVES: [&str; 20] = [
    "token",
    "skip",
    "invalid",
    "fragment",
    "mode",
    "soft",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "class",
    "expect",
    "expect_rr",
    "max_depth",
    "context",
    "error",
    "input",
    "lexer",
    "recover",
    "tree",
];

pub(crate) fn use_item(cursor: &mut Cursor<'_>) -> Fallible<Span> {
    let first = cursor.span();
    cursor.rust("a `use` item", |text| syn::parse_str::<syn::ItemUse>(&format!("{text};")).map(drop))?;
    cursor.terminator("`use` item")?;
    Ok(cursor.since(first))
}

pub(crate) fn declaration(cursor: &mut Cursor<'_>, file: &mut File) -> Fallible<()> {
    let directive = cursor.text(1);
    let first = cursor.advance(2);
    let settings = &mut file.settings;
    match directive {
        "token" | "skip" | "invalid" => {
            file.tokens.extend(tokens(cursor, directive, first)?);
            Ok(())
        }
        "fragment" => {
            let name = cursor.name("the fragment's name")?;
            cursor.expect('=')?;
            let pattern = cursor.pattern()?;
            cursor.fragments.define(name, &pattern.text)?;
            cursor.terminator("declaration")
        }
        "mode" => mode(cursor, file),
        "soft" => {
            file.soft_keywords.extend(symbols(cursor)?);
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
        "input" => set(cursor, &mut settings.bytes, first, input_is_bytes),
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
    match (directive, spelling::nearest(directive, DIRECTIVES)) {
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
    let bytes = cursor.peek(1) == Kind::Open('[', 2) && cursor.is_word(2, "u8");
    if !cursor.is(0, '&') || !(bytes || cursor.is_word(1, "str")) {
        return cursor.expected("`&str` or `&[u8]`").into();
    }
    cursor.advance(1);
    cursor.advance_tree();
    Ok(bytes)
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

fn mode(cursor: &mut Cursor<'_>, file: &mut File) -> Fallible<()> {
    let name = cursor.name("the mode's name")?;
    if !matches!(cursor.peek(0), Kind::Open('{', _)) {
        return cursor.expected("`{`").into();
    }
    cursor.advance(1);
    while cursor.peek(0) != Kind::Close('}') {
        cursor.docs()?;
        let Some(directive @ ("token" | "skip" | "invalid")) = cursor.directive() else {
            return cursor.expected("`%token`, `%skip` or `%invalid`").into();
        };
        let first = cursor.advance(2);
        let declared = tokens(cursor, directive, first)?.into_iter();
        file.tokens.extend(declared.map(|token| TokenDecl { mode: Some(name.clone()), ..token }));
    }
    cursor.advance(1);
    Ok(())
}

/// One declaration, which may list several literals: `%token "+" "-";`.
fn tokens(cursor: &mut Cursor<'_>, directive: &str, first: Span) -> Fallible<Vec<TokenDecl>> {
    let mut leading = Vec::new();
    while directive == "token" && cursor.peek(0) == Kind::String && cursor.peek(1) == Kind::String {
        leading.push(cursor.literal()?);
    }
    let last = token(cursor, directive, first)?;
    let mut declared: Vec<TokenDecl> = leading
        .into_iter()
        .map(|literal| TokenDecl {
            role: Role::Literal(literal.clone()),
            matcher: Some(Matcher::Literal(literal)),
            ..last.clone()
        })
        .collect();
    declared.push(last);
    Ok(declared)
}

fn token(cursor: &mut Cursor<'_>, directive: &str, first: Span) -> Fallible<TokenDecl> {
    let role = match directive {
        "skip" => Role::Skip,
        "invalid" => Role::Invalid(cursor.literal()?.text),
        _ if cursor.peek(0) == Kind::String => Role::Literal(cursor.literal()?),
        _ => named_role(cursor)?,
    };
    let matcher = match &role {
        Role::Literal(literal) if !cursor.is(0, '=') => Matcher::Literal(literal.clone()),
        Role::Skip => matcher(cursor)?,
        Role::Named { name, .. } if !cursor.is(0, '=') => {
            let help = format!("a token says what it matches: `%token {} = r\"…\";`", name.text);
            return cursor.expected("`=`").help(help).into();
        }
        _ => {
            cursor.expect('=')?;
            matcher(cursor)?
        }
    };
    let mut declaration = TokenDecl::new(first, role, Some(matcher));
    if cursor.is(0, '.') && cursor.is(1, '.') {
        cursor.advance(2);
        declaration.finish = Some(Finish::Until { closer: cursor.literal()?, nested: false });
    }
    while option(cursor, &mut declaration)? {}
    cursor.terminator("declaration")?;
    declaration.span = cursor.since(first);
    Ok(declaration)
}

fn named_role(cursor: &mut Cursor<'_>) -> Fallible<Role> {
    let name = cursor.name("the token's name")?;
    let label = if cursor.peek(0) == Kind::String { Some(cursor.literal()?.text) } else { None };
    let mut payload = None;
    if cursor.is_arrow(0) {
        cursor.advance(2);
        payload = Some(cursor.rust_type()?);
    }
    Ok(Role::Named { name, label, payload })
}

fn matcher(cursor: &mut Cursor<'_>) -> Fallible<Matcher> {
    match cursor.peek(0) {
        Kind::String => cursor.literal().map(Matcher::Literal),
        Kind::RawString => cursor.pattern().map(Matcher::Pattern),
        Kind::Identifier | Kind::Number | Kind::Quoted | Kind::Open('(', _) | Kind::Punct(':' | '&') => {
            let slip = (cursor.peek(0) == Kind::Quoted).then(|| cursor.expected("a literal"));
            let check = |text: &str| syn::Pat::parse_multi.parse_str(text).map(drop);
            let span = cursor.rust("a literal, a pattern r\"…\", or a Rust pattern", check);
            span.map(Matcher::Rust).map_err(|fault| slip.map_or(fault, Box::new))
        }
        _ => cursor.expected("a literal \"…\" or a pattern r\"…\"").into(),
    }
}

/// Reads one of a token's options, if one comes next.
fn option(cursor: &mut Cursor<'_>, declaration: &mut TokenDecl) -> Fallible<bool> {
    let Some(option @ ("priority" | "push" | "switch" | "pop" | "nested" | "finish")) = cursor.directive() else {
        return Ok(false);
    };
    let span = cursor.advance(2);
    let misplaced = |message: &str| Diagnostic::error(Code::BadDeclaration, message).at(span, "").into();
    match (option, &mut declaration.finish) {
        ("priority", _) => declaration.priority = cursor.number()?,
        ("nested", Some(Finish::Until { nested, .. })) if matches!(declaration.matcher, Some(Matcher::Literal(_))) => {
            *nested = true;
        }
        ("nested", _) => return misplaced("`%nested` follows two literals, as in `\"/*\" .. \"*/\" %nested`"),
        ("finish", Some(_)) => return misplaced("this token already has an end"),
        ("finish", finish) => {
            let path = cursor.rust("a function's path", |text| syn::parse_str::<syn::ExprPath>(text).map(drop))?;
            *finish = Some(Finish::Function(path));
        }
        _ if declaration.transition.is_some() => return misplaced("a token changes the mode only once"),
        ("push", _) => declaration.transition = Some(Transition::Push(cursor.name("a mode's name")?)),
        ("switch", _) => declaration.transition = Some(Transition::Switch(cursor.name("a mode's name")?)),
        _ => declaration.transition = Some(Transition::Pop),
    }
    Ok(true)
}
