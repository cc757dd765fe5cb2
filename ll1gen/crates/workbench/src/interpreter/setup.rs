//! What it takes to run a grammar: where to start, the parser, and what its input is.

use super::driver::{Driver, Form, Refusal};
use crate::pipeline;
use ll1gen_base::diagnostic::{Code, Diagnostic, has_errors};
use ll1gen_base::ids::RuleId;
use ll1gen_base::source::{Notation, Source};
use ll1gen_base::spelling;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{Class, Finish};

/// The index of the entry point called `name`, or of the first. A rule that is not `pub` becomes the only one.
pub fn entry(grammar: &mut Grammar, name: Option<&str>) -> Result<usize, String> {
    let Some(name) = name else { return Ok(0) };
    let Some(index) = grammar.rules.iter().position(|rule| rule.name == name) else {
        let near = spelling::nearest(name, grammar.rules.iter().map(|rule| &*rule.name));
        let hint = near.map(|near| format!(": did you mean `{near}`?")).unwrap_or_default();
        return Err(format!("no rule is named `{name}`{hint}"));
    };
    if grammar.rules[index].inline {
        return Err(format!("`{name}` is `%inline`, so nothing can start from it"));
    }
    let rule = RuleId::new(index);
    if !grammar.entries.contains(&rule) {
        grammar.entries = vec![rule];
    }
    Ok(grammar.entries.iter().position(|&entry| entry == rule).unwrap_or(0))
}

/// The grammar's parser. If it has none, `diagnostics` say why.
pub fn driver<'a>(
    source: &Source,
    grammar: &'a Grammar,
    class: Option<Class>,
    entry: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Driver<'a>> {
    let error = |code: Code, rule: RuleId, problem: &str| {
        let rule = &grammar.rules[rule];
        Diagnostic::error(code, format!("rule `{}` {problem}", rule.name)).at(rule.span, "")
    };
    match Driver::new(source, grammar, class, entry) {
        Ok(driver) => return Some(driver),
        Err(Refusal::Cyclic(rule)) => {
            let cycle = error(Code::Cycle, rule, "can derive itself, so a parser might never stop");
            diagnostics.push(cycle.help("`ll1gen rewrite --cycles` removes cycles"));
        }
        Err(Refusal::Fails(class)) => {
            pipeline::check(source, class, diagnostics);
            // The check may find only warnings, or start from other rules.
            if !has_errors(diagnostics) {
                let refusal = error(Code::ShiftReduce, grammar.entries[entry], "has no parser of this class");
                diagnostics.push(refusal.help("try another `--class` or `--start`"));
            }
        }
    }
    None
}

/// Whether the grammar's tokens come from a program of the user's, and have no text of their own.
pub fn has_no_lexer(grammar: &Grammar) -> bool {
    grammar.notation == Notation::Yacc || grammar.settings.lexer.is_some()
}

/// What the input is taken to be. `names` asks for token names. The error says why text cannot be read.
pub fn form(source: &Source, grammar: &Grammar, names: bool) -> Result<Form, String> {
    if names || grammar.notation == Notation::Yacc {
        return Ok(Form::TokenNames);
    }
    let function = grammar.lex_rules.iter().find_map(|rule| match rule.finish {
        Some(Finish::Function(span)) => Some(("%finish", span)),
        _ => None,
    });
    match grammar.settings.lexer.map(|lexer| ("%lexer", lexer.span)).or(function) {
        None => Ok(Form::Text),
        Some((directive, span)) => Err(format!(
            "{}:{}: `{directive}` needs your Rust code, which this command cannot run\n\
             With `--tokens`, the input is token names and literals, with white space between.",
            source.name,
            source.line(span.start),
        )),
    }
}
