//! A LALRPOP grammar as it is written.

use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Associativity, Name, Repeat};

#[derive(Default)]
pub(super) struct Grammar {
    pub items: Vec<Item>,
    /// Each `#![…]`.
    pub module_attributes: Vec<Span>,
    /// What lies between the angle brackets after `grammar`, and what follows `where`.
    pub generics: Option<Span>,
    pub predicates: Option<Span>,
    /// Each name, and its type.
    pub parameters: Vec<(Span, Span)>,
    /// The types in the `extern` block.
    pub location: Option<Span>,
    pub error: Option<Span>,
    pub token: Option<Span>,
    pub has_match: bool,
    /// Whether a `match` block has `_`, and at which level.
    pub catch_all: Option<usize>,
}

impl Grammar {
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.items.iter().filter_map(|item| if let ItemKind::Rule(rule) = &item.kind { Some(rule) } else { None })
    }

    pub fn rules_mut(&mut self) -> impl Iterator<Item = &mut Rule> {
        self.items
            .iter_mut()
            .filter_map(|item| if let ItemKind::Rule(rule) = &mut item.kind { Some(rule) } else { None })
    }
}

pub(super) struct Item {
    pub comments: Vec<String>,
    pub kind: ItemKind,
}

pub(super) enum ItemKind {
    Comments,
    Use(Span),
    /// `grammar…;`
    Header,
    /// An entry of the `extern` block, and its Rust pattern.
    Extern(Terminal, Span),
    /// An entry of a `match` block: what is matched, what it stands for unless it is skipped, and how many
    /// `else` come before it.
    Match(Terminal, Option<Terminal>, usize),
    /// A level of precedence that `#[assoc]` has become.
    Precedence(Associativity, Vec<Symbol>),
    Rule(Rule),
}

#[derive(Clone)]
pub(super) struct Terminal {
    pub span: Span,
    pub spelling: Spelling,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Spelling {
    Quoted(String),
    Regex(String),
    Bare(String),
}

#[derive(Clone)]
pub(super) struct Rule {
    pub name: Name,
    pub span: Span,
    pub visibility: Option<Span>,
    pub inline: bool,
    pub parameters: Vec<Name>,
    pub ty: Option<Type>,
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter.text == name)
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Symbol)) {
        self.alternatives.iter().flat_map(|alternative| &alternative.symbols).for_each(|symbol| symbol.walk(visit));
    }

    /// Visits the parts of each symbol before the symbol itself, and also the symbols in the rule's type.
    pub fn change(&mut self, visit: &mut impl FnMut(&mut Symbol)) {
        let in_type = self.ty.iter_mut().flat_map(|ty| &mut ty.symbols).map(|(_, symbol)| symbol);
        let symbols = self.alternatives.iter_mut().flat_map(|alternative| &mut alternative.symbols);
        symbols.chain(in_type).for_each(|symbol| symbol.change(visit));
    }
}

#[derive(Clone)]
pub(super) struct Type {
    pub span: Span,
    /// Each part that stands for the type of a symbol, as `#Expr#` does.
    pub symbols: Vec<(Span, Symbol)>,
}

#[derive(Clone, Default)]
pub(super) struct Alternative {
    /// Of its symbols.
    pub span: Span,
    pub comments: Vec<String>,
    pub trailing_comments: Vec<String>,
    pub symbols: Vec<Symbol>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
    pub level: Option<u32>,
    pub side: Option<(Side, Span)>,
    /// The name to give `%prec`.
    pub prec: Option<Symbol>,
}

/// What `#[assoc]` says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
    None,
    All,
}

/// `if Goal != "as"`
#[derive(Clone)]
pub(super) struct Condition {
    pub parameter: Name,
    pub is_negated: bool,
    pub is_regex: bool,
    pub operand: Name,
}

#[derive(Clone, Copy)]
pub(super) struct Action {
    pub code: Span,
    /// `=>?`
    pub fallible: bool,
}

#[derive(Clone)]
pub(super) struct Symbol {
    pub span: Span,
    pub choice: Choice,
    pub kind: Kind,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Choice {
    No,
    /// `<X>`
    Anonymous,
    /// `<name:X>`, or `<mut name:X>`.
    Named {
        name: String,
        mutable: bool,
    },
    /// `<(a, b):X>`
    Pattern(String),
}

impl Choice {
    pub fn is_mutable(&self) -> bool {
        matches!(self, Choice::Named { mutable: true, .. })
    }
}

#[derive(Clone)]
pub(super) enum Kind {
    /// A rule, a macro with its arguments, a parameter or a bare terminal.
    Name(String, Vec<Symbol>),
    Quoted(String),
    Regex(String),
    Group(Vec<Symbol>),
    Repeat(Box<Symbol>, Repeat),
    /// One of `.g`'s lists, with its element and its separator.
    List(&'static str, Vec<Symbol>),
    /// `@L`
    Lookahead,
    /// `@R`
    Lookbehind,
    /// `!`
    Error,
}

impl Symbol {
    pub fn new(span: Span, kind: Kind) -> Symbol {
        Symbol { span, choice: Choice::No, kind }
    }

    /// Its name, if it is only a name.
    pub fn plain_name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name, arguments) if arguments.is_empty() => Some(name),
            _ => None,
        }
    }

    pub fn is_place(&self) -> bool {
        matches!(self.kind, Kind::Lookahead | Kind::Lookbehind)
    }

    pub fn parts(&self) -> &[Symbol] {
        match &self.kind {
            Kind::Name(_, parts) | Kind::Group(parts) | Kind::List(_, parts) => parts,
            Kind::Repeat(inner, _) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Symbol] {
        match &mut self.kind {
            Kind::Name(_, parts) | Kind::Group(parts) | Kind::List(_, parts) => parts,
            Kind::Repeat(inner, _) => std::slice::from_mut(inner),
            _ => &mut [],
        }
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Symbol)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }

    pub fn change(&mut self, visit: &mut impl FnMut(&mut Symbol)) {
        self.parts_mut().iter_mut().for_each(|part| part.change(visit));
        visit(self);
    }

    /// Whether the two match the same input and give the same value, wherever they are written.
    pub fn is_like(&self, other: &Symbol) -> bool {
        let is_same_kind = match (&self.kind, &other.kind) {
            (Kind::Name(a, _), Kind::Name(b, _))
            | (Kind::Quoted(a), Kind::Quoted(b))
            | (Kind::Regex(a), Kind::Regex(b)) => a == b,
            (Kind::Repeat(_, a), Kind::Repeat(_, b)) => a == b,
            (Kind::List(a, _), Kind::List(b, _)) => a == b,
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        };
        let are_alike = |(a, b): (&Symbol, &Symbol)| a.choice == b.choice && a.is_like(b);
        is_same_kind
            && self.parts().len() == other.parts().len()
            && self.parts().iter().zip(other.parts()).all(are_alike)
    }
}

/// The indices of the symbols that make the value: those with names, or else those in `<…>`, or else all.
pub(super) fn selected(symbols: &[Symbol]) -> Vec<usize> {
    let rank = |symbol: &Symbol| match symbol.choice {
        Choice::No => 0,
        Choice::Anonymous => 1,
        Choice::Named { .. } | Choice::Pattern(_) => 2,
    };
    let highest = symbols.iter().map(rank).max();
    (0..symbols.len()).filter(|&index| Some(rank(&symbols[index])) == highest).collect()
}
