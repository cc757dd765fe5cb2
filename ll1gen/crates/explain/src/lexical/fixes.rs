//! Proposes cures for lexical conflicts, and keeps those that are seen to work.

use super::finder::Lack;
use super::messages::name;
use super::misreadings::{Cause, Misreading};
use super::trials::{Outcome, Trials};
use super::{Reread, Subject, patterns};
use crate::Failure;
use crate::fix::text;
use ll1gen_base::diagnostic::{Code, Diagnostic, Edit, Fix, listing};
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::OrderBy;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{File, Role, Transition};
use std::rc::Rc;

/// With more, `%contextual` says the same in fewer words.
const MOST_SOFTENED: usize = 4;

pub(super) struct Fixer<'a> {
    failure: Failure<'a>,
    trials: Trials<'a>,
}

/// A fix that has been tried.
pub(super) struct Cure {
    pub fix: Fix,
    pub outcome: Rc<Outcome>,
}

impl<'a> Fixer<'a> {
    pub fn new(subject: &'a Subject<'a>, file: &'a File, reread: Reread<'a>) -> Self {
        let Subject { source, grammar, plan, chosen, .. } = *subject;
        Fixer { failure: Failure { source, file, grammar, plan, chosen }, trials: Trials::new(subject, reread) }
    }

    fn attempt(&mut self, fix: Fix) -> Option<Cure> {
        Some(Cure { outcome: self.trials.attempt(&fix.edits)?, fix })
    }

    fn declare(&mut self, line: String, title: String) -> Option<Cure> {
        let edits = vec![text::declarations(&self.failure, &[line])?];
        self.attempt(Fix { title, edits, chooses: false })
    }

    fn soften(&mut self, tokens: &[TokenId]) -> Option<Cure> {
        let grammar = self.failure.grammar;
        if tokens.is_empty() || tokens.iter().any(|&token| grammar.tokens[token].soft) {
            return None;
        }
        let texts: Vec<String> = tokens.iter().map(|&token| grammar.token_text(token)).collect();
        let names: Vec<String> = tokens.iter().map(|&token| name(grammar, token)).collect();
        let them = if tokens.len() == 1 { "it" } else { "them" };
        let title = format!("try {} only where the grammar allows {them}", listing(&names, "and"));
        self.declare(format!("%soft {};", texts.join(" ")), title)
    }

    fn soften_all(&mut self) -> Option<Cure> {
        if self.failure.grammar.settings.contextual.is_some() {
            return None;
        }
        let title = "try every token only where the grammar allows it; no word is then reserved";
        self.declare("%contextual;".to_owned(), title.to_owned())
    }

    /// For a tie, or a token that never wins, which is one of `error_count` such errors.
    pub fn part(&mut self, error: &Diagnostic, error_count: usize) -> Vec<Cure> {
        let tokens = tokens_in(self.failure.grammar, error);
        let is_cure =
            |fixer: &Self, cure: &Cure| cure.outcome.errors.len() < error_count && fixer.parts(&cure.outcome, error);
        // If this does not part them, nothing narrower will.
        let Some(broad) = self.soften_all().filter(|cure| is_cure(self, cure)) else {
            return Vec::new();
        };
        let mut narrow = Vec::new();
        for some in tokens.chunks(1).chain([&tokens[..]]) {
            narrow.extend(self.soften(some).filter(|cure| is_cure(self, cure)));
        }
        narrow.order_by(|cure| cure.outcome.faults());
        match narrow.into_iter().next() {
            Some(best) if best.outcome.faults() <= broad.outcome.faults() => vec![best],
            Some(best) if best.outcome.has_only_notes() => vec![broad, best],
            _ => vec![broad],
        }
    }

    /// Whether a change does away with `error`. A soft token may pass the lexer's check, and still win nowhere.
    pub fn parts(&self, outcome: &Outcome, error: &Diagnostic) -> bool {
        let tokens = tokens_in(self.failure.grammar, error);
        let loser = tokens.first().filter(|_| error.code == Code::ShadowedToken);
        outcome.errors.iter().all(|other| subject_of(other) != subject_of(error))
            && loser.is_none_or(|&token| self.trials.can_win(outcome, token))
    }

    /// The narrowest first. `all` are the grammar's misreadings.
    pub fn cure(&mut self, found: &Misreading, all: &[Cause]) -> Vec<Cure> {
        let narrow = self.soften_takers(found).or_else(|| self.narrow_pattern(found, all));
        let left = narrow.as_ref().map(|cure| cure.outcome.faults());
        let is_better = |cure: &Cure| left.is_none_or(|left| cure.outcome.faults() < left);
        // `%contextual` changes much, and one more note is no reason for that.
        let is_enough =
            |cure: &Cure| cure.outcome.has_only_notes() && cure.outcome.causes.len() <= usize::from(found.is_note());
        let broad = (!narrow.as_ref().is_some_and(is_enough)).then(|| self.soften_all()).flatten();
        let broad = broad.filter(|cure| self.reads_rightly(&cure.outcome, found) && is_better(cure));
        let optional = self.make_line_ends_optional(found);
        narrow.into_iter().chain(optional).chain(broad).collect()
    }

    /// Where a skip takes a line end that is a token, lets it go on doing so wherever that token is not allowed.
    fn make_line_ends_optional(&mut self, found: &Misreading) -> Option<Cure> {
        let Failure { source, grammar, .. } = self.failure;
        let meant = found.meant();
        if !matches!(found.cause, Cause::Skip(_)) || found.spelt.text[meant.start] != u32::from(b'\n') {
            return None;
        }
        let token = meant.token?;
        let mut edits = vec![patterns::one_blank_at_a_time(source, grammar, found)?];
        if !grammar.tokens[token].soft {
            edits.push(text::declarations(&self.failure, &[format!("%soft {};", grammar.token_text(token))])?);
        }
        edits.order_by(|edit| edit.span);
        let title = format!("skip a line end only where the grammar does not allow {}", name(grammar, token));
        self.attempt(Fix { title, edits, chooses: true }).filter(|cure| self.reads_rightly(&cure.outcome, found))
    }

    pub fn reads_rightly(&self, outcome: &Outcome, found: &Misreading) -> bool {
        let reading = self.trials.read(outcome, &found.spelt);
        outcome.errors.is_empty() && reading.is_some_and(|reading| reading.is_as_meant(&found.spelt))
    }

    /// Makes soft the token that takes the text, then whatever takes it in its place, and so on.
    fn soften_takers(&mut self, found: &Misreading) -> Option<Cure> {
        let mut tokens = match found.cause {
            Cause::Forbidden(token) => vec![token],
            Cause::Skip(_) => vec![found.meant().token?],
            Cause::Longer(_) => return None,
        };
        while tokens.len() <= MOST_SOFTENED {
            let cure = self.soften(&tokens)?;
            if self.reads_rightly(&cure.outcome, found) {
                return Some(cure);
            }
            let reading = self.trials.read(&cure.outcome, &found.spelt)?;
            let meant = found.spelt.meant[reading.first_misread(&found.spelt)?];
            tokens.push(reading.lexeme_at(meant.start)?.token.filter(|token| !tokens.contains(token))?);
        }
        None
    }

    fn narrow_pattern(&mut self, found: &Misreading, all: &[Cause]) -> Option<Cure> {
        for fix in patterns::narrowings(self.failure.source, self.failure.grammar, found) {
            let Some(cure) = self.attempt(fix) else { continue };
            if self.reads_rightly(&cure.outcome, found) && cure.outcome.causes.iter().all(|(it, _)| all.contains(it)) {
                return Some(cure);
            }
        }
        None
    }

    /// Declares in a mode the tokens that it lacks.
    pub fn supply(&mut self, lack: &Lack) -> Option<Fix> {
        let Failure { source, file, grammar, .. } = self.failure;
        let mode = &grammar.modes[lack.mode];
        let texts: Vec<String> = lack.tokens.iter().map(|&token| grammar.token_text(token)).collect();
        let mut lines = Vec::new();
        for (&token, text) in lack.tokens.iter().zip(&texts) {
            let is_its = |role: &Role| matches!(role, Role::Named { name, .. } if name.text == *text);
            // Only in a block can a token be taken from elsewhere by its name.
            lines.push(match lack.mode == 0 && grammar.tokens[token].named {
                true => source.slice(file.tokens.iter().find(|it| is_its(&it.role))?.span).to_owned(),
                false => format!("%token {text}{};", push_option(grammar, token)),
            });
        }
        let sibling = file.tokens.iter().rfind(|it| it.mode.as_ref().is_some_and(|name| name.text == *mode));
        let edit: Edit = match sibling {
            Some(sibling) => text::lines_before(source, sibling.span.start, &lines),
            None if lack.mode == 0 => text::declarations(&self.failure, &lines)?,
            None => return None,
        };
        let title = format!("declare {} in `{mode}` too", if lines.len() == 1 { "it" } else { "them" });
        // Whether the token should also change the mode is for the author to say.
        let mut cure = self.attempt(Fix { title, edits: vec![edit], chooses: true })?;
        // A literal that only rules name is in `main` until some mode declares it.
        let mut moved = Vec::new();
        for (mode, text) in &cure.outcome.lacks {
            if *mode == 0 && lack.mode != 0 && texts.contains(text) && text.starts_with('"') {
                moved.push(format!("%token {text};"));
            }
        }
        if !moved.is_empty() {
            cure.fix.edits.push(text::declarations(&self.failure, &moved)?);
            cure.fix.edits.order_by(|edit| edit.span);
            cure = self.attempt(cure.fix)?;
        }
        let is_left = |(mode, text): &(usize, String)| *mode == lack.mode && texts.contains(text);
        (cure.outcome.errors.is_empty() && !cure.outcome.lacks.iter().any(is_left)).then_some(cure.fix)
    }
}

/// A token that opens a mode elsewhere most likely opens it here too.
fn push_option(grammar: &Grammar, token: TokenId) -> String {
    match grammar.lex_rules.iter().find(|rule| rule.token() == Some(token)).and_then(|rule| rule.transition) {
        Some(Transition::Push(mode)) => format!(" %push {}", grammar.modes[mode]),
        _ => String::new(),
    }
}

/// The tokens that one of the lexer's errors points at.
pub(super) fn tokens_in(grammar: &Grammar, error: &Diagnostic) -> Vec<TokenId> {
    let token_at = |span| grammar.lex_rules.iter().find(|rule| rule.matcher.span() == span)?.token();
    error.labels.iter().filter_map(|label| token_at(label.span)).collect()
}

/// What an error is about, without its example, which a change may alter.
fn subject_of(error: &Diagnostic) -> &str {
    error.message.split_once(" both match ").map_or(&error.message, |(names, _)| names)
}
