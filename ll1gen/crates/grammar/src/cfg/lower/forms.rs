//! The productions for each EBNF form.

use super::{Key, Lowering, Place, Sequence, Style, operand};
use crate::cfg::{NotBefore, Remedy, Symbol, Value};
use crate::{Alternative, List, Term, TermKind};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::ids::RuleId;
use ll1gen_base::limits;

/// The ways to write a form out, each with the tokens that it gives way to if the form is greedy.
type Ways = Vec<(Sequence, Option<Yield>)>;

#[derive(Clone, Copy)]
enum Yield {
    /// To whatever can start the form's other ways.
    ToOtherWays,
    To(NotBefore),
}

impl Lowering<'_> {
    /// The sequences that can stand for `term`.
    pub(super) fn term(&mut self, term: &Term, place: Place) -> Fallible<Vec<Sequence>> {
        let place = Place { wanted: place.wanted && !term.ty.is_unit(), depth: place.depth + 1, ..place };
        if place.depth > 2 * limits::NESTING {
            let message = format!("`%inline` rules and groups nest more than {} deep", 2 * limits::NESTING);
            return Diagnostic::error(Code::Limit, message).at(term.span, "").into();
        }
        if let Some(symbol) = self.plain(term) {
            return Ok(vec![Sequence::of(symbol, false).giving(place.wanted, |_| operand(term, 0))]);
        }
        let grammar = self.grammar;
        if self.is_written_in_place(term, place) {
            return Ok(self.ways(term, place, false)?.into_iter().map(|(sequence, _)| sequence).collect());
        }
        let (form, key, remedy, mut inner) = match &term.kind {
            TermKind::Greedy(form) => {
                let (key, remedy, inner) = self.shareable(term, grammar.term_shape(term), 0, place);
                (&**form, key, remedy, inner)
            }
            _ => (term, Key::Site(term.id, 0), Remedy::Inline(term.id), place),
        };
        inner.by_hand = false;
        let greedy = matches!(term.kind, TermKind::Greedy(_));
        let (helper, new) = self.helper(key, remedy, || grammar.term_text(term), term, inner);
        if new {
            for (sequence, yields) in self.ways(form, inner, greedy)? {
                let not_before = yields.filter(|_| greedy).map(|yields| match yields {
                    Yield::ToOtherWays => NotBefore::Start(helper),
                    Yield::To(tokens) => tokens,
                });
                self.add(helper, sequence, term.span, not_before);
            }
        }
        Ok(vec![Sequence::of(Symbol::Rule(helper), place.wanted)])
    }

    fn is_written_in_place(&self, term: &Term, place: Place) -> bool {
        // An `%inline` rule's action runs with that of the alternative around it, whatever the choices.
        let inline_rule = |term: &Term| matches!(term.kind, TermKind::Rule(rule) if self.grammar.rules[rule].inline);
        match &term.kind {
            TermKind::Greedy(_) => false,
            TermKind::Group(alternatives) if alternatives.len() == 1 => true,
            TermKind::List(list) if !list.may_be_empty => true,
            TermKind::List(list) if self.style == Style::Textbook => list.separator.is_none() || list.may_trail,
            _ if self.style == Style::Textbook => false,
            TermKind::List(_) => self.choices.inlined.contains(&term.id),
            _ => place.by_hand || self.choices.inlined.contains(&term.id) || self.holds(term, &inline_rule),
        }
    }

    /// The key of a helper that may be shared, and its place: it builds a value if any sharer needs one.
    fn shareable(&self, term: &Term, shape: String, role: u8, place: Place) -> (Key, Remedy, Place) {
        match self.choices.shared.get(&shape) {
            Some(&builds) if builds || !place.wanted => {
                (Key::Shape(shape.clone()), Remedy::Share(shape), Place { wanted: builds, ..place })
            }
            _ => (Key::Site(term.id, role), Remedy::Share(shape), place),
        }
    }

    fn ways(&mut self, term: &Term, place: Place, greedy: bool) -> Fallible<Ways> {
        let grammar = self.grammar;
        let empty = |value: Value| (Sequence::default().giving(place.wanted, |_| value), Some(Yield::ToOtherWays));
        Ok(match &term.kind {
            TermKind::Rule(rule) if self.plain(term).is_some() => {
                vec![(Sequence::of(Symbol::Rule(*rule), place.wanted), Some(Yield::To(NotBefore::Continuation(*rule))))]
            }
            TermKind::Rule(rule) => {
                self.choice(&grammar.rules[*rule].alternatives, term, Place { owner: *rule, ..place })?
            }
            TermKind::Group(alternatives) => self.choice(alternatives, term, place)?,
            TermKind::Optional(inner) => {
                let present = self.term(inner, place)?.into_iter();
                let present = present.map(|way| (way.giving(place.wanted, |value| Value::Some(Box::new(value))), None));
                present.chain([empty(Value::None)]).collect()
            }
            TermKind::List(list) if self.style == Style::Textbook => self.right_recursive(term, list, place, greedy)?,
            TermKind::List(list) => {
                let items = self.left_recursive(term, list, place)?;
                let whole = Sequence::of(Symbol::Rule(items), place.wanted);
                let mut ways = vec![(whole.clone(), Some(Yield::To(NotBefore::Continuation(items))))];
                if list.may_trail && self.style == Style::Lr {
                    let trailing = joined(&[whole], &self.separators(list, place)?, |list, _| list);
                    ways.extend(trailing.into_iter().map(|way| (way, Some(Yield::To(NotBefore::Start(items))))));
                }
                ways.extend(list.may_be_empty.then(|| empty(Value::EmptyList)));
                ways
            }
            TermKind::Token(_) | TermKind::Greedy(_) => {
                self.term(term, place)?.into_iter().map(|way| (way, None)).collect()
            }
        })
    }

    fn choice(&mut self, alternatives: &[Alternative], term: &Term, place: Place) -> Fallible<Ways> {
        let mut ways = Vec::new();
        for alternative in alternatives {
            ways.extend(self.alternative(alternative, place)?.into_iter().map(|sequence| (sequence, None)));
            self.check_expansions(ways.len(), term.span)?;
        }
        Ok(ways)
    }

    /// With no separator, the one way to write none.
    fn separators(&mut self, list: &List, place: Place) -> Fallible<Vec<Sequence>> {
        match &list.separator {
            Some(separator) => self.term(separator, Place { wanted: false, by_hand: false, ..place }),
            None => Ok(vec![Sequence::default()]),
        }
    }

    /// The ways to write a list's element and its separator.
    fn list_parts(&mut self, term: &Term, list: &List, place: Place) -> Fallible<[Vec<Sequence>; 2]> {
        let elements = self.term(&list.element, Place { by_hand: false, ..place })?;
        let separators = self.separators(list, place)?;
        self.check_expansions(elements.len() * separators.len(), term.span)?;
        let size = |ways: &[Sequence]| ways.iter().map(|way| way.symbols.len() + 1).sum::<usize>();
        self.spend(size(&elements) * separators.len() + size(&separators) * elements.len(), term.span)?;
        Ok([elements, separators])
    }

    /// `L = x | L s x`
    fn left_recursive(&mut self, term: &Term, list: &List, place: Place) -> Fallible<RuleId> {
        let grammar = self.grammar;
        let closes = list.may_trail && self.style == Style::Descent;
        let items = List { may_be_empty: false, may_trail: closes, ..list.clone() };
        let items = Term { kind: TermKind::List(Box::new(items)), ty: term.ty.clone(), ..*term };
        let (key, remedy, place) = self.shareable(term, grammar.term_shape(&items), 1, place);
        let (helper, new) = self.helper(key, remedy, || grammar.term_text(&items), term, place);
        if !new {
            return Ok(helper);
        }
        let [elements, separators] = self.list_parts(term, list, place)?;
        let push = |list: Value, element: Value| match place.wanted {
            true => Value::Push(Box::new(list), Box::new(element)),
            false => Value::Unit,
        };
        let start = Sequence::default().giving(place.wanted, |_| Value::EmptyList);
        let so_far = joined(&[Sequence::of(Symbol::Rule(helper), place.wanted)], &separators, |list, _| list);
        for sequence in joined(&[start], &elements, push).into_iter().chain(joined(&so_far, &elements, push)) {
            self.add(helper, sequence, term.span, None);
        }
        for sequence in so_far.into_iter().filter(|_| closes) {
            self.add(helper, sequence, term.span, None).closes_list = true;
        }
        Ok(helper)
    }

    /// `x R`, where `R = s x R | ε`. With a trailing separator, `T = x R | ε` and `R = s T | ε`.
    fn right_recursive(&mut self, term: &Term, list: &List, place: Place, greedy: bool) -> Fallible<Ways> {
        let grammar = self.grammar;
        let place = Place { wanted: false, ..place };
        let then = |first: &[Sequence], second: &[Sequence]| joined(first, second, |_, _| Value::Unit);
        let only = |rule: RuleId| vec![Sequence::of(Symbol::Rule(rule), false)];
        let name = || match &list.separator {
            None => format!("{}*", grammar.term_text(&list.element)),
            Some(separator) if list.may_trail => {
                format!("({} {})?", grammar.term_text(separator), grammar.term_text(term))
            }
            Some(separator) => format!("({} {})*", grammar.term_text(separator), grammar.term_text(&list.element)),
        };
        let [elements, separators] = self.list_parts(term, list, place)?;
        let (rest, new) = self.helper(Key::Site(term.id, 1), Remedy::Inline(term.id), name, term, place);
        let items = then(&elements, &only(rest));
        let optional = |helper: RuleId, ways: Vec<Sequence>, this: &mut Self| {
            if new {
                ways.into_iter().for_each(|way| _ = this.add(helper, way, term.span, None));
                this.add(helper, Sequence::default(), term.span, greedy.then_some(NotBefore::Start(helper)));
            }
        };
        let ways = if list.may_trail {
            let (whole, _) =
                self.helper(Key::Site(term.id, 2), Remedy::Inline(term.id), || grammar.term_text(term), term, place);
            optional(whole, items, self);
            optional(rest, then(&separators, &only(whole)), self);
            only(whole)
        } else {
            optional(rest, then(&separators, &items), self);
            if list.may_be_empty && list.separator.is_none() { only(rest) } else { items }
        };
        let empty = list.may_be_empty && list.separator.is_some() && !list.may_trail;
        let ways = ways.into_iter().map(|way| (way, None));
        Ok(ways.chain(empty.then(|| (Sequence::default(), Some(Yield::ToOtherWays)))).collect())
    }
}

/// Each of `firsts` followed by each of `seconds`.
fn joined(firsts: &[Sequence], seconds: &[Sequence], value: impl Fn(Value, Value) -> Value) -> Vec<Sequence> {
    let join = |first: &Sequence, second: &Sequence| {
        let mut both = first.clone();
        let second = both.append(second);
        both.giving(true, |first| value(first, second))
    };
    firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second))).map(|(a, b)| join(a, b)).collect()
}
