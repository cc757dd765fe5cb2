//! Removes EBNF forms and `%inline` rules.
//!
//! Each form starts as a helper rule of its own. That is small, but it can force a decision that the
//! grammar written out by hand would not: `a? b | a c`. So an analysis that finds a helper in a
//! conflict records its [`Remedy`] in [`Choices`] and lowers again. No choice changes a value.

mod forms;

use super::{Cfg, Helper, Nonterminal, NotBefore, Production, Recipe, Remedy, Step, Symbol, Value};
use crate::ast::Extent;
use crate::{Alternative, Grammar, Part, Precedence, Term, TermKind, Type};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::ids::{RuleId, TermId};
use ll1gen_base::limits;
use ll1gen_base::ordered::{Map, OrderBy, Set};
use ll1gen_base::source::{Notation, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Lists are right-recursive, and `%inline` rules stay. For the LL(1) table only: no recipes.
    Textbook,
    /// Lists are left-recursive, to become loops.
    Descent,
    /// As `Descent`, but a list's trailing separator lies outside it.
    Lr,
}

/// The remedies taken so far.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    inlined: Set<TermId>,
    /// For each shared shape, whether its helper builds a value.
    shared: Map<String, bool>,
}

impl Choices {
    /// Returns whether `rule` is a helper whose remedy was not yet taken.
    pub fn remedy(&mut self, rule: &Nonterminal) -> bool {
        match rule.helper.as_ref().map(|helper| &helper.remedy) {
            None => false,
            Some(Remedy::Inline(site)) => self.inlined.insert(*site),
            Some(Remedy::Share(shape)) => {
                let before = self.shared.get(shape).copied();
                let builds = before == Some(true) || !rule.ty.is_unit();
                self.shared.insert(shape.clone(), builds);
                before != Some(builds)
            }
        }
    }
}

/// The result has every rule, whether or not it is of use.
pub fn lower(grammar: &Grammar, style: Style, choices: &Choices) -> Fallible<Cfg> {
    let rules = grammar.rules.iter().map(|rule| Nonterminal {
        name: rule.name.clone(),
        span: rule.span,
        ty: rule.ty.clone(),
        helper: None,
        productions: Vec::new(),
    });
    let cfg = Cfg {
        token_precedence: grammar.tokens.iter().map(|token| token.precedence).collect(),
        rules: rules.collect(),
        productions: Vec::with_capacity(grammar.rules.iter().map(|rule| rule.alternatives.len()).sum()),
        entries: grammar.entries.clone(),
    };
    let mut lowering = Lowering { grammar, style, choices, cfg, helpers: Map::new(), symbols: 0 };
    for (index, rule) in grammar.rules.iter().enumerate() {
        if rule.inline && style != Style::Textbook {
            continue;
        }
        let place = Place { owner: RuleId::new(index), wanted: true, by_hand: false, depth: 0 };
        for alternative in &rule.alternatives {
            for sequence in lowering.alternative(alternative, place)? {
                lowering.add(place.owner, sequence, alternative.span, None);
            }
        }
    }
    let mut cfg = lowering.cfg;
    // Bison prefers the rule that comes first in the file, and a rule's alternatives may be scattered.
    match grammar.notation {
        Notation::Yacc => cfg.productions.order_by(|production| production.span.end),
        _ => cfg.productions.order_by(|production| production.lhs),
    }
    cfg.retain(|_| true);
    Ok(cfg)
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    style: Style,
    choices: &'a Choices,
    cfg: Cfg,
    helpers: Map<(Key, bool), RuleId>,
    /// Symbols written so far, against the limit.
    symbols: usize,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    /// A form, and which of its helpers.
    Site(TermId, u8),
    Shape(String),
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place {
    owner: RuleId,
    /// Whether its value is used.
    wanted: bool,
    /// Whether it must be written out in place, for its tokens' precedence to count.
    by_hand: bool,
    depth: usize,
}

/// One way to write a term or an alternative out.
#[derive(Clone, Default)]
struct Sequence {
    symbols: Vec<Symbol>,
    recipe: Recipe,
    prec: Option<Option<Precedence>>,
}

/// One way to write the first terms of an alternative out.
#[derive(Clone, Default)]
struct Partial {
    sequence: Sequence,
    /// By term.
    values: Vec<Value>,
    /// By term: how many symbols come before it.
    places: Vec<usize>,
}

/// The value of a plain `term`, which is the symbol at `index`.
fn operand(term: &Term, index: usize) -> Value {
    match term.ty {
        Type::Unit => Value::Unit,
        Type::ParseError => Value::Error(index),
        _ => Value::Operand(index),
    }
}

impl Sequence {
    fn of(symbol: Symbol, wanted: bool) -> Self {
        Sequence { symbols: vec![symbol], ..Sequence::default() }.giving(wanted, |_| Value::Operand(0))
    }

    /// Replaces the value, if it is wanted.
    fn giving(mut self, wanted: bool, value: impl FnOnce(Value) -> Value) -> Self {
        let before = std::mem::take(&mut self.recipe.value);
        if wanted {
            self.recipe.value = value(before);
        }
        self
    }

    /// Appends `next`, and returns its value as seen from here.
    fn append(&mut self, next: &Sequence) -> Value {
        let (symbols, steps) = (self.symbols.len(), self.recipe.steps.len());
        self.symbols.extend_from_slice(&next.symbols);
        self.recipe.steps.extend(next.recipe.steps.iter().map(|step| step.shifted(symbols, steps)));
        self.prec = next.prec.or(self.prec);
        next.recipe.value.shifted(symbols, steps)
    }
}

impl Lowering<'_> {
    fn alternative(&mut self, alternative: &Alternative, place: Place) -> Fallible<Vec<Sequence>> {
        let uses_parts = place.wanted || alternative.action.is_some();
        let deciding = self.terms_that_decide_precedence(alternative, place);
        let mut partials: Vec<Partial> = vec![Partial::default()];
        for (index, term) in alternative.terms.iter().enumerate() {
            let wanted = uses_parts && alternative.parts.contains(&Part::Term(index));
            if let Some(symbol) = self.plain(term) {
                for Partial { sequence, values, places } in &mut partials {
                    values.push(operand(term, sequence.symbols.len()));
                    places.push(sequence.symbols.len());
                    sequence.symbols.push(symbol);
                }
                self.spend(partials.len(), alternative.span)?;
                continue;
            }
            let ways = self.term(term, Place { wanted, by_hand: index >= deciding, ..place })?;
            self.check_expansions(partials.len() * ways.len(), alternative.span)?;
            let mut longer = Vec::with_capacity(partials.len() * ways.len());
            for partial in &partials {
                for way in &ways {
                    let Partial { mut sequence, mut values, mut places } = partial.clone();
                    places.push(sequence.symbols.len());
                    values.push(sequence.append(way));
                    self.spend(
                        values.len().max(sequence.symbols.len() + sequence.recipe.steps.len()),
                        alternative.span,
                    )?;
                    longer.push(Partial { sequence, values, places });
                }
            }
            partials = longer;
        }
        partials.into_iter().map(|partial| self.complete(alternative, place.wanted, partial)).collect()
    }

    fn complete(&self, alternative: &Alternative, wanted: bool, partial: Partial) -> Fallible<Sequence> {
        let Partial { mut sequence, values, mut places } = partial;
        places.push(sequence.symbols.len());
        let whole = 0..sequence.symbols.len();
        if whole.end > limits::ALTERNATIVE_LENGTH {
            let message = format!("this alternative has more than {} symbols", limits::ALTERNATIVE_LENGTH);
            return Diagnostic::error(Code::Limit, message).at(alternative.span, "").help("split it into rules").into();
        }
        let part = |part: &Part| match *part {
            Part::Term(index) => values[index].clone(),
            Part::Span(Extent::Whole) => Value::Span(whole.clone()),
            Part::Span(Extent::Of(index)) => Value::Span(places[index]..places[index + 1]),
            Part::Span(Extent::NextStart(index)) => Value::NextStart(places[index]),
            Part::Span(Extent::LastEnd(index)) => Value::LastEnd(places[index]),
        };
        let mut parts: Vec<Value> = alternative.parts.iter().map(part).collect();
        sequence.prec = alternative.prec.or(sequence.prec);
        let value = match alternative.action {
            Some(id) => {
                let action = &self.grammar.actions[id];
                let steps = &mut sequence.recipe.steps;
                steps.push(Step { action: id, arguments: parts, blame: action.fallible.then_some(whole) });
                if self.grammar.rules[action.rule].ty.is_unit() { Value::Unit } else { Value::Step(steps.len() - 1) }
            }
            None if parts.len() > 1 => Value::Tuple(parts),
            None => parts.pop().unwrap_or_default(),
        };
        Ok(sequence.giving(wanted, |_| value))
    }

    fn plain(&self, term: &Term) -> Option<Symbol> {
        match term.kind {
            TermKind::Token(token) => Some(Symbol::Token(token)),
            TermKind::Rule(rule) if !self.grammar.rules[rule].inline || self.style == Style::Textbook => {
                Some(Symbol::Rule(rule))
            }
            _ => None,
        }
    }

    /// The index from which terms may hold the alternative's last token, if that token's precedence
    /// can matter; otherwise the number of terms.
    fn terms_that_decide_precedence(&self, alternative: &Alternative, place: Place) -> usize {
        let terms = &alternative.terms;
        if terms.iter().all(|term| self.plain(term).is_some()) {
            return terms.len();
        }
        let last_token = terms.iter().rposition(|term| matches!(term.kind, TermKind::Token(_))).unwrap_or(0);
        let ranked = |term: &Term| matches!(term.kind, TermKind::Token(token) if self.grammar.tokens[token].precedence.is_some());
        let matters = place.by_hand || terms[last_token..].iter().any(|term| self.holds(term, &ranked));
        if matters && alternative.prec.is_none() { last_token } else { terms.len() }
    }

    /// Whether a term that satisfies `test` would stand here if all that can be were written out.
    fn holds(&self, term: &Term, test: &impl Fn(&Term) -> bool) -> bool {
        let mut work = vec![term];
        let mut entered: Set<RuleId> = Set::new();
        while let Some(term) = work.pop() {
            let alternatives: &[Alternative] = match &term.kind {
                _ if test(term) => return true,
                TermKind::Group(alternatives) => alternatives,
                TermKind::Rule(rule) if self.grammar.rules[*rule].inline && entered.insert(*rule) => {
                    &self.grammar.rules[*rule].alternatives
                }
                TermKind::Optional(inner) => {
                    work.push(inner);
                    &[]
                }
                _ => &[],
            };
            work.extend(alternatives.iter().flat_map(|alternative| &alternative.terms));
        }
        false
    }

    fn spend(&mut self, symbols: usize, span: Span) -> Fallible<()> {
        self.symbols += symbols;
        if self.symbols <= limits::SYMBOLS {
            return Ok(());
        }
        let message = format!("the grammar expands to more than {} symbols", limits::SYMBOLS);
        Diagnostic::error(Code::Limit, message).at(span, "the limit is reached here").into()
    }

    fn check_expansions(&self, count: usize, span: Span) -> Fallible<()> {
        if count <= limits::EXPANSIONS {
            return Ok(());
        }
        Diagnostic::error(Code::Limit, format!("this expands to more than {} sequences", limits::EXPANSIONS))
            .at(span, "")
            .note(
                "`%inline` rules are written out in place, and so are optionals and groups that would cause a conflict",
            )
            .help("move a part of it into a plain rule")
            .into()
    }

    /// The helper for `key`, and whether it is new and needs its productions.
    fn helper(
        &mut self,
        key: Key,
        remedy: Remedy,
        name: impl FnOnce() -> String,
        term: &Term,
        place: Place,
    ) -> (RuleId, bool) {
        let next = RuleId::new(self.cfg.rules.len());
        let id = *self.helpers.entry((key, place.wanted)).or_insert(next);
        if id == next {
            self.cfg.rules.push(Nonterminal {
                name: name(),
                span: term.span,
                ty: if place.wanted { term.ty.clone() } else { Type::Unit },
                helper: Some(Helper { owner: place.owner, remedy }),
                productions: Vec::new(),
            });
        }
        (id, id == next)
    }

    fn add(&mut self, lhs: RuleId, sequence: Sequence, span: Span, not_before: Option<NotBefore>) -> &mut Production {
        let last_token = sequence.symbols.iter().rev().find_map(|symbol| match symbol {
            Symbol::Token(token) => Some(self.grammar.tokens[*token].precedence),
            Symbol::Rule(_) => None,
        });
        // A conflict on a helper that can be written in place must show, so that it will be.
        let inlinable = matches!(&self.cfg.rules[lhs].helper, Some(Helper { remedy: Remedy::Inline(_), .. }));
        let index = self.cfg.productions.len();
        self.cfg.productions.push(Production {
            lhs,
            rhs: sequence.symbols,
            span,
            precedence: sequence.prec.or(last_token).flatten().filter(|_| !inlinable),
            not_before,
            closes_list: false,
            recipe: if self.style == Style::Textbook { Recipe::default() } else { sequence.recipe },
        });
        &mut self.cfg.productions[index]
    }
}
