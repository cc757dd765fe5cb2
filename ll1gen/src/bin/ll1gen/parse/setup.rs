//! What the commands that run a grammar share: where to start, the parser, and what its input is.

use crate::console::{Console, Failure, Outcome};
use crate::input;
use ll1gen_base::diagnostic::{self, Code, Diagnostic, Severity, has_errors};
use ll1gen_base::ids::RuleId;
use ll1gen_base::source::{Notation, Source};
use ll1gen_base::spelling;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{Class, Finish};
use ll1gen_workbench::interpreter::driver::{Driver, Form, Refusal};
use ll1gen_workbench::pipeline;

/// Reads a grammar. Its warnings are left to `check`, since they would bury the results.
pub(crate) fn read_quietly(source: &Source, console: &mut Console) -> Outcome<Grammar> {
    let mut diagnostics = Vec::new();
    let read = pipeline::read(source, &mut diagnostics);
    diagnostic::tidy(&mut diagnostics);
    if !has_errors(&diagnostics) {
        diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Note && !console.json);
    }
    console.report(source, &diagnostics)?;
    read.map(|(_, grammar)| grammar).ok_or(Failure::Fault)
}

/// The index of the entry point called `name`, or of the first. A rule that is not `pub` becomes the only one.
pub(crate) fn entry(grammar: &mut Grammar, name: Option<&str>) -> Outcome<usize> {
    let Some(name) = name else { return Ok(0) };
    let Some(index) = grammar.rules.iter().position(|rule| rule.name == name) else {
        let near = spelling::nearest(name, grammar.rules.iter().map(|rule| &*rule.name));
        let hint = near.map(|near| format!(": did you mean `{near}`?")).unwrap_or_default();
        return Err(Failure::Usage(format!("no rule is named `{name}`{hint}")));
    };
    if grammar.rules[index].inline {
        return Err(Failure::Usage(format!("`{name}` is `%inline`, so nothing can start from it")));
    }
    let rule = RuleId::new(index);
    if !grammar.entries.contains(&rule) {
        grammar.entries = vec![rule];
    }
    Ok(grammar.entries.iter().position(|&entry| entry == rule).unwrap_or(0))
}

/// The grammar's parser, or else why it has none, printed.
pub(crate) fn driver<'a>(
    source: &Source,
    grammar: &'a Grammar,
    class: Option<Class>,
    entry: usize,
    console: &mut Console,
) -> Outcome<Driver<'a>> {
    let (rule, code, problem, help) = match Driver::new(source, grammar, class, entry) {
        Ok(driver) => return Ok(driver),
        Err(Refusal::Cyclic(rule)) => (
            rule,
            Code::Cycle,
            "can derive itself, so a parser might never stop",
            "`ll1gen rewrite --cycles` removes cycles",
        ),
        Err(Refusal::Fails(class)) => {
            input::check_grammar(source, class, console)?;
            // The check found only warnings, or it started from other rules.
            (
                grammar.entries[entry],
                Code::ShiftReduce,
                "has no parser of this class",
                "try another `--class` or `--start`",
            )
        }
    };
    let rule = &grammar.rules[rule];
    let error = Diagnostic::error(code, format!("rule `{}` {problem}", rule.name)).at(rule.span, "").help(help);
    console.reported(source, error.into())
}

/// Whether the grammar's tokens come from a program of the user's, and have no text of their own.
pub(crate) fn has_no_lexer(grammar: &Grammar) -> bool {
    grammar.notation == Notation::Yacc || grammar.settings.lexer.is_some()
}

/// `names` is the flag `--tokens`.
pub(crate) fn form(source: &Source, grammar: &Grammar, names: bool) -> Outcome<Form> {
    if names || grammar.notation == Notation::Yacc {
        return Ok(Form::TokenNames);
    }
    let function = grammar.lex_rules.iter().find_map(|rule| match rule.finish {
        Some(Finish::Function(span)) => Some(("%finish", span)),
        _ => None,
    });
    match grammar.settings.lexer.map(|lexer| ("%lexer", lexer.span)).or(function) {
        None => Ok(Form::Text),
        Some((directive, span)) => Err(Failure::Usage(format!(
            "{}:{}: `{directive}` needs your Rust code, which this command cannot run\n\
             With `--tokens`, the input is token names and literals, with white space between.",
            source.name,
            source.line(span.start),
        ))),
    }
}
