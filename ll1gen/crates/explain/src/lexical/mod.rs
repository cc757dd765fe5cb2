//! Finds where the lexer reads a text otherwise than the grammar needs.
//!
//! `overlaps` asks the lexer's automaton which words another rule could take. `places` asks the parser's table where
//! that would matter. `spelling` makes a text of that, and `reading` runs it, so only what really fails is reported.

mod finder;
mod fixes;
mod messages;
mod misreadings;
mod overlaps;
mod parser;
mod patterns;
mod places;
mod reading;
mod spelling;
mod trials;
mod words;

use finder::Finder;
use fixes::Fixer;
use ll1gen_analysis::plan::{Lr, Plan};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fix, listing};
use ll1gen_base::ordered::OrderBy;
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{Class, File};
use ll1gen_lexer::Lexer;
use misreadings::{Cause, Misreading};
use words::Words;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Only what a build shows: errors in full, and the first line of each warning.
    Build,
    Full,
}

/// Reads and resolves a grammar. `None` if it has errors.
pub type Reread<'a> = &'a dyn Fn(&Source) -> Option<(File, Grammar)>;

/// A grammar whose rules are in order, though its table may have conflicts and its lexer ties.
pub struct Subject<'a> {
    pub source: &'a Source,
    pub grammar: &'a Grammar,
    pub lexer: &'a Lexer,
    pub plan: &'a Plan,
    /// The class that overrode the grammar's own.
    pub chosen: Option<Class>,
}

/// Whether two tokens tie at a place where both are allowed, so that there can be no parser.
pub fn has_soft_tie(grammar: &Grammar, lexer: &Lexer, lr: &Lr) -> bool {
    !lexer.soft_ties.is_empty() && !Finder::new(&Words::new(grammar, lexer), lr).soft_ties().is_empty()
}

/// Adds to `diagnostics`, and gives fixes to the lexer's errors among them.
pub fn check(subject: &Subject<'_>, effort: Effort, reread: Reread<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let Subject { source, grammar, lexer, plan, .. } = *subject;
    // The other notations cannot steer their lexers.
    if source.notation != Notation::Native || grammar.settings.lexer.is_some() {
        return;
    }
    let words = Words::new(grammar, lexer);
    let finder = Finder::new(&words, &plan.lr);
    let soft_ties = finder.soft_ties();
    let mut errors: Vec<Diagnostic> = diagnostics.extract_if(.., |it| is_lexer_error(it)).collect();
    let error_count = errors.len() + soft_ties.len();
    if error_count > 0 {
        offer_soft_tokens(subject, reread, &mut errors, error_count);
        diagnostics.extend(errors);
        return diagnostics.extend(soft_ties.iter().map(|(tie, place)| messages::soft_tie(grammar, tie, place)));
    }
    if !plan.passes {
        return;
    }
    let lacks = finder.lacks();
    let misreadings = finder.misreadings(effort);
    let wants_fixes = effort == Effort::Full && !(lacks.is_empty() && misreadings.is_empty());
    let Some((file, _)) = wants_fixes.then(|| reread(source)).flatten() else {
        diagnostics.extend(lacks.iter().map(|lack| messages::lack(grammar, lack)));
        return diagnostics.extend(misreadings.iter().map(|found| messages::misreading(grammar, lexer, found)));
    };
    let mut fixer = Fixer::new(subject, &file, reread);
    for lack in &lacks {
        let mut warning = messages::lack(grammar, lack);
        warning.fixes.extend(fixer.supply(lack));
        diagnostics.push(warning.help("a mode has only what its block declares, unless it is `%mode name: other`"));
    }
    diagnostics.extend(explain(subject, misreadings, &mut fixer));
}

fn is_lexer_error(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.code, Code::TokenTie | Code::ShadowedToken)
}

/// Where the parser can tell two tokens apart, `%priority` is the wrong advice: one of them would be lost.
/// Errors with one fix become one.
fn offer_soft_tokens(subject: &Subject<'_>, reread: Reread<'_>, errors: &mut Vec<Diagnostic>, error_count: usize) {
    let Some((file, _)) = reread(subject.source) else { return };
    let mut fixer = Fixer::new(subject, &file, reread);
    let has_skip = |error: &Diagnostic| fixes::tokens_in(subject.grammar, error).len() < error.labels.len();
    let mut left = std::mem::take(errors);
    left.order_by(has_skip);
    while !left.is_empty() {
        let mut error = left.remove(0);
        let cures = fixer.part(&error, error_count);
        if let Some(cure) = cures.first() {
            let others: Vec<Diagnostic> = left.extract_if(.., |other| fixer.parts(&cure.outcome, other)).collect();
            if !has_skip(&error) {
                error.helps.clear();
                error.notes.push("the parser can tell which is meant, by what it allows at each place".to_owned());
            }
            if !others.is_empty() {
                let lines: Vec<&str> = others.iter().map(|other| other.message.as_str()).collect();
                error.notes.push(format!("the same fix cures these:\n{}", lines.join("\n")));
            }
            if has_skip(&error) || others.iter().any(has_skip) {
                error.helps.push(messages::SOFT_BEATS_SKIP.to_owned());
            }
        }
        // Where the token is allowed, the text could still be either.
        let chooses = has_skip(&error);
        error.fixes = cures.into_iter().map(|cure| Fix { chooses, ..cure.fix }).collect();
        errors.push(error);
    }
}

/// Warnings first. A note that goes with the fix of another message is only named there.
fn explain(subject: &Subject<'_>, mut left: Vec<Misreading>, fixer: &mut Fixer<'_>) -> Vec<Diagnostic> {
    let Subject { grammar, lexer, .. } = *subject;
    let all: Vec<Cause> = left.iter().map(|found| found.cause).collect();
    left.order_by(|found| found.severity);
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    while !left.is_empty() {
        let found = left.remove(0);
        let mut cures = fixer.cure(&found, &all);
        // The second is `%contextual`, which one message has offered already.
        if found.is_note() && diagnostics.iter().any(|earlier| earlier.fixes.len() > 1) {
            cures.truncate(1);
        }
        let mut diagnostic = messages::misreading(grammar, lexer, &found);
        match cures.first() {
            // Many languages are content to need a space there, and an accepted text may be read as its author wants.
            None if matches!(found.cause, Cause::Longer(_)) && (found.respaced.is_some() || !found.is_rejected) => {
                continue;
            }
            None => diagnostic.helps.push(messages::advice(found.cause).to_owned()),
            Some(cure) => {
                let goes_too = |other: &mut Misreading| {
                    other.is_note() && !cure.outcome.has(other.cause) && fixer.reads_rightly(&cure.outcome, other)
                };
                let others: Vec<String> =
                    left.extract_if(.., goes_too).map(|it| lexer.quoted(&it.spelt.text)).collect();
                if !others.is_empty() {
                    diagnostic.notes.push(format!("the same fix cures other conflicts: {}", listing(&others, "and")));
                }
            }
        }
        diagnostic.fixes = cures.into_iter().map(|cure| cure.fix).collect();
        diagnostics.push(diagnostic);
    }
    diagnostics
}
