//! Attributes: `#[cfg]`, `#[inline]`, `#[precedence]` and `#[assoc]`.

use super::symbols::string;
use super::tree::Side;
use crate::cursor::Cursor;
use crate::deeper;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;

/// These choose among LALRPOP's own algorithms, and say nothing about the language.
const ALGORITHMS: [&str; 4] = ["LALR", "table_driven", "recursive_ascent", "test_all"];

#[derive(Default)]
pub(super) struct Attributes {
    /// The `#[cfg]` that turns the item off.
    pub disabled_by: Option<Span>,
    pub inline: bool,
    pub level: Option<u32>,
    pub side: Option<(Side, Span)>,
}

struct Attribute<'a> {
    span: Span,
    name: &'a str,
    /// After `=`.
    value: Option<String>,
    arguments: Vec<Attribute<'a>>,
}

impl Attribute<'_> {
    fn value_of(&self, name: &str) -> Option<&str> {
        self.arguments.first().filter(|argument| argument.name == name)?.value.as_deref()
    }

    fn holds(&self, features: &[String]) -> bool {
        // Cargo tells a build script of `a_b` and `a-b` alike.
        let is_on = |wanted: &str| features.iter().any(|feature| feature.replace('_', "-") == wanted.replace('_', "-"));
        let mut arguments = self.arguments.iter().map(|argument| argument.holds(features));
        match self.name {
            "feature" => self.value.as_deref().is_some_and(is_on),
            "cfg" | "all" => arguments.all(|holds| holds),
            "any" => arguments.any(|holds| holds),
            "not" => arguments.next() == Some(false),
            _ => false,
        }
    }
}

pub(super) fn read(cursor: &mut Cursor<'_>, features: &[String]) -> Fallible<Attributes> {
    let mut attributes = Attributes::default();
    while cursor.eat("#")? {
        cursor.expect("[")?;
        let attribute = attribute(cursor, 0)?;
        cursor.expect("]")?;
        let wrong = |wanted: &str| Diagnostic::error(Code::Syntax, format!("expected {wanted}")).at(attribute.span, "");
        match attribute.name {
            "cfg" if attribute.holds(features) => {}
            "cfg" => attributes.disabled_by = Some(attribute.span),
            "inline" => attributes.inline = true,
            "precedence" => match attribute.value_of("level").and_then(|level| level.parse().ok()) {
                Some(level) => attributes.level = Some(level),
                None => return wrong("`precedence(level = \"N\")`, with a whole number").into(),
            },
            "assoc" => {
                let side = match attribute.value_of("side") {
                    Some("left") => Side::Left,
                    Some("right") => Side::Right,
                    Some("none") => Side::None,
                    Some("all") => Side::All,
                    _ => return wrong("`assoc(side = \"…\")`, with `left`, `right`, `none` or `all`").into(),
                };
                attributes.side = Some((side, attribute.span));
            }
            name if ALGORITHMS.contains(&name) => {}
            _ => return wrong("`cfg`, `inline`, `precedence` or `assoc`").into(),
        }
    }
    Ok(attributes)
}

fn attribute<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Fallible<Attribute<'a>> {
    let first = cursor.name("an attribute")?;
    let mut value = None;
    let mut arguments = Vec::new();
    if cursor.eat("=")? {
        value = Some(string(cursor)?.text);
    } else if cursor.eat("(")? {
        while !cursor.eat(")")? {
            arguments.push(attribute(cursor, deeper(depth, first)?)?);
            cursor.eat(",")?;
        }
    }
    Ok(Attribute { span: cursor.since(first), name: cursor.slice(first), value, arguments })
}
