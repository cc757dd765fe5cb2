//! The Rust types of values, as far as the generator needs to know them.

use ll1gen_base::rust_tokens::{Kind, next_token};
use ll1gen_base::source::{Source, Span};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    /// A slice of the input: `&'input str`, or `&'input [u8]` with `bytes`.
    Text {
        bytes: bool,
    },
    /// `usize`, or the type that `%location` names.
    Location,
    /// A range of those.
    Span,
    ParseError,
    Option(Rc<Type>),
    Vec(Rc<Type>),
    Tuple(Rc<[Type]>),
    Written(Rc<Written>),
}

/// A type that the user wrote.
#[derive(Debug)]
pub struct Written {
    pub span: Span,
    /// What the rule's parameters stand for.
    pub arguments: Vec<(String, Type)>,
    /// With the arguments in place, and standard spacing.
    spelling: String,
}

impl PartialEq for Written {
    fn eq(&self, other: &Self) -> bool {
        self.spelling == other.spelling
    }
}

impl Eq for Written {}

impl Hash for Written {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.spelling.hash(state);
    }
}

impl Type {
    pub fn written(source: &Source, span: Span, arguments: Vec<(String, Type)>) -> Type {
        let text = source.slice(span);
        if let Some((_, ty)) = arguments.iter().find(|(name, _)| name == text) {
            return ty.clone();
        }
        let (mut spelling, mut at, mut previous) = (String::new(), 0, Kind::End);
        while let Ok(Some(token)) = next_token(text, at) {
            at = token.span.end as usize;
            let word = &text[token.span.range()];
            match (previous, token.kind) {
                (_, Kind::Comment) => continue,
                (Kind::Punct('&'), Kind::Identifier | Kind::Open(..)) if word != "mut" => spelling += "'input ",
                (Kind::Lifetime, Kind::Identifier | Kind::Open(..))
                | (Kind::Identifier, Kind::Identifier)
                | (Kind::Punct(','), _) => spelling += " ",
                _ => {}
            }
            match arguments.iter().find(|(name, _)| name == word && previous != Kind::Punct(':')) {
                Some((_, argument)) => spelling.push_str(&argument.spelling()),
                None => spelling += if word == "'_" { "'input" } else { word },
            }
            previous = token.kind;
        }
        if spelling == "()" { Type::Unit } else { Type::Written(Rc::new(Written { span, arguments, spelling })) }
    }

    /// No values make `()`, one is itself, and more make a tuple.
    pub fn tuple(mut members: Vec<Type>) -> Type {
        match members.len() {
            0 | 1 => members.pop().unwrap_or(Type::Unit),
            _ => Type::Tuple(members.into()),
        }
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, Type::Unit)
    }

    /// For messages, and to tell whether a written type is meant to be a built-in one.
    pub fn spelling(&self) -> String {
        match self {
            Type::Unit => "()".to_owned(),
            Type::Text { bytes: false } => "&'input str".to_owned(),
            Type::Text { bytes: true } => "&'input [u8]".to_owned(),
            Type::Location => "usize".to_owned(),
            Type::ParseError => "ParseError".to_owned(),
            Type::Span => "Range<usize>".to_owned(),
            Type::Option(inner) => format!("Option<{}>", inner.spelling()),
            Type::Vec(inner) => format!("Vec<{}>", inner.spelling()),
            Type::Tuple(members) => format!("({})", members.iter().map(Type::spelling).collect::<Vec<_>>().join(", ")),
            Type::Written(written) => written.spelling.clone(),
        }
    }
}
