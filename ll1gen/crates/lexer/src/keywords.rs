//! Finds the literals that a name's pattern matches too.
//!
//! Such a keyword changes no match's length, only its token. So it can stay out of the DFA and be
//! looked up afterwards, which makes the DFA far smaller and lets a name be scanned as one run.

use crate::subsets::Subsets;
use crate::{Builder, nfa, pattern};
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::{Map, OrderBy};
use ll1gen_grammar::LexRule;
use ll1gen_grammar::ast::{Literal, Matcher};

/// The runtime's guard against quadratic lexing counts on no soft keyword being longer.
const LONGEST_SOFT: usize = 64;

pub struct Keyword {
    pub text: String,
    pub any_case: bool,
    /// The rule that matches it in the DFA.
    pub owner: usize,
    pub token: TokenId,
    /// A soft one is looked up by a [`Question`](crate::Question). Any other is, once its owner has won.
    pub soft: bool,
}

/// `names` is the automaton of the patterns alone. Also says which rules remain for the DFA.
pub(crate) fn find(builder: &Builder<'_>, names: &Subsets) -> (Vec<Keyword>, Vec<bool>) {
    let mut spellings: Map<(String, usize), Vec<(usize, &Literal)>> = Map::new();
    for (index, rule) in builder.rules.iter().enumerate() {
        if let (Matcher::Literal(literal), Some(_)) = (&rule.matcher, &builder.patterns[index]) {
            spellings.entry((literal.text.to_lowercase(), rule.mode)).or_default().push((index, literal));
        }
    }
    let finder = Finder::new(builder, names);
    let mut keywords = Vec::new();
    let mut in_dfa = vec![true; builder.rules.len()];
    // Literals that might tie stay in the DFA, which will report them.
    for (index, literal) in spellings.into_values().filter(|alike| alike.len() == 1).flatten() {
        let rule = &builder.rules[index];
        let soft = builder.is_soft(index);
        let (Some(token), Some(owner)) = (rule.token(), finder.owner(rule, literal, soft)) else { continue };
        keywords.push(Keyword { text: literal.text.clone(), any_case: literal.key().1, owner, token, soft });
        in_dfa[index] = false;
    }
    keywords.order_by(|keyword| keyword.text.to_ascii_lowercase());
    (keywords, in_dfa)
}

struct Finder<'a> {
    builder: &'a Builder<'a>,
    names: &'a Subsets,
    /// The literals that open a token. A pattern that does is in `names`, which shows what it silences.
    openers: Vec<(&'a Literal, i32)>,
    /// By class: whether it has a character that ends a keyword under `%contextual`.
    ends_words: Vec<bool>,
}

impl<'a> Finder<'a> {
    fn new(builder: &'a Builder<'a>, names: &'a Subsets) -> Self {
        let openers = builder.rules.iter().filter_map(|rule| match &rule.matcher {
            Matcher::Literal(literal) if rule.finish.is_some() => Some((literal, rule.priority)),
            _ => None,
        });
        let word = builder.word.as_ref().map(nfa::ranges_of).unwrap_or_default();
        let mut ends_words = vec![false; names.dfa.alphabet.class_count];
        for (first, last, class) in names.dfa.alphabet.runs() {
            let range = word.get(word.partition_point(|&(_, high)| high < first));
            ends_words[class as usize] |= range.is_none_or(|&(low, high)| first < low || high < last);
        }
        Finder { builder, names, openers: openers.collect(), ends_words }
    }

    /// The pattern behind which `literal` can be looked up.
    fn owner(&self, rule: &LexRule, literal: &Literal, soft: bool) -> Option<usize> {
        let rules = self.builder.rules;
        if self.has_effects(rule) || literal.any_case && !literal.text.is_ascii() {
            return None;
        }
        let states = self.states_after(literal, rule.mode)?;
        let matches: Vec<_> = states.iter().flat_map(|&state| self.names.matches(state)).collect();
        if matches.iter().any(|&(other, _)| rules[other].priority > rule.priority) {
            return None;
        }
        let is_certain = |&(other, conditions): &(usize, &[_])| conditions.is_empty() && !self.builder.is_soft(other);
        let serves = |&owner: &usize| match soft {
            true => self.can_own_soft(owner, literal, &states),
            false => matches.iter().all(is_certain) && states.iter().all(|&state| self.wins_alone(owner, state)),
        };
        let owners = matches.iter().map(|&(owner, _)| owner);
        owners.filter(|&owner| self.is_name(owner, &states) && !self.is_silenced(owner, literal)).find(serves)
    }

    /// Whether an opener could end the chances of `owner` on the way through `literal`.
    fn is_silenced(&self, owner: usize, literal: &Literal) -> bool {
        let mut stronger = self.openers.iter().filter(|(_, priority)| *priority > self.builder.rules[owner].priority);
        stronger.any(|(opener, _)| {
            let is_not_ascii = opener.any_case && !opener.text.is_ascii();
            is_not_ascii || literal.text.to_lowercase().starts_with(&opener.text.to_lowercase())
        })
    }

    fn has_effects(&self, rule: &LexRule) -> bool {
        let brackets =
            self.builder.grammar.indent.iter().flat_map(|indent| indent.openers.iter().chain(&indent.closers));
        rule.has_effects() || brackets.copied().any(|bracket| rule.token() == Some(bracket))
    }

    /// Whether `rule` is a plain token of any length that matches in each of `states`.
    fn is_name(&self, rule: usize, states: &[u32]) -> bool {
        let name = &self.builder.rules[rule];
        let pattern = self.builder.patterns[rule].as_ref();
        name.token().is_some()
            && !self.has_effects(name)
            && pattern.is_some_and(|pattern| pattern.hir.properties().maximum_len().is_none())
            && states.iter().all(|&state| self.always_matches(rule, state))
    }

    fn always_matches(&self, rule: usize, state: u32) -> bool {
        self.names.matches(state).contains(&(rule, &[]))
    }

    fn wins_alone(&self, rule: usize, state: u32) -> bool {
        let rank = self.builder.rank(rule);
        self.names.matches(state).iter().all(|&(other, _)| other == rule || self.builder.rank(other) < rank)
    }

    /// A name is looked up only where its run ends. If the name is soft, a longer one need not win, so the
    /// keyword must be unable to match before that.
    fn can_own_soft(&self, owner: usize, literal: &Literal, states: &[u32]) -> bool {
        let is_word = self.builder.word.as_ref().is_some_and(|word| pattern::ends_in(literal, word));
        let goes_on = |&state: &u32| {
            let mut moves = self.names.dfa.row(state).iter().zip(&self.ends_words);
            moves.any(|(&next, &ends_word)| ends_word && self.always_matches(owner, next))
        };
        literal.text.len() <= LONGEST_SOFT && (!self.builder.is_soft(owner) || is_word && !states.iter().any(goes_on))
    }

    /// The states that the spellings of `literal` lead to, unless some spelling starts no pattern.
    fn states_after(&self, literal: &Literal, mode: usize) -> Option<Vec<u32>> {
        let dfa = &self.names.dfa;
        let units: Vec<u32> = match dfa.alphabet.is_bytes() {
            true => literal.text.bytes().map(u32::from).collect(),
            false => literal.text.chars().map(u32::from).collect(),
        };
        let mut states = vec![dfa.starts[mode]];
        for unit in units {
            let is_letter = literal.any_case && u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_alphabetic());
            let other_case = if is_letter { unit ^ 0x20 } else { unit };
            let classes = [unit, other_case].map(|unit| dfa.alphabet.class_of(unit) as usize);
            states = states.iter().flat_map(|&state| classes.map(|class| dfa.row(state)[class])).collect();
            states.sort_unstable();
            states.dedup();
            if states[0] == 0 {
                return None;
            }
        }
        Some(states)
    }
}
