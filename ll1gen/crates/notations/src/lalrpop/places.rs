//! Works out what `@L` and `@R` give: the start of the next token, or the end of the last.
//!
//! Between two tokens, `@L` is the first and `@R` the second. But LALRPOP takes them from the symbols beside them, and a
//! symbol that matched nothing has ends of its own, which depend on the order in which LALRPOP inlines. Programs have
//! come to depend on that, so it is followed here.

use super::tree::{Grammar, Kind, Rule, Symbol};
use ll1gen_base::limits;
use ll1gen_grammar::ast::Repeat;
use std::collections::{HashMap, HashSet};

/// On each side of a place, so many symbols that can be empty are looked at.
const MOST_NEIGHBOURS: usize = 10;

/// Of those that are not places themselves, so many in all. Each doubles the cases.
const MOST_OPTIONAL: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    NextStart,
    LastEnd,
}

impl Place {
    pub fn mark(self) -> &'static str {
        if self == Place::NextStart { "@<" } else { "@>" }
    }

    pub fn other(self) -> Place {
        if self == Place::NextStart { Place::LastEnd } else { Place::NextStart }
    }
}

/// A condition on which symbols of an alternative matched nothing.
#[derive(PartialEq)]
pub(super) enum Condition {
    Never,
    Always,
    /// A symbol's index, what must hold if it is empty, and what must hold if it is not.
    Depends(usize, Box<[Condition; 2]>),
}

impl Condition {
    /// As Rust. `is_empty` gives the test for one symbol.
    pub fn code(&self, is_empty: &mut impl FnMut(usize) -> String) -> String {
        let Condition::Depends(index, cases) = self else { return (*self == Condition::Always).to_string() };
        let empty = is_empty(*index);
        let filled = if empty.contains("==") { empty.replace("==", "!=") } else { format!("!{empty}") };
        let mut case = |test: String, rest: &Condition| match rest {
            Condition::Never => None,
            Condition::Always => Some(test),
            _ => Some(rest.code(is_empty)).map(|rest| {
                if rest.contains("||") { format!("{test} && ({rest})") } else { format!("{test} && {rest}") }
            }),
        };
        let ways = [case(empty, &cases[0]), case(filled, &cases[1])];
        ways.into_iter().flatten().collect::<Vec<_>>().join(" || ")
    }
}

/// When LALRPOP replaces a symbol that can be empty. It goes by name, but starts with what groups hold.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Turn<'a> {
    Inlined {
        is_in_no_group: bool,
        name: &'a str,
    },
    /// It is reduced, as a rule.
    Never,
}

pub(super) struct Places<'a> {
    text: &'a str,
    rules: HashMap<&'a str, &'a Rule>,
    /// The rules that can be empty: whatever their arguments, and if all of those can.
    nullable: [HashSet<&'a str>; 2],
    /// Each macro, with a parameter that is given something that can be empty.
    nullable_parameters: HashSet<(&'a str, &'a str)>,
    /// The texts of the symbols that stand in groups.
    in_groups: HashSet<&'a str>,
}

impl<'a> Places<'a> {
    pub fn new(text: &'a str, grammar: &'a Grammar) -> Self {
        let rules = grammar.rules().map(|rule| (&*rule.name.text, rule)).collect();
        let mut places = Places {
            text,
            rules,
            nullable: Default::default(),
            nullable_parameters: HashSet::new(),
            in_groups: HashSet::new(),
        };
        for _ in 0..limits::NESTING {
            let count = places.nullable[0].len() + places.nullable[1].len();
            grammar.rules().for_each(|rule| places.note_if_nullable(rule));
            if count == places.nullable[0].len() + places.nullable[1].len() {
                break;
            }
        }
        grammar.rules().for_each(|rule| rule.walk(&mut |symbol| places.note_parts(rule, symbol)));
        places
    }

    fn note_if_nullable(&mut self, rule: &'a Rule) {
        for are_parameters_nullable in [false, true] {
            let is_nullable =
                |symbol: &Symbol| self.is_nullable(symbol, &|name| rule.has_parameter(name) && are_parameters_nullable);
            if rule.alternatives.iter().any(|alternative| alternative.symbols.iter().all(is_nullable)) {
                self.nullable[usize::from(are_parameters_nullable)].insert(&rule.name.text);
            }
        }
    }

    fn note_parts(&mut self, user: &Rule, symbol: &'a Symbol) {
        match &symbol.kind {
            Kind::Group(parts) => self.in_groups.extend(parts.iter().map(|part| &self.text[part.span.range()])),
            Kind::Name(name, arguments) => {
                let parameters = self
                    .rules
                    .get(&**name)
                    .filter(|_| !user.has_parameter(name))
                    .map_or(&[][..], |rule| &rule.parameters);
                for (parameter, argument) in parameters.iter().zip(arguments) {
                    if self.is_nullable(argument, &|_| false) {
                        self.nullable_parameters.insert((name, &parameter.text));
                    }
                }
            }
            _ => {}
        }
    }

    fn is_nullable(&self, symbol: &Symbol, is_nullable_parameter: &dyn Fn(&str) -> bool) -> bool {
        let are_parts_nullable = || symbol.parts().iter().all(|part| self.is_nullable(part, is_nullable_parameter));
        match &symbol.kind {
            Kind::Name(name, _) if is_nullable_parameter(name) => true,
            Kind::Name(name, _) => {
                self.nullable[0].contains(&**name) || self.nullable[1].contains(&**name) && are_parts_nullable()
            }
            Kind::Quoted(_) | Kind::Regex(_) => false,
            Kind::List(form, _) => *form == "sep_trailing",
            Kind::Group(_) | Kind::Repeat(_, Repeat::Plus) => are_parts_nullable(),
            Kind::Repeat(..) | Kind::Lookahead | Kind::Lookbehind | Kind::Error => true,
        }
    }

    /// Nothing if the symbol cannot be empty.
    fn turn(&self, rule: &Rule, symbol: &Symbol) -> Option<Turn<'a>> {
        let is_nullable_parameter =
            |name: &str| !rule.inline && self.nullable_parameters.contains(&(&*rule.name.text, name));
        let is_inlined = match &symbol.kind {
            _ if !self.is_nullable(symbol, &is_nullable_parameter) => return None,
            Kind::Name(name, _) => self.rules.get(&**name).is_some_and(|used| used.inline) && !rule.has_parameter(name),
            Kind::List(..) | Kind::Error => false,
            _ => true,
        };
        let name = &self.text[symbol.span.range()];
        let is_in_no_group = !name.starts_with(['"', '(']) && !self.in_groups.contains(name);
        Some(if is_inlined { Turn::Inlined { is_in_no_group, name } } else { Turn::Never })
    }

    /// What the `@L` or `@R` at `index` gives when no symbol is empty.
    pub fn usual(&self, rule: &Rule, symbols: &[Symbol], index: usize, is_inline: bool) -> Place {
        self.case(rule, symbols, index, is_inline).0.place()
    }

    /// When it gives the other place instead.
    pub fn exception(&self, rule: &Rule, symbols: &[Symbol], index: usize) -> Condition {
        let (mut case, optional) = self.case(rule, symbols, index, rule.inline);
        case.differs(case.place(), &optional)
    }

    /// The case in which only places are empty, and the symbols near `index` that could be so too.
    fn case<'s>(
        &self,
        rule: &Rule,
        symbols: &'s [Symbol],
        index: usize,
        is_inline: bool,
    ) -> (Case<'s>, Vec<(usize, Turn<'s>)>)
    where
        'a: 's,
    {
        let mut case = Case { symbols, index, is_inline, turns: HashMap::new() };
        let mut optional = Vec::new();
        let sides: [&mut dyn Iterator<Item = usize>; 2] = [&mut (0..index).rev(), &mut (index..symbols.len())];
        for side in sides {
            let empties = side.map_while(|at| Some((at, self.turn(rule, &symbols[at])?)));
            let (places, others): (Vec<_>, Vec<_>) =
                empties.take(MOST_NEIGHBOURS).partition(|(at, _)| symbols[*at].is_place());
            case.turns.extend(places);
            optional.extend(others);
        }
        optional.sort();
        optional.truncate(MOST_OPTIONAL);
        (case, optional)
    }
}

/// An alternative, with some of its symbols empty.
struct Case<'a> {
    symbols: &'a [Symbol],
    /// Of the place in question.
    index: usize,
    is_inline: bool,
    /// By index: the symbols that are empty.
    turns: HashMap<usize, Turn<'a>>,
}

impl<'a> Case<'a> {
    fn differs(&mut self, usual: Place, optional: &[(usize, Turn<'a>)]) -> Condition {
        let Some(((at, turn), others)) = optional.split_first() else {
            return if self.place() == usual { Condition::Never } else { Condition::Always };
        };
        self.turns.insert(*at, turn.clone());
        let if_empty = self.differs(usual, others);
        self.turns.remove(at);
        let otherwise = self.differs(usual, others);
        if if_empty == otherwise { otherwise } else { Condition::Depends(*at, Box::new([if_empty, otherwise])) }
    }

    fn place(&self) -> Place {
        let [start, end] = self.ends(self.index);
        if matches!(self.symbols[self.index].kind, Kind::Lookahead) { end } else { start }
    }

    /// The start and the end of an empty symbol. It reaches from the one before it to the one after, and sees only
    /// those that are inlined later than itself.
    fn ends(&self, at: usize) -> [Place; 2] {
        let turn = &self.turns[&at];
        // An error that drops nothing stands for the gap between two tokens.
        if matches!(self.symbols[at].kind, Kind::Error) {
            return [Place::LastEnd, Place::NextStart];
        }
        if *turn == Turn::Never {
            return [Place::NextStart; 2];
        }
        let is_seen = |other: &usize| self.turns.get(other).is_none_or(|its| its > turn);
        let edge = |other: usize, side: usize, if_filled: Place| {
            if self.turns.contains_key(&other) { self.ends(other)[side] } else { if_filled }
        };
        let before = (0..at).rev().find(is_seen).map(|other| edge(other, 1, Place::LastEnd));
        let after = (at + 1..self.symbols.len()).find(is_seen).map(|other| edge(other, 0, Place::NextStart));
        let if_alone = if self.is_inline { Place::LastEnd } else { Place::NextStart };
        [before.or(after).unwrap_or(if_alone), after.or(before).unwrap_or(Place::NextStart)]
    }
}
