//! The one path from a grammar's text to a checked plan, for builds, the macro and every command.

pub mod render;

pub use ll1gen_explain::lexical::has_soft_tie;

use ll1gen_analysis::lints;
use ll1gen_analysis::plan::{self, Plan};
use ll1gen_base::diagnostic::{self, Code, Diagnostic, Fallible, has_errors};
use ll1gen_base::source::Source;
use ll1gen_explain::lexical::{self, Effort, Subject};
use ll1gen_grammar::{Grammar, ast};
use ll1gen_lexer::Lexer;

/// Reads one notation. After an error, the file lacks the declarations that could not be read.
pub type Reader = fn(&Source, &mut Vec<Diagnostic>) -> ast::File;

/// The reader of `.g` files and `grammar!`, which is all that a build needs.
pub fn native(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    ll1gen_syntax::read(&source.text, diagnostics)
}

/// A grammar that a parser can be made from.
pub struct Checked {
    pub grammar: Grammar,
    pub lexer: Lexer,
    pub plan: Plan,
}

impl Checked {
    /// What its parser is written from.
    pub fn parts<'a>(&'a self, source: &'a Source) -> ll1gen_emit::Parts<'a> {
        ll1gen_emit::Parts { source, grammar: &self.grammar, lexer: &self.lexer, plan: &self.plan }
    }
}

/// Reads and resolves. The grammar may still be ambiguous or cyclic, and have useless rules.
pub fn read(reader: Reader, source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Option<(ast::File, Grammar)> {
    read_despite_errors(reader, source, diagnostics).filter(|_| !has_errors(diagnostics))
}

fn read_despite_errors(
    reader: Reader,
    source: &Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(ast::File, Grammar)> {
    let file = reader(source, diagnostics);
    // A declaration that could not be read would show up again as undefined names.
    if has_errors(diagnostics) {
        return None;
    }
    let grammar = ll1gen_grammar::resolve(source, &file, diagnostics);
    diagnostics.iter().all(|diagnostic| diagnostic.code != Code::Limit).then_some((file, grammar))
}

/// Everything that a build checks, and the notes and fixes that it has no way to show. `class` overrides the
/// grammar's own.
pub fn check(
    reader: Reader,
    source: &Source,
    class: Option<ast::Class>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Checked> {
    check_with(reader, source, class, Effort::Full, diagnostics)
}

/// Finds the same errors and warnings as [`check`], in less time.
pub fn check_for_build(
    reader: Reader,
    source: &Source,
    class: Option<ast::Class>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Checked> {
    check_with(reader, source, class, Effort::Build, diagnostics)
}

fn check_with(
    reader: Reader,
    source: &Source,
    class: Option<ast::Class>,
    effort: Effort,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Checked> {
    let checked = run_checks(reader, source, class, effort, diagnostics);
    diagnostic::tidy(diagnostics);
    ll1gen_explain::lead_with_ambiguities(diagnostics);
    checked.filter(|_| !has_errors(diagnostics))
}

fn run_checks(
    reader: Reader,
    source: &Source,
    class: Option<ast::Class>,
    effort: Effort,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Checked> {
    let (_, grammar) = read_despite_errors(reader, source, diagnostics)?;
    lints::check_rules(
        &grammar,
        |cfg, cycles| ll1gen_explain::cycle_examples(source, &grammar, cfg, cycles),
        diagnostics,
    );
    // Rules with no base case are dropped, and a conflict among the rest is one whatever becomes of them.
    let rules_are_sound = diagnostics.iter().all(|found| !found.is_error() || found.code == Code::NoBaseCase);
    let is_whole = !has_errors(diagnostics);
    let lexer = ll1gen_lexer::build_despite_ties(source, &grammar, diagnostics);
    if !rules_are_sound {
        return None;
    }
    let mut plan = reported(Plan::new(&grammar, plan::class_of(&grammar, class)), diagnostics)?;
    plan.steer(lexer.as_ref().map_or(0, |lexer| lexer.steered_tokens().len()));
    if !plan.passes {
        // Read again rather than kept, since it would add a fifth to the memory of every build that passes.
        let file = reader(source, &mut Vec::new());
        let failure = ll1gen_explain::Failure { source, file: &file, grammar: &grammar, plan: &plan, chosen: class };
        diagnostics.extend(ll1gen_explain::conflicts(&failure, &|source, class| replan(reader, source, class)));
    }
    // The conflicts of a yacc grammar are only warnings.
    if is_whole && (plan.passes || !has_errors(diagnostics)) {
        lints::check_precedence(source, &grammar, &plan.lr, diagnostics);
        lints::check_dead_alternatives(&grammar, &plan.lr, diagnostics);
    }
    let lexer = lexer?;
    if is_whole {
        let subject = Subject { source, grammar: &grammar, lexer: &lexer, plan: &plan, chosen: class };
        lexical::check(&subject, effort, &|source| read(reader, source, &mut Vec::new()), diagnostics);
    }
    Some(Checked { grammar, lexer, plan })
}

/// Plans a grammar that a fix has changed.
fn replan(reader: Reader, source: &Source, class: Option<ast::Class>) -> Option<(Grammar, Plan)> {
    let (_, grammar) = read(reader, source, &mut Vec::new())?;
    let plan = Plan::new(&grammar, plan::class_of(&grammar, class)).ok()?;
    Some((grammar, plan))
}

pub fn reported<T>(result: Fallible<T>, diagnostics: &mut Vec<Diagnostic>) -> Option<T> {
    result.map_err(|fault| diagnostics.push(*fault)).ok()
}
