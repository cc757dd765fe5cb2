//! Turns overlaps into sentences that the parser rejects.

use super::overlaps::{Overlap, Overlaps};
use super::places::{Budget, Demand, Place};
use super::reading::{Reading, Verdict};
use super::spelling::{Sentence, Spacing, Spelt};
use super::words::{Text, is_letter, is_word_character};
use super::{Effort, Finder, parser};
use ll1gen_base::diagnostic::Severity;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::{Map, OrderBy, Set};
use ll1gen_grammar::Outcome;
use ll1gen_grammar::ast::Matcher;
use ll1gen_lexer::Lexeme;

/// Steps in the search for warnings, which every build makes, and in that for notes.
const WARNING_STEPS: usize = 300_000;
const NOTE_STEPS: usize = 2_000_000;
/// The overlaps that are tried for one cause, and the places for one overlap.
const MOST_OVERLAPS: usize = 64;
const MOST_PLACES: usize = 8;

/// What takes a text that was meant for something else. One message is given for each.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    /// A token that the grammar does not allow there.
    Forbidden(TokenId),
    /// A pattern that is allowed there too, and matches more.
    Longer(TokenId),
    /// A skip, by its rule in the first mode that has it.
    Skip(usize),
}

/// A sentence of the grammar that its parser rejects, or takes for another.
pub(super) struct Misreading {
    pub cause: Cause,
    pub severity: Severity,
    pub tokens: Vec<TokenId>,
    pub spelt: Spelt,
    /// What the lexer reads in place of `spelt.meant[spelt.first]`.
    pub read: Lexeme,
    pub is_rejected: bool,
    /// The same sentence with other white space, if that is accepted.
    pub respaced: Option<Text>,
}

impl Misreading {
    pub fn is_note(&self) -> bool {
        self.severity == Severity::Note
    }

    pub fn meant(&self) -> Lexeme {
        self.spelt.meant[self.spelt.first]
    }
}

impl Finder<'_> {
    pub(super) fn misreadings(&self, effort: Effort) -> Vec<Misreading> {
        let mut found = Map::new();
        self.search(false, &mut found);
        if effort == Effort::Full {
            self.search(true, &mut found);
        }
        found.into_values().filter(|it| effort == Effort::Full || it.severity == Severity::Warning).collect()
    }

    fn search(&self, for_notes: bool, found: &mut Map<Cause, Misreading>) {
        // If no spacing helps, then a space between all words does not, and few scans get past a space.
        let spaced = !for_notes;
        let steps = if for_notes { NOTE_STEPS } else { WARNING_STEPS };
        let budget = Budget::new(steps);
        let mut overlaps = Overlaps::new(self.words, self.lr, &budget, spaced);
        let mut tried = Set::new();
        let mut tries: Map<Cause, usize> = Map::new();
        for rule in 0..self.words.grammar.lex_rules.len() {
            for overlap in overlaps.of_rule(rule) {
                if !budget.spend(4 + overlap.text.len()) {
                    break;
                }
                for cause in self.causes(&overlap, for_notes) {
                    let is_settled = found.get(&cause).is_some_and(|it| for_notes || it.severity == Severity::Warning);
                    let tries = tries.entry(cause).or_default();
                    if is_settled || *tries == MOST_OVERLAPS || !tried.insert((cause, rule, overlap.tokens.clone())) {
                        continue;
                    }
                    *tries += 1;
                    let Some(mut misreading) = self.confirm(&overlap, cause, spaced, &budget) else { continue };
                    // A build does not make this search, and `check` must agree with it.
                    if for_notes {
                        misreading.severity = Severity::Note;
                    }
                    if misreading.severity == Severity::Warning || !found.contains_key(&cause) {
                        found.insert(cause, misreading);
                    }
                }
            }
            if !budget.spend(1) {
                break;
            }
        }
        self.spend(steps - budget.left());
    }

    /// What could take the first word of `overlap`, leaving aside whatever does so by design.
    fn causes(&self, overlap: &Overlap, for_notes: bool) -> Vec<Cause> {
        let grammar = self.words.grammar;
        let lexer = self.words.lexer;
        let meant = overlap.tokens[0];
        let word = &overlap.words[0];
        let start = lexer.dfa.starts[grammar.lex_rules[overlap.rule].mode];
        let scan = |allowed: &dyn Fn(TokenId) -> bool| {
            let read = lexer.scan(grammar, start, &overlap.text, 0, allowed);
            read.filter(|read| read.token != Some(meant) && read.end >= word.len())
        };
        let is_pattern = |read: &Lexeme| {
            let rule = &grammar.lex_rules[read.rule];
            rule.token() == read.token && matches!(rule.matcher, Matcher::Pattern(_))
        };
        // A keyword that runs on into a longer name is words that run together, whatever names may hold.
        let is_longer_name = |read: &Lexeme| {
            for_notes
                && word.iter().copied().all(is_letter)
                && is_pattern(read)
                && self.words.fits(read.rule, word, &[])
        };
        let scan = |allowed: &dyn Fn(TokenId) -> bool| scan(allowed).filter(|read| !is_longer_name(read));
        let mut causes = Vec::new();
        if let Some(read) = scan(&|token| token == meant) {
            let rule = &grammar.lex_rules[read.rule];
            let is_fixed = !is_pattern(&read) || lexer.matches.is_finite[read.rule];
            let is_reserved = read.end == word.len() && is_fixed && self.can_be_reserved(overlap.rule, word);
            // A comment is meant to win if it has an opener or a priority, or if it takes only signs that touch.
            let is_meant_skip =
                for_notes || rule.has_effects() || rule.priority > grammar.lex_rules[overlap.rule].priority;
            match read.token {
                Some(token) if !is_reserved => causes.push(Cause::Forbidden(token)),
                None if rule.outcome == Outcome::Skip && !is_meant_skip => {
                    causes.push(self.skip_cause(read.rule));
                }
                _ => {}
            }
        }
        if for_notes && let Some(read) = scan(&|_| true).filter(|read| read.end > word.len() && is_pattern(read)) {
            causes.extend(read.token.map(Cause::Longer));
        }
        causes
    }

    /// Whether `word` is a keyword among names, or a fixed operator among those that a user can make up.
    fn can_be_reserved(&self, rule: usize, word: &[u32]) -> bool {
        let has_only_signs = || !self.words.matches_of(rule).concat().into_iter().any(is_word_character);
        word.iter().copied().any(is_letter) || !self.words.lexer.matches.is_finite[rule] && has_only_signs()
    }

    fn skip_cause(&self, rule: usize) -> Cause {
        let rules = &self.words.grammar.lex_rules;
        Cause::Skip(rules.iter().position(|it| it.matcher.span() == rules[rule].matcher.span()).unwrap_or(rule))
    }

    fn confirm(&self, overlap: &Overlap, cause: Cause, spaced: bool, budget: &Budget) -> Option<Misreading> {
        let mut demands = vec![Demand { tokens: overlap.tokens.clone(), allowed: true }];
        match cause {
            Cause::Forbidden(token) => demands.push(Demand::token(token, false)),
            Cause::Longer(token) => demands.push(Demand::token(token, true)),
            Cause::Skip(_) => {}
        }
        let mode = self.words.grammar.lex_rules[overlap.rule].mode;
        let mut found = None;
        let mut tries = 0;
        self.places().find(&demands, budget, &mut |place| {
            if place.modes.current() == mode {
                budget.spend(100 + 20 * place.tokens.len());
                tries += 1;
                found = self.misreading_at(place, overlap, cause, spaced);
            }
            found.is_some() || tries == MOST_PLACES
        });
        found
    }

    fn misreading_at(&self, place: &Place, overlap: &Overlap, cause: Cause, spaced: bool) -> Option<Misreading> {
        let mut stack = place.stack.clone();
        parser::feed_all(self.lr, &mut stack, &overlap.tokens);
        let tokens = [&place.tokens[..], &overlap.tokens, &self.places().ending(&stack)?].concat();
        let sentence = Sentence { start: stack[0], tokens, first: place.tokens.len(), given: overlap.words.clone() };
        let every_gap = (1 << (overlap.words.len() - 1)) - 1;
        let inside = if spaced { every_gap } else { 0 };
        let spacings = [spaced, !spaced].into_iter().map(|elsewhere| Spacing { inside, elsewhere });
        let mut misread: Vec<_> = spacings.filter_map(|spacing| self.misread(&sentence, spacing, cause)).collect();
        misread.order_by(|(spelt, _)| self.read(spelt).verdict != Verdict::Rejected);
        let (spelt, read) = misread.into_iter().next()?;

        let respaced = self.respaced(&sentence, every_gap);
        let is_rejected = self.read(&spelt).verdict == Verdict::Rejected;
        // An accepted text is worth a word only if free text swallows a sign, so that it can never be written.
        let is_swallowed = matches!(cause, Cause::Longer(_)) && self.words.fits(read.rule, &overlap.words[0], &[]);
        if !is_rejected && (!is_swallowed || respaced.is_some()) {
            return None;
        }
        let is_warning = match cause {
            Cause::Forbidden(_) => respaced.is_none(),
            // Here it is white space that does the harm, and nobody writes without any.
            Cause::Skip(_) => true,
            Cause::Longer(_) => false,
        };
        let severity = if is_warning { Severity::Warning } else { Severity::Note };
        Some(Misreading { cause, severity, tokens: sentence.tokens, spelt, read, is_rejected, respaced })
    }

    /// A text of `sentence` that is read as it is meant.
    fn respaced(&self, sentence: &Sentence, every_gap: u32) -> Option<Text> {
        for inside in (0..=every_gap).rev() {
            for elsewhere in [true, false] {
                let spelt = sentence.spell(self.words, Spacing { inside, elsewhere });
                if let Some(spelt) = spelt.filter(|spelt| self.read(spelt).is_as_meant(spelt)) {
                    return Some(spelt.text);
                }
            }
        }
        None
    }

    /// The text of `sentence` and the wrong lexeme, if `cause` is the first thing to go wrong.
    fn misread(&self, sentence: &Sentence, spacing: Spacing, cause: Cause) -> Option<(Spelt, Lexeme)> {
        let spelt = sentence.spell(self.words, spacing)?;
        let reading = self.read(&spelt);
        if reading.verdict == Verdict::Unknown || reading.first_misread(&spelt) != Some(spelt.first) {
            return None;
        }
        let meant = spelt.meant[spelt.first];
        let read = reading.lexeme_at(meant.start)?;
        let is_cause = match cause {
            Cause::Forbidden(token) | Cause::Longer(token) => read.token == Some(token),
            Cause::Skip(_) => read.token.is_none() && self.skip_cause(read.rule) == cause,
        };
        is_cause.then_some((spelt, read))
    }

    pub(super) fn read(&self, spelt: &Spelt) -> Reading {
        Reading::new(self.words.grammar, self.words.lexer, self.lr, spelt)
    }
}
