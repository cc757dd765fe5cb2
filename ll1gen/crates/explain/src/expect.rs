//! Holds the counts of conflicts to `%expect`, as Bison does.

use crate::Written;
use crate::fix::Fixer;
use ll1gen_analysis::table::Table;
use ll1gen_base::diagnostic::{Code, Diagnostic, counted};
use ll1gen_base::source::Notation;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Setting;

/// For shift/reduce and for reduce/reduce: what is declared, and what is found.
fn counts(grammar: &Grammar, table: &Table) -> [(Option<Setting<u32>>, usize); 2] {
    [(grammar.settings.expect, table.shift_reduce()), (grammar.settings.expect_rr, table.reduce_reduce())]
}

pub(crate) fn expected(declared: Option<Setting<u32>>) -> usize {
    declared.map_or(0, |count| count.value as usize)
}

pub(crate) fn is_exceeded(grammar: &Grammar, table: &Table) -> bool {
    counts(grammar, table).into_iter().any(|(declared, found)| found > expected(declared))
}

/// Once either count is declared, the other is expected to be 0.
pub(crate) fn missed(written: &Written<'_>, table: &Table, fixer: &mut Fixer<'_>) -> Vec<Diagnostic> {
    let counts = counts(written.grammar, table);
    let Some(either) = counts[0].0.or(counts[1].0) else { return Vec::new() };
    let reduce_reduce = if written.grammar.notation == Notation::Yacc { "%expect-rr" } else { "%expect_rr" };
    let kinds = [("shift/reduce conflict", "%expect"), ("reduce/reduce conflict", reduce_reduce)];
    let mut errors = Vec::new();
    for ((declared, found), (kind, directive)) in counts.into_iter().zip(kinds) {
        if found == expected(declared) {
            continue;
        }
        let message = format!("the grammar has {}, but expects {}", counted(found, kind), expected(declared));
        let error = Diagnostic::error(Code::ExpectMissed, message);
        let mut error = match declared {
            Some(count) => error.at(count.span, format!("the count of {kind}s must be exactly this")),
            None => error.at(either.span, format!("this allows no {kind}: those are counted by `{directive}`")),
        };
        match declared.filter(|_| found < expected(declared)) {
            Some(count) => error.fixes.extend(fixer.recount(count.span, found)),
            None => error.helps.push(format!("cure the new ones, or accept them all with `{directive} {found}`")),
        }
        errors.push(error);
    }
    errors
}
