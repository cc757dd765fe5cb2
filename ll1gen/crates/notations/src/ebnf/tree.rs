//! EBNF rules as they are written, in whichever style.

use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Name, Repeat};
use regex_syntax::hir::ClassUnicode;
use std::collections::HashMap;

#[derive(Default)]
pub(super) struct Rules {
    pub all: Vec<Rule>,
    /// By name: the index in `all`.
    places: HashMap<String, usize>,
}

impl Rules {
    pub fn place(&self, name: &str) -> Option<usize> {
        self.places.get(name).copied()
    }

    /// A rule that is given twice has the alternatives of both.
    pub fn add(&mut self, mut rule: Rule) {
        match self.place(&rule.name.text) {
            Some(place) => {
                self.all[place].alternatives.append(&mut rule.alternatives);
                self.all[place].pieces.append(&mut rule.pieces);
            }
            None => {
                self.places.insert(rule.name.text.clone(), self.all.len());
                self.all.push(rule);
            }
        }
    }

    /// By rule: the rules that it names.
    pub fn uses(&self) -> Vec<Vec<u32>> {
        let uses_of = |rule: &Rule| {
            let mut used = Vec::new();
            rule.walk(&mut |form| used.extend(form.name().and_then(|name| self.place(name)).map(|place| place as u32)));
            used
        };
        self.all.iter().map(uses_of).collect()
    }
}

pub(super) struct Rule {
    pub name: Name,
    /// Each place where it is written, from its name to its end.
    pub pieces: Vec<Span>,
    pub alternatives: Vec<Form>,
    /// Whether a line such as `<?TOKENS?>` comes before it.
    pub among_tokens: bool,
}

impl Rule {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Form)) {
        self.alternatives.iter().for_each(|form| form.walk(visit));
    }

    /// All its alternatives, as one form.
    pub fn body(&self) -> Form {
        Form::choice(self.alternatives.clone())
    }
}

#[derive(Clone)]
pub(super) struct Form {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone)]
pub(super) enum Kind {
    Name(String),
    /// Never empty.
    Text(String),
    Class(ClassUnicode),
    /// With no parts, it matches nothing.
    Sequence(Vec<Form>),
    Choice(Vec<Form>),
    Repeat(Box<Form>, Repeat),
    /// `a - b`
    Except(Box<[Form; 2]>),
}

impl Form {
    pub fn empty(span: Span) -> Form {
        Form { span, kind: Kind::Sequence(Vec::new()) }
    }

    /// `parts` is not empty.
    pub fn sequence(parts: Vec<Form>) -> Form {
        Form::joined(parts, Kind::Sequence)
    }

    /// `parts` is not empty.
    pub fn choice(parts: Vec<Form>) -> Form {
        Form::joined(parts, Kind::Choice)
    }

    fn joined(mut parts: Vec<Form>, kind: fn(Vec<Form>) -> Kind) -> Form {
        match parts.len() {
            1 => parts.remove(0),
            count => Form { span: parts[0].span.to(parts[count - 1].span), kind: kind(parts) },
        }
    }

    pub fn repeated(self, repeat: Repeat, span: Span) -> Form {
        Form { span, kind: Kind::Repeat(Box::new(self), repeat) }
    }

    pub fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    pub fn text(&self) -> Option<&str> {
        if let Kind::Text(text) = &self.kind { Some(text) } else { None }
    }

    /// What it matches one after another.
    pub fn items(&self) -> &[Form] {
        if let Kind::Sequence(items) = &self.kind { items } else { std::slice::from_ref(self) }
    }

    /// What it chooses among.
    pub fn alternatives(&self) -> &[Form] {
        if let Kind::Choice(alternatives) = &self.kind { alternatives } else { std::slice::from_ref(self) }
    }

    pub fn parts(&self) -> &[Form] {
        match &self.kind {
            Kind::Name(_) | Kind::Text(_) | Kind::Class(_) => &[],
            Kind::Sequence(parts) | Kind::Choice(parts) => parts,
            Kind::Repeat(inner, _) => std::slice::from_ref(inner),
            Kind::Except(sides) => &**sides,
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Form] {
        match &mut self.kind {
            Kind::Name(_) | Kind::Text(_) | Kind::Class(_) => &mut [],
            Kind::Sequence(parts) | Kind::Choice(parts) => parts,
            Kind::Repeat(inner, _) => std::slice::from_mut(inner),
            Kind::Except(sides) => &mut **sides,
        }
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Form)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }

    /// Visits the parts of a form before the form itself.
    pub fn change(&mut self, visit: &mut impl FnMut(&mut Form)) {
        self.parts_mut().iter_mut().for_each(|part| part.change(visit));
        visit(self);
    }
}
