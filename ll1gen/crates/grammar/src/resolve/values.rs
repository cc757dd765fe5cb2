//! Works out what value each alternative gives, and checks bindings.

use super::{Resolver, defined_twice};
use crate::ast::{self, Binding, Extent, Name};
use crate::{Action, Alternative, Part, Term, TermKind, Type};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::ids::{ActionId, RuleId};
use ll1gen_base::ordered::OrderBy;

/// The bindings of an alternative, in the order written.
fn bindings(written: &ast::Alternative) -> Vec<(&Binding, Part)> {
    let items = written.items.iter().enumerate();
    let mut bound: Vec<(&Binding, Part)> =
        items.filter_map(|(index, item)| Some((item.binding.as_ref()?, Part::Term(index)))).collect();
    if !written.span_bindings.is_empty() {
        bound.extend(written.span_bindings.iter().map(|(binding, extent)| (binding, Part::Span(*extent))));
        bound.order_by(|(binding, _)| binding.name.span.start);
    }
    bound
}

/// What an alternative's value is made from.
pub(super) fn parts(written: &ast::Alternative) -> Vec<Part> {
    let bound = bindings(written);
    if bound.is_empty() && written.items.len() == 1 && written.action.is_none() {
        return vec![Part::Term(0)];
    }
    bound.into_iter().map(|(_, part)| part).collect()
}

/// The type of an alternative that has no action.
pub(super) fn type_of(alternative: &Alternative) -> Type {
    Type::tuple(part_types(alternative).collect())
}

fn part_types(alternative: &Alternative) -> impl Iterator<Item = Type> + '_ {
    alternative.parts.iter().map(|part| match part {
        Part::Term(index) => alternative.terms[*index].ty.clone(),
        Part::Span(Extent::Whole | Extent::Of(_)) => Type::Span,
        Part::Span(Extent::NextStart(_) | Extent::LastEnd(_)) => Type::Location,
    })
}

impl Resolver<'_> {
    /// Settles the value of one of a rule's own alternatives.
    pub(super) fn give_value(&mut self, rule: RuleId, written: &ast::Alternative, alternative: &mut Alternative) {
        let wanted = self.grammar.rules[rule].ty.clone();
        if written.action.is_none() && wanted.is_unit() {
            alternative.parts = Vec::new();
            return;
        }
        self.check_groups_agree(alternative);
        self.check_bindings(written, alternative);
        self.check_groups_give_values(written, alternative);
        let names: Vec<Binding> = if written.action.is_some() {
            bindings(written).into_iter().map(|(binding, _)| binding.clone()).collect()
        } else {
            let given = type_of(alternative);
            if given.is_unit() {
                return self.report(self.no_value(rule, written));
            }
            if given == wanted {
                return;
            }
            // If the types do differ, rustc points at this place.
            let place = |index: usize| match alternative.parts[index] {
                Part::Term(item) => written.items.get(item).map_or(written.span, |item| {
                    item.binding.as_ref().map_or(item.term.span, |binding| binding.name.span)
                }),
                Part::Span(_) => written.span,
            };
            let name = |index| Name { text: format!("__value{index}"), span: place(index) };
            (0..alternative.parts.len()).map(|index| Binding { name: name(index), mutable: false }).collect()
        };
        alternative.action = Some(ActionId::new(self.grammar.actions.len()));
        self.grammar.actions.push(Action {
            rule,
            span: written.span,
            code: written.action.map(|action| action.span),
            parameters: names.into_iter().zip(part_types(alternative)).collect(),
            fallible: written.action.is_some_and(|action| action.fallible),
        });
    }

    /// Those who know LALRPOP's `@L` and `@R` expect two places.
    pub(super) fn check_spans(&mut self, written: &ast::Alternative) {
        let mut whole = written.span_bindings.iter().filter(|(_, extent)| *extent == Extent::Whole);
        let (Some((first, _)), Some((second, _))) = (whole.next(), whole.next()) else { return };
        let (left, right) = (&first.name.text, &second.name.text);
        let message = format!("`{left}` and `{right}` are both the span of the whole alternative");
        let warning = Diagnostic::warning(Code::SpanBoundTwice, message)
            .at(second.name.span, "where `@` stands makes no difference")
            .at(first.name.span, "")
            .help(format!("`{left}:@<` is where the next token starts, and `{right}:@>` is where the last one ended"));
        self.report(warning);
    }

    fn no_value(&self, rule: RuleId, written: &ast::Alternative) -> Diagnostic {
        let rule = &self.grammar.rules[rule];
        let message =
            format!("this alternative gives no value, but `{}` has the type `{}`", rule.name, rule.ty.spelling());
        let help = match written.items.len() {
            0 => "add an action that makes one",
            1 => "add an action, or give a type to the rule that it uses",
            _ => "add an action, or bind the symbol whose value it is: `\"(\" e:expr \")\"`",
        };
        Diagnostic::error(Code::ValueMismatch, message).at(written.span, "").help(help)
    }

    fn check_bindings(&mut self, written: &ast::Alternative, alternative: &Alternative) {
        let mut seen: Vec<&Name> = self.file.settings.contexts.iter().map(|(name, _)| name).collect();
        for (Binding { name, .. }, _) in bindings(written) {
            if let Some(first) = seen.iter().find(|other| other.text == name.text && name.text != "_") {
                let help = "rename one: the action sees each of its bindings, and each `%context`, by its name";
                self.report(defined_twice(&name.text, name.span, first.span).help(help));
            }
            seen.push(name);
        }
        for (index, item) in written.items.iter().enumerate() {
            if !alternative.parts.contains(&Part::Term(index))
                && let Some(inner) = inner_binding(&item.term)
            {
                let warning =
                    Diagnostic::warning(Code::HiddenBinding, format!("`{}` is lost with its group", inner.name.text))
                        .at(inner.name.span, "this only picks the group's value")
                        .help(format!("bind the group as well: `{}:( … )`", inner.name.text));
                self.report(warning);
            }
        }
    }

    /// `value:("=" expr)?` is an `Option<()>`, and rustc would say so only where the action uses it.
    fn check_groups_give_values(&mut self, written: &ast::Alternative, alternative: &Alternative) {
        for (item, term) in written.items.iter().zip(&alternative.terms) {
            let Some(Binding { name, .. }) = item.binding.as_ref().filter(|it| !it.name.text.starts_with('_')) else {
                continue;
            };
            let Some(dropped) = self.dropped_value(term) else { continue };
            let symbol = self.source.slice(dropped.span);
            let message = format!("`{}` is bound to a group that gives no value", name.text);
            let warning = Diagnostic::warning(Code::ValueMismatch, message)
                .at(dropped.span, "the group drops the value of this")
                .at(name.span, format!("this has the type `{}`", term.ty.spelling()))
                .help(format!("bind what the group should give, inside it: `{}:{symbol}`", name.text));
            self.report(warning);
        }
    }

    /// The first symbol with a value of its own in a group that gives none.
    fn dropped_value<'t>(&self, term: &'t Term) -> Option<&'t Term> {
        let has_value = |term: &&Term| match term.kind {
            TermKind::Token(token) => self.grammar.tokens[token].literal.is_none() && self.grammar.tokens[token].named,
            TermKind::Rule(_) | TermKind::List(_) => !term.ty.is_unit(),
            _ => false,
        };
        match &term.kind {
            TermKind::Token(_) | TermKind::Rule(_) => None,
            TermKind::Optional(inner) | TermKind::Greedy(inner) => self.dropped_value(inner),
            TermKind::List(list) => self.dropped_value(&list.element),
            TermKind::Group(alternatives) => match &alternatives[..] {
                [only] if only.parts.is_empty() => only.terms.iter().find(has_value),
                _ => None,
            },
        }
    }

    /// Checks the groups whose values the alternative uses.
    fn check_groups_agree(&mut self, alternative: &Alternative) {
        for part in &alternative.parts {
            if let Part::Term(index) = part {
                self.check_term_agrees(&alternative.terms[*index]);
            }
        }
    }

    fn check_term_agrees(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Token(_) | TermKind::Rule(_) => {}
            TermKind::Optional(inner) | TermKind::Greedy(inner) => self.check_term_agrees(inner),
            TermKind::List(list) => self.check_term_agrees(&list.element),
            TermKind::Group(alternatives) => {
                alternatives.iter().for_each(|alternative| self.check_groups_agree(alternative));
                let first = term.ty.spelling();
                let differs = |other: &&Alternative| type_of(other).spelling() != first;
                // A name that is not defined has no type to compare.
                if let Some(other) = alternatives.iter().find(differs).filter(|_| self.undefined.is_empty()) {
                    let error =
                        Diagnostic::error(Code::ValueMismatch, "the alternatives of this group give different types")
                            .at(other.span, format!("this gives `{}`", type_of(other).spelling()))
                            .at(alternatives[0].span, format!("this gives `{first}`"))
                            .help("make the group a rule with actions; if the types are the same, spell them the same");
                    self.report(error);
                }
            }
        }
    }
}

fn inner_binding(term: &ast::Term) -> Option<&Binding> {
    match &term.kind {
        ast::TermKind::Repeat(inner, _) | ast::TermKind::Greedy(inner) => inner_binding(inner),
        ast::TermKind::Group(alternatives) => alternatives.iter().find_map(|inner| Some(bindings(inner).first()?.0)),
        ast::TermKind::Name { .. } | ast::TermKind::Literal(_) => None,
    }
}
