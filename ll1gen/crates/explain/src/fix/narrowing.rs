//! Makes an operand narrower, so that it cannot hold the operators that it is in conflict with.
//!
//! Between two tokens, that only drops inputs. At either end of an alternative it also changes how the others group,
//! so there it is offered only for an operator that binds at least as tightly as those it shuts out.

use super::customs::{Custom, Level};
use super::factor::{removals, whole_span};
use super::operators::{Operator, Position, narrower};
use super::text;
use crate::Failure;
use ll1gen_base::diagnostic::{Edit, Fix, edited};
use ll1gen_base::ids::RuleId;
use ll1gen_base::source::{Notation, Span};
use ll1gen_grammar::ast::{self, Associativity};
use ll1gen_grammar::{Alternative, Part, Term, TermKind};

/// A fix, and the operand that it changes.
pub(super) struct Narrowing {
    pub fix: Fix,
    pub operand: Span,
    pub alternative: Span,
}

pub(super) struct Narrower<'a> {
    pub failure: &'a Failure<'a>,
    pub operators: &'a [Operator<'a>],
    pub customs: &'a [&'static Custom],
    pub found: Vec<Narrowing>,
    /// Whether a narrowing can be tried only once the operators have precedence.
    pub awaits_precedence: bool,
}

/// An operand of an alternative, which can hold that alternative itself.
#[derive(Clone, Copy)]
struct Site<'a> {
    alternative: &'a Alternative,
    index: usize,
    /// Inside any list or option.
    term: &'a Term,
    rule: RuleId,
}

impl<'a> Narrower<'a> {
    /// Adds the narrowings of one alternative of `owner`, the mildest first.
    pub fn add(&mut self, owner: RuleId, alternative: &'a Alternative) {
        let count = alternative.terms.len();
        let operator = self.operator_of(alternative).filter(|operator| self.has_one_level(operator));
        let mut ends = Vec::new();
        for index in if count > 1 { 0..count } else { 0..0 } {
            let Some(site) = self.site(owner, alternative, index) else { continue };
            match operator {
                _ if 0 < index && index + 1 < count => self.add_inner(owner, operator, site),
                Some(operator) if site.rule != owner => ends.push((operator, site)),
                Some(operator) if operator.is_open_left && index > 0 => self.add_right(operator, site),
                _ => {}
            }
        }
        match ends[..] {
            [(operator, site)] => self.add_end(operator, site),
            [(operator, left), (_, right)] => self.add_both_ends(operator, left, right),
            _ => {}
        }
    }

    fn site(&self, owner: RuleId, alternative: &'a Alternative, index: usize) -> Option<Site<'a>> {
        let mut term = &alternative.terms[index];
        loop {
            term = match &term.kind {
                TermKind::Rule(rule) => {
                    // A rule's parameter has the span of its argument, or stands for several rules.
                    let is_by_name = self.failure.source.slice(term.span) == self.name(*rule);
                    let is_open = self.narrower(*rule).contains(&owner);
                    return (is_by_name && is_open).then_some(Site { alternative, index, term, rule: *rule });
                }
                TermKind::List(list) => &list.element,
                TermKind::Optional(inner) => inner,
                _ => return None,
            };
        }
    }

    fn name(&self, rule: RuleId) -> &'a str {
        &self.failure.plan.lr.cfg.rules[rule].name
    }

    fn narrower(&self, rule: RuleId) -> Vec<RuleId> {
        narrower(&self.failure.plan.lr.cfg, rule)
    }

    /// The rule that `rule` is when it is none of its own operators, if it has just one such alternative.
    fn next_level(&self, rule: RuleId) -> Option<RuleId> {
        let mut plain = self
            .failure
            .grammar
            .rules
            .get(rule.index())?
            .alternatives
            .iter()
            .filter(|it| self.operator_of(it).is_none());
        let only = plain.next().filter(|_| plain.next().is_none())?;
        if let [Term { kind: TermKind::Rule(inner), .. }] = only.terms[..] { Some(inner) } else { None }
    }

    /// The first, if it can be written out in several ways.
    fn operator_of(&self, alternative: &Alternative) -> Option<&'a Operator<'a>> {
        self.operators.iter().find(|operator| operator.alternative.span == alternative.span)
    }

    /// Whether all the operators of its alternative bind alike, as those of `e ("+" | "*") e` do not.
    fn has_one_level(&self, operator: &Operator<'_>) -> bool {
        let custom = self.customs[0];
        self.operators.iter().all(|other| {
            other.alternative.span != operator.alternative.span
                || !Self::is_tighter(custom, operator, other) && !Self::is_tighter(custom, other, operator)
        })
    }

    /// The levels from just below the site's rule down to `owner`, and the one below that.
    fn levels_below(&self, site: Site<'_>, owner: RuleId) -> Vec<RuleId> {
        let mut levels = self.narrower(site.rule);
        levels.retain(|&rule| rule != site.rule && self.narrower(rule).contains(&owner));
        levels.retain(|&rule| self.failure.plan.lr.cfg.rules[rule].helper.is_none());
        levels.extend(self.next_level(owner));
        levels
    }

    /// An operand between tokens, such as the first bound of `BETWEEN` or an argument of a call. It is at fault only if
    /// what closes it is an operator too.
    fn add_inner(&mut self, owner: RuleId, operator: Option<&Operator<'_>>, site: Site<'a>) {
        let terms = &site.alternative.terms;
        let separator = if let TermKind::List(list) = &terms[site.index].kind { list.separator.as_ref() } else { None };
        let TermKind::Token(closer) = separator.unwrap_or(&terms[site.index + 1]).kind else { return };
        let Some(rival) = self.operators.iter().find(|operator| operator.leads.contains(&closer)) else { return };
        // A bound may hold what binds tighter than `BETWEEN`, and an argument what binds tighter than the comma.
        let operator = if separator.is_some() { Some(rival) } else { operator };
        let is_tighter = |other: &Operator<'_>| {
            other.rule == owner && operator.is_some_and(|own| Self::is_tighter(self.customs[0], other, own))
        };
        if self.operators.iter().any(is_tighter) {
            self.split(owner, site, operator);
        }
        // They cannot move while they are in conflict, and without them `BETWEEN a + 1 AND b` would be lost for good.
        if self.operators.iter().any(|other| is_tighter(other) && other.declared.is_none()) {
            self.awaits_precedence = true;
            return;
        }
        for rule in self.levels_below(site, owner) {
            self.replace(&[(site, rule)]);
        }
        if self.next_level(owner).is_none() {
            self.split(owner, site, None);
        }
    }

    /// An operand at one end, of a wider rule than the alternative is in.
    fn add_end(&mut self, operator: &Operator<'_>, site: Site<'a>) {
        for rule in self.levels_below(site, operator.rule) {
            if self.may_shut_out(operator, site.rule, rule) {
                self.replace(&[(site, rule)]);
            }
        }
    }

    fn add_both_ends(&mut self, operator: &Operator<'_>, left: Site<'a>, right: Site<'a>) {
        let Some(below) = self.next_level(operator.rule) else { return };
        if self.may_shut_out(operator, left.rule, operator.rule)
            && self.may_shut_out(operator, right.rule, operator.rule)
        {
            match self.associativity(operator) {
                Associativity::Left => self.replace(&[(left, operator.rule), (right, below)]),
                Associativity::Right => self.replace(&[(left, below), (right, operator.rule)]),
                _ => self.replace(&[(left, below), (right, below)]),
            }
        }
    }

    /// The right operand of an operator that is in the same rule as those that it competes with.
    fn add_right(&mut self, operator: &Operator<'_>, site: Site<'a>) {
        let is_placed = |other: &Operator<'_>| {
            operator.declared.is_some() && other.declared.is_some() || self.customs[0].known_level(other).is_some()
        };
        if self.associativity(operator) == Associativity::Right || !self.operators.iter().all(is_placed) {
            return;
        }
        match self.next_level(operator.rule).filter(|_| !self.forbids_chains(operator)) {
            Some(below) if self.may_shut_out(operator, site.rule, below) => self.replace(&[(site, below)]),
            _ => _ = self.split(operator.rule, site, Some(operator)),
        }
    }

    fn forbids_chains(&self, operator: &Operator<'_>) -> bool {
        operator.position == Position::Infix && self.associativity(operator) == Associativity::Nonassoc
    }

    fn associativity(&self, operator: &Operator<'_>) -> Associativity {
        let custom = self.customs[0];
        operator.declared.map_or(custom.associativity(custom.level(operator)), |it| it.associativity)
    }

    /// As declared, or else by `custom`.
    fn is_tighter(custom: &Custom, first: &Operator<'_>, second: &Operator<'_>) -> bool {
        match (first.declared, second.declared) {
            (Some(first), Some(second)) => first.level > second.level,
            _ => {
                custom.known_level(first).zip(custom.known_level(second)).is_some_and(|(first, second)| first > second)
            }
        }
    }

    /// Whether an operand of `operator` should hold none of the operators that are in `wide` but not in `narrow`.
    fn may_shut_out(&self, operator: &Operator<'_>, wide: RuleId, narrow: RuleId) -> bool {
        let kept = self.narrower(narrow);
        let mut lost = self.narrower(wide);
        lost.retain(|rule| !kept.contains(rule));
        self.customs.iter().any(|custom| {
            let is_lost_tighter =
                |other: &Operator<'_>| lost.contains(&other.rule) && Self::is_tighter(custom, other, operator);
            custom.level(operator) > Level::Else && !self.operators.iter().any(is_lost_tighter)
        })
    }

    fn replace(&mut self, changes: &[(Site<'a>, RuleId)]) {
        let rules = &self.failure.plan.lr.cfg.rules;
        let mut edits = Vec::new();
        for &(site, rule) in changes {
            // The action would get a value of another type.
            if is_value_used(site) && rules[rule].ty != rules[site.rule].ty {
                return;
            }
            edits.push(Edit { span: site.term.span, text: self.name(rule).to_owned() });
        }
        let what = match changes {
            [(_, rule)] => format!("this operand from `{}` to `{}`", self.name(changes[0].0.rule), self.name(*rule)),
            _ => "both operands".to_owned(),
        };
        self.offer(changes[0].0, &what, edits);
    }

    fn offer(&mut self, site: Site<'_>, what: &str, edits: Vec<Edit>) {
        let title = format!("narrow {what}; this chooses a reading, and allows nothing wider there");
        let fix = Fix { title, edits, chooses: true };
        self.found.push(Narrowing { fix, operand: site.term.span, alternative: site.alternative.span });
    }

    /// Moves the alternatives that are no operators into a new rule, and those that bind tighter than `operator`.
    fn split(&mut self, owner: RuleId, site: Site<'a>, operator: Option<&Operator<'_>>) -> Option<()> {
        let Failure { source, file, grammar, .. } = *self.failure;
        let resolved = grammar.rules.get(owner.index())?;
        let rule = file.rules.iter().find(|rule| rule.name.span == resolved.span && rule.parameters.is_empty())?;
        let is_atomic = operator.is_none_or(|operator| operator.position == Position::Juxtaposed);
        let name =
            text::fresh_name(source, &format!("{}_{}", rule.name.text, if is_atomic { "atom" } else { "operand" }));
        let is_tighter = |other: &Operator<'_>| operator.is_some_and(|it| Self::is_tighter(self.customs[0], other, it));
        let mut moved: Vec<&ast::Alternative> = Vec::new();
        let mut texts = Vec::new();
        // With one operand narrowed, `a < b < c` would parse. So where it must not, the whole level has both narrowed.
        let is_at_end = site.index + 1 == site.alternative.terms.len();
        let unchained = operator.filter(|operator| is_at_end && self.forbids_chains(operator));
        let mut renamed = Vec::new();
        for (alternative, as_written) in resolved.alternatives.iter().zip(&rule.alternatives) {
            let own = self.operator_of(alternative);
            if operator.is_some() && own.is_some_and(|own| !self.has_one_level(own)) {
                return None;
            }
            if own.is_none_or(is_tighter) && !alternative.terms.is_empty() {
                moved.push(as_written);
                texts.push(self.moved_text(as_written, own, site, &name));
            } else {
                let is_peer =
                    |own: &&Operator<'_>| unchained.is_some_and(|it| !Self::is_tighter(self.customs[0], it, own));
                renamed.append(&mut self.operands_to_rename(as_written, own.filter(is_peer), site));
            }
        }
        let from = self.name(site.rule);
        if let [only] = &texts[..]
            && let [item] = &moved[0].items[..]
            && !is_value_used(site)
            && site.rule == owner
            && unchained.is_none()
        {
            let symbol = source.slice(item.term.span);
            let is_symbol = only == symbol && !symbol.contains(['(', '*', '+', '?']);
            if is_symbol {
                let edits = vec![Edit { span: site.term.span, text: symbol.to_owned() }];
                self.offer(site, &format!("this operand from `{from}` to `{symbol}`"), edits);
                return Some(());
            }
        }
        if source.notation != Notation::Native || site.rule != owner {
            return None;
        }
        let mut edits = removals(source, rule, moved.get(1..)?)?;
        edits.push(Edit { span: whole_span(moved[0]), text: name.clone() });
        for span in renamed {
            edits.push(Edit { span, text: name.clone() });
        }
        let head = rule.ty.map_or(name.clone(), |ty| format!("{name} -> {}", source.slice(ty)));
        let lines = if source.slice(rule.span).contains('\n') {
            format!("{head}\n    = {}\n    ;", texts.join("\n    | "))
        } else {
            format!("{head} = {};", texts.join(" | "))
        };
        edits.push(text::lines_after(source, rule.span, &[lines]));
        let holding = if is_atomic { "" } else { ", which gets the operators that bind tighter" };
        self.offer(site, &format!("this operand from `{from}` to a new rule `{name}`{holding}"), edits);
        Some(())
    }

    /// An alternative as it stands in the new rule `name`, which is then the operand of any operator that it is.
    fn moved_text(
        &self,
        moved: &ast::Alternative,
        operator: Option<&Operator<'_>>,
        site: Site<'_>,
        name: &str,
    ) -> String {
        let whole = whole_span(moved);
        let mut edits = Vec::new();
        for term in self.operands_to_rename(moved, operator, site) {
            let span = Span { start: term.start - whole.start, end: term.end - whole.start };
            edits.push(Edit { span, text: name.to_owned() });
        }
        edited(self.failure.source.slice(whole), &edits)
    }

    /// The site, if it is in `alternative`, and the outer operands of `operator`.
    fn operands_to_rename(
        &self,
        alternative: &ast::Alternative,
        operator: Option<&Operator<'_>>,
        site: Site<'_>,
    ) -> Vec<Span> {
        let mut operands = Vec::new();
        for (index, item) in alternative.items.iter().enumerate() {
            let is_at_end = index == 0 || index + 1 == alternative.items.len();
            let is_operand = operator.is_some_and(|it| self.failure.source.slice(item.term.span) == self.name(it.rule));
            if alternative.span == site.alternative.span && index == site.index {
                operands.push(site.term.span);
            } else if is_at_end && is_operand {
                operands.push(item.term.span);
            }
        }
        operands
    }
}

fn is_value_used(site: Site<'_>) -> bool {
    site.alternative.parts.contains(&Part::Term(site.index))
}
