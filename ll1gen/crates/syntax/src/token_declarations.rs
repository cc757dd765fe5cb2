//! Reads `%token`, `%skip` and `%invalid`, and the `%mode` blocks that hold them.

use crate::cursor::Cursor;
use crate::rust_syntax::Shape;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::rust_tokens::Kind;
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{File, Finish, Matcher, ModeDecl, Role, TokenDecl, Transition};
use ll1gen_grammar::layout::{LAYOUT_ADVICE, could_be_layout};

pub(crate) fn mode(cursor: &mut Cursor<'_>, file: &mut File) -> Fallible<()> {
    let name = cursor.name("the mode's name")?;
    let parent = if cursor.eat(':') { Some(cursor.name("a mode's name")?) } else { None };
    file.modes.push(ModeDecl { name: name.clone(), parent });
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
        let declared = tokens(cursor, directive, first, true)?.into_iter();
        file.tokens.extend(declared.map(|token| TokenDecl { mode: Some(name.clone()), ..token }));
    }
    cursor.advance(1);
    Ok(())
}

/// One declaration, which may list several literals: `%token "+" "-";`.
pub(crate) fn tokens(cursor: &mut Cursor<'_>, directive: &str, first: Span, in_mode: bool) -> Fallible<Vec<TokenDecl>> {
    let mut leading = Vec::new();
    while directive == "token" && cursor.peek(0) == Kind::String && cursor.peek(1) == Kind::String {
        leading.push(cursor.literal()?);
    }
    let last = token(cursor, directive, first, in_mode)?;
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

fn token(cursor: &mut Cursor<'_>, directive: &str, first: Span, in_mode: bool) -> Fallible<TokenDecl> {
    let role = match directive {
        "skip" => Role::Skip,
        "invalid" => Role::Invalid(cursor.literal()?.text),
        _ if cursor.peek(0) == Kind::String => Role::Literal(cursor.literal()?),
        _ => named_role(cursor)?,
    };
    let matcher = match &role {
        Role::Literal(literal) if !cursor.is(0, '=') => Some(Matcher::Literal(literal.clone())),
        Role::Skip => Some(matcher(cursor)?),
        Role::Named { label: None, payload: None, .. } if in_mode && (cursor.is(0, ';') || cursor.is(0, '%')) => None,
        Role::Named { name, .. } if !cursor.is(0, '=') => {
            let help = match could_be_layout(&name.text, cursor.whole_text()) {
                true => LAYOUT_ADVICE.to_owned(),
                false => format!("a token says what it matches: `%token {} = r\"…\";`", name.text),
            };
            return cursor.expected("`=`").help(help).into();
        }
        _ => {
            cursor.expect('=')?;
            Some(matcher(cursor)?)
        }
    };
    let mut declaration = TokenDecl::new(first, role, matcher);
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
            let span = cursor.rust("a literal, a pattern r\"…\", or a Rust pattern", Shape::Pattern);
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
            let path = cursor.rust("a function's path", Shape::Type)?;
            *finish = Some(Finish::Function(path));
        }
        _ if declaration.transition.is_some() => return misplaced("a token changes the mode only once"),
        ("push", _) => declaration.transition = Some(Transition::Push(cursor.name("a mode's name")?)),
        ("switch", _) => declaration.transition = Some(Transition::Switch(cursor.name("a mode's name")?)),
        _ => declaration.transition = Some(Transition::Pop),
    }
    Ok(true)
}
