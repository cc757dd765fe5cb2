//! Reads a rule: its head, alternatives, bindings and EBNF forms.

use crate::cursor::Cursor;
use crate::rust_syntax::Shape;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::limits;
use ll1gen_base::rust_tokens::Kind;
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{
    Action, Alternative, Binding, ERROR_WITH_REPORT, Extent, Item, Name, Repeat, Rule, Term, TermKind,
};

pub(crate) fn rule(cursor: &mut Cursor<'_>, docs: Vec<String>) -> Fallible<Rule> {
    let first = cursor.span();
    let (mut visibility, mut inline) = (None, false);
    loop {
        if cursor.eat_directive("inline") {
            inline = true;
        } else if cursor.is_word(0, "pub") && !head_follows(cursor, 1) {
            visibility = Some(read_visibility(cursor)?);
        } else {
            break;
        }
    }
    let name = cursor.name("a rule or a declaration")?;
    let parameters = angled(cursor, |cursor| cursor.name("a parameter's name"))?;
    let label = if cursor.peek(0) == Kind::String { Some(cursor.literal()?.text) } else { None };
    let ty = head_type(cursor, &name)?;
    let alternatives = alternatives(cursor, 0)?;
    cursor.terminator("rule")?;
    Ok(Rule { name, span: cursor.since(first), docs, label, visibility, inline, parameters, ty, alternatives })
}

fn read_visibility(cursor: &mut Cursor<'_>) -> Fallible<Span> {
    let start = cursor.position();
    let keyword = cursor.advance(1);
    if matches!(cursor.peek(0), Kind::Open('(', _)) {
        cursor.advance_tree();
        cursor.check_rust(start, "a visibility", Shape::Visibility)?;
    }
    Ok(cursor.since(keyword))
}

/// Reads `-> Type =` or `=`.
fn head_type(cursor: &mut Cursor<'_>, name: &Name) -> Fallible<Option<Span>> {
    let mut ty = None;
    if cursor.is_arrow(0) {
        let arrow = cursor.advance(2);
        let read = cursor.rust_type();
        if !cursor.is(0, '=') && !cursor.is(0, ':') {
            return Diagnostic::error(Code::Syntax, format!("rule `{}` has no `=`", name.text))
                .at(arrow, "this gives the rule's Rust type")
                .help(format!("write `{0} = …;` or `{0} -> Type = …;`", name.text))
                .note("the `ll1gen` command reads the textbook's `A -> x B` in `.bnf` files")
                .into();
        }
        ty = Some(read?);
    }
    if cursor.is(0, ':') {
        let (written, length) =
            if cursor.is(1, ':') && cursor.is(2, '=') { ("BNF's `::=`", 3) } else { ("yacc's `:`", 1) };
        let slip = Diagnostic::error(Code::Syntax, format!("a rule is defined with `=`, not with {written}"));
        let span = cursor.advance(length);
        cursor.faults.push(slip.at(span, "write `=` here"));
    } else {
        cursor.expect('=')?;
    }
    Ok(ty)
}

/// Whether the rest of a rule's head, after its name, starts `ahead` tokens on.
pub(crate) fn head_follows(cursor: &Cursor<'_>, mut ahead: usize) -> bool {
    if cursor.is(ahead, '<') {
        ahead += 1;
        while cursor.peek(ahead) == Kind::Identifier || cursor.is(ahead, ',') {
            ahead += 1;
        }
        ahead += usize::from(cursor.is(ahead, '>'));
    }
    ahead += usize::from(cursor.peek(ahead) == Kind::String);
    cursor.is(ahead, '=') && !cursor.is(ahead + 1, '>') || cursor.is_arrow(ahead)
}

/// Whether another item of the file starts here, so that a `;` is missing.
pub(crate) fn item_follows(cursor: &Cursor<'_>) -> bool {
    match cursor.peek(0) {
        Kind::Identifier => {
            let public = cursor.is_word(0, "pub") && cursor.peek(1) == Kind::Identifier;
            let import = cursor.is_word(0, "use") && cursor.is(2, ':') && cursor.is(3, ':');
            import || head_follows(cursor, 1) || public && head_follows(cursor, 2)
        }
        Kind::Doc | Kind::End | Kind::Punct('#') => true,
        // It is a symbol too. As a declaration, it starts a line and not an alternative.
        _ if cursor.directive() == Some("error") => cursor.starts_line() && !cursor.follows_any("|=(:"),
        _ => cursor.directive().is_some_and(|name| !matches!(name, "prec" | "empty" | "greedy")),
    }
}

fn angled<T>(cursor: &mut Cursor<'_>, mut read: impl FnMut(&mut Cursor<'_>) -> Fallible<T>) -> Fallible<Vec<T>> {
    let mut list = Vec::new();
    if cursor.eat('<') {
        list.push(read(cursor)?);
        while cursor.eat(',') && !cursor.is(0, '>') {
            list.push(read(cursor)?);
        }
        cursor.expect('>')?;
    }
    Ok(list)
}

fn alternatives(cursor: &mut Cursor<'_>, depth: usize) -> Fallible<Vec<Alternative>> {
    let mut list = vec![alternative(cursor, depth)?];
    loop {
        cursor.skip_docs_before('|');
        if !cursor.eat('|') {
            return Ok(list);
        }
        list.push(alternative(cursor, depth)?);
    }
}

fn alternative(cursor: &mut Cursor<'_>, depth: usize) -> Fallible<Alternative> {
    let (first, start) = (cursor.span(), cursor.position());
    let mut alternative = Alternative::default();
    let mut empty_mark = None;
    while !matches!(cursor.peek(0), Kind::Punct('|' | ';') | Kind::Close(_) | Kind::Open('{', _))
        && !item_follows(cursor)
    {
        if cursor.directive() == Some("empty") {
            empty_mark = Some(cursor.advance(2));
        } else if depth == 0 && alternative.prec.is_none() && cursor.eat_directive("prec") {
            alternative.prec = Some(symbol(cursor)?);
        } else {
            item(cursor, &mut alternative, depth)?;
        }
    }
    if let (Some(mark), Some(item)) = (empty_mark, alternative.items.first()) {
        let error = Diagnostic::error(Code::Syntax, "`%empty` in an alternative that is not empty");
        return error.at(mark, "").at(item.term.span, "it holds this").into();
    }
    alternative.span = if cursor.position() > start { cursor.since(first) } else { cursor.previous_span() };
    if let Kind::Open('{', length) = cursor.peek(0) {
        alternative.action = Some(action(cursor, length as usize, depth)?);
    }
    Ok(alternative)
}

/// Reads a symbol with its bindings, or a binding for an `@`.
fn item(cursor: &mut Cursor<'_>, alternative: &mut Alternative, depth: usize) -> Fallible<()> {
    let index = alternative.items.len();
    let binds_span = cursor.peek(0) == Kind::Identifier && cursor.is(1, '@');
    if binds_span {
        alternative.span_bindings.push((Binding { name: variable(cursor)?, mutable: false }, Extent::Of(index)));
        cursor.advance(1);
    }
    match binding(cursor)? {
        Some(binding) if !binds_span && cursor.eat('@') => {
            let extent = match () {
                _ if cursor.eat('<') => Extent::NextStart(index),
                _ if cursor.eat('>') => Extent::LastEnd(index),
                _ => Extent::Whole,
            };
            alternative.span_bindings.push((binding, extent));
        }
        binding => alternative.items.push(Item { binding, term: term(cursor, depth)? }),
    }
    Ok(())
}

fn action(cursor: &mut Cursor<'_>, length: usize, depth: usize) -> Fallible<Action> {
    let fallible =
        (1..length).any(|at| cursor.is(at, '?') || cursor.is_word(at, "return") && cursor.is_word(at + 1, "Err"));
    // `{3}` could be an action, but `{2,3}` is no Rust.
    let is_count = cursor.peek(1) == Kind::Number && cursor.is(2, ',');
    let span = cursor.advance_tree();
    if is_count {
        return Diagnostic::error(Code::Syntax, "a rule has no counted repeats")
            .at(span, "braces hold an action")
            .help("write the symbol out, as in `x x x?`, or bind `x*` and check its length in the action")
            .into();
    }
    if depth > 0 {
        return Diagnostic::error(Code::Syntax, "a group has no actions")
            .at(span, "")
            .help("move the group into a rule of its own")
            .into();
    }
    let goes_on = matches!(cursor.peek(0), Kind::Identifier | Kind::String | Kind::Open(..)) && !item_follows(cursor);
    if goes_on || cursor.directive() == Some("prec") {
        return Diagnostic::error(Code::Syntax, "an action comes last in its alternative")
            .at(cursor.span(), "this follows it")
            .at(span, "the action")
            .help("is a `|` missing? To act in the middle, give the action an empty rule of its own")
            .into();
    }
    Ok(Action { span, fallible })
}

fn binding(cursor: &mut Cursor<'_>) -> Fallible<Option<Binding>> {
    let mutable = cursor.is_word(0, "mut") && cursor.peek(1) == Kind::Identifier && cursor.is(2, ':');
    if mutable {
        cursor.advance(1);
    } else if !(cursor.is(1, ':') && cursor.peek(0) == Kind::Identifier) {
        return Ok(None);
    }
    let name = variable(cursor)?;
    cursor.advance(1);
    Ok(Some(Binding { name, mutable }))
}

/// A name that actions will use.
pub(crate) fn variable(cursor: &mut Cursor<'_>) -> Fallible<Name> {
    let name = cursor.name("a name")?;
    if matches!(&*name.text, "self" | "Self" | "super" | "crate") {
        let message = format!("Rust has no variable named `{}`", name.text);
        return Diagnostic::error(Code::Syntax, message).at(name.span, "choose another name").into();
    }
    Ok(name)
}

/// A name or a literal, with no arguments.
pub(crate) fn symbol(cursor: &mut Cursor<'_>) -> Fallible<Term> {
    let span = cursor.span();
    let kind = match cursor.peek(0) {
        Kind::String => TermKind::Literal(cursor.literal()?),
        _ => TermKind::Name { name: cursor.name("a name or a literal")?.text, arguments: Vec::new() },
    };
    Ok(Term { span, kind })
}

fn term(cursor: &mut Cursor<'_>, mut depth: usize) -> Fallible<Term> {
    let first = cursor.span();
    check_depth(depth, first)?;
    let mut term = Term { kind: atom(cursor, depth)?, span: cursor.since(first) };
    loop {
        let wrap: fn(Box<Term>) -> TermKind = match cursor.peek(0) {
            Kind::Punct('?') => |inner| TermKind::Repeat(inner, Repeat::Optional),
            Kind::Punct('*') => |inner| TermKind::Repeat(inner, Repeat::Star),
            Kind::Punct('+') => |inner| TermKind::Repeat(inner, Repeat::Plus),
            Kind::Punct('%') if cursor.is_word(1, "greedy") => TermKind::Greedy,
            _ => return Ok(term),
        };
        cursor.advance(if cursor.is(0, '%') { 2 } else { 1 });
        depth += 1;
        check_depth(depth, first)?;
        term = Term { kind: wrap(Box::new(term)), span: cursor.since(first) };
    }
}

fn check_depth(depth: usize, span: Span) -> Fallible<()> {
    if depth <= limits::NESTING {
        return Ok(());
    }
    let message = format!("groups, repeats and arguments nest more than {} deep", limits::NESTING);
    Diagnostic::error(Code::Limit, message).at(span, "").help("move the inner part into a rule of its own").into()
}

fn atom(cursor: &mut Cursor<'_>, depth: usize) -> Fallible<TermKind> {
    match cursor.peek(0) {
        Kind::String => Ok(TermKind::Literal(cursor.literal()?)),
        Kind::Identifier => {
            let name = cursor.name("a name")?.text;
            let arguments = angled(cursor, |cursor| term(cursor, depth + 1))?;
            Ok(TermKind::Name { name, arguments })
        }
        Kind::Open('(', _) => {
            cursor.advance(1);
            let alternatives = alternatives(cursor, depth + 1)?;
            if cursor.peek(0) != Kind::Close(')') {
                return cursor.expected("`)`").into();
            }
            cursor.advance(1);
            Ok(TermKind::Group(alternatives))
        }
        Kind::RawString => Diagnostic::error(Code::Syntax, "a pattern cannot stand in a rule")
            .at(cursor.span(), "")
            .help(format!("give it a name, and use that: `%token NAME = {};`", cursor.text(0)))
            .into(),
        Kind::Open('[', _) => cursor.expected("a symbol").help("an optional part is written `( … )?`").into(),
        Kind::Punct('=') if cursor.is(1, '>') => {
            cursor.expected("a symbol").help("an action is written in braces, with no `=>`: `n:NUM { n.len() }`").into()
        }
        Kind::Punct('!' | '&') => {
            let help = "a rule cannot look ahead, but a token's pattern can end with `(?=…)` or `(?!…)`";
            cursor.expected("a symbol").help(help).into()
        }
        Kind::Punct('@') => cursor.expected("a symbol").help("a span is bound to a name: `at:@`").into(),
        Kind::Punct('%') if cursor.is_word(1, "error") => {
            cursor.advance(2);
            Ok(TermKind::Name { name: ERROR_WITH_REPORT.to_owned(), arguments: Vec::new() })
        }
        Kind::Punct('%') if cursor.is_word(1, "prec") => {
            let error = Diagnostic::error(Code::Syntax, "`%prec` stands once in an alternative, outside groups");
            error.at(cursor.span(), "").into()
        }
        _ => cursor.expected("a symbol").into(),
    }
}
