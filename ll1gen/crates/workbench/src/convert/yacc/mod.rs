//! Converts a grammar of yacc or Bison. Its actions are not Rust, so they stay as comments.

mod writer;

use super::{Options, Written};
use crate::pipeline;
use ll1gen_analysis::plan::{self, Lr};
use ll1gen_base::diagnostic::{Diagnostic, counted, listing};
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use ll1gen_notations::yacc;
use writer::Writer;

pub(super) fn convert(source: &Source, options: &Options<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<Written> {
    let (file, grammar) = pipeline::read(source, diagnostics)?;
    let host = yacc::read(&source.text, &mut Vec::new()).1;
    let class = plan::class_of(&grammar, options.class).unwrap_or(Class::Lalr1);
    let lr = pipeline::reported(Lr::new(&grammar, class), diagnostics)?;
    if grammar.entries.iter().any(|&entry| lr.cfg.rules[entry].productions.is_empty()) {
        // No input is valid, and `check` says why.
        diagnostics.clear();
        pipeline::check(source, Some(class), diagnostics);
        return None;
    }
    let writer = Writer::new(source, &file, &host, &grammar, &lr);
    // `.g` cannot spell everything that yacc can, so the conflicts to expect are those of the result.
    let draft = Source::new("", Notation::Native, &writer.text([0, 0]));
    let counts = conflict_counts(&draft, class).unwrap_or_default();
    let advice = to_supply(source, &host, &grammar, &writer, counts);
    Some(Written { text: writer.text(counts), advice, fits_its_class: false })
}

fn conflict_counts(source: &Source, class: Class) -> Option<[usize; 2]> {
    let (_, grammar) = pipeline::read(source, &mut Vec::new())?;
    let lr = Lr::new(&grammar, class).ok()?;
    Some([lr.table.shift_reduce(), lr.table.reduce_reduce()])
}

fn to_supply(
    source: &Source,
    host: &yacc::HostCode,
    grammar: &Grammar,
    writer: &Writer<'_>,
    conflicts: [usize; 2],
) -> String {
    let mut items = Vec::new();
    let mut add = |count: usize, text: String| items.extend((count > 0).then(|| format!("\n  - {text}")));
    let placeholders = writer.placeholders();
    let tokens = counted(placeholders.len(), "token");
    add(
        placeholders.len(),
        format!("the real text or pattern of {tokens}, for now spelt as named: {}", listing(&placeholders, "and")),
    );
    add(1, "a `%skip` for your comments, if the language has any".to_owned());
    let actions = host.actions.len();
    add(
        actions,
        format!("Rust for {} left in comments, and a `-> Type` for each rule with a value", counted(actions, "action")),
    );
    let parameters: Vec<String> =
        host.parameters.iter().map(|&span| format!("`{}`", source.slice(span).trim_matches(['{', '}', ' ']))).collect();
    add(parameters.len(), format!("a `%context name: Type;` for {}", listing(&parameters, "and")));
    let lines: Vec<String> = host.blocks.iter().map(|block| format!("line {}", source.line(block.start))).collect();
    add(lines.len(), format!("whatever you need of the code that was left out, at {}", listing(&lines, "and")));
    add(
        usize::from(grammar.error_token.is_some()),
        "a call of the `_recovering` entry point, for the `error` rules to take effect".to_owned(),
    );
    let expected = conflicts.iter().sum();
    add(expected, format!("a cure for {}, which the grammar now expects", counted(expected, "conflict")));
    writer.caveats.iter().for_each(|caveat| add(1, caveat.clone()));
    format!("{} is converted. You must still supply:{}", source.name, items.concat())
}
