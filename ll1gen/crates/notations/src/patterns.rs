//! Makes the regular expressions of other tools fit a lexer that takes the longest match.

use regex_syntax::ast::{self, Ast, RepetitionKind};

pub(crate) fn parse(pattern: &str) -> Option<Ast> {
    ast::parse::ParserBuilder::new().nest_limit(128).octal(true).build().parse(pattern).ok()
}

/// Other tools pass over an empty match, so that they take `\s*` for `\s+`. `.g` refuses it.
pub(crate) fn never_empty(pattern: &str) -> String {
    let Some(tree) = parse(pattern) else { return pattern.to_owned() };
    let mut marks = Vec::new();
    outermost_stars(&tree, &mut marks);
    let mut changed = pattern.to_owned();
    marks.into_iter().for_each(|at| changed.replace_range(at..=at, "+"));
    changed
}

/// The offset of each `*` that repeats a whole alternative.
fn outermost_stars(tree: &Ast, marks: &mut Vec<usize>) {
    match tree {
        Ast::Repetition(repeat) if repeat.op.kind == RepetitionKind::ZeroOrMore => {
            marks.push(repeat.op.span.start.offset)
        }
        Ast::Group(group) => outermost_stars(&group.ast, marks),
        Ast::Alternation(choice) => choice.asts.iter().for_each(|way| outermost_stars(way, marks)),
        Ast::Concat(parts) => {
            if let [Ast::Flags(_), only] = &parts.asts[..] {
                outermost_stars(only, marks);
            }
        }
        _ => {}
    }
}
