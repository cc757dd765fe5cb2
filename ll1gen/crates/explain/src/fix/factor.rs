//! Writes alternatives that start alike as one.

use super::text;
use crate::Written;
use ll1gen_base::diagnostic::{Edit, Fix};
use ll1gen_base::ordered::Set;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::ast::{Alternative, File, Item, Rule, TermKind};

/// Joins the alternatives at `spans`, unless an action, a value or a comment would be lost. With
/// `greedy`, an optional ending is taken whenever it can be.
pub(super) fn factor(written: &Written<'_>, file: &File, spans: &Set<Span>, greedy: bool) -> Option<Fix> {
    let source = written.source;
    let rule = file.rules.iter().find(|rule| rule.alternatives.iter().any(|it| spans.contains(&it.span)))?;
    let chosen: Vec<&Alternative> = rule.alternatives.iter().filter(|it| spans.contains(&it.span)).collect();
    let first = chosen[0];
    let as_text = |item: &Item| {
        let binding = item.binding.as_ref().map(|binding| (binding.mutable, binding.name.text.clone()));
        (binding, source.slice(item.term.span))
    };
    let is_shared =
        |at: &usize| chosen.iter().all(|it| it.items.get(*at).map(as_text) == Some(as_text(&first.items[*at])));
    let shared = (0..first.items.len()).take_while(is_shared).count();
    if chosen.len() < 2 || shared == 0 || !keeps_values(source, rule, &chosen, shared) {
        return None;
    }
    let ending = |it: &&Alternative| Some(source.slice(it.items.get(shared)?.term.span.to(it.items.last()?.term.span)));
    let mut endings: Vec<&str> = chosen.iter().filter_map(ending).collect();
    let is_optional = endings.len() < chosen.len();
    if endings.is_empty() || endings.len() + 1 < chosen.len() {
        return None;
    }
    let chooses = is_optional && greedy && source.notation == Notation::Native;
    let mut edits = removals(source, rule, &chosen[1..])?;
    let rest = match source.notation {
        Notation::Native => {
            let is_plain = |it: &&Alternative| match &it.items[shared..] {
                [only] => matches!(only.term.kind, TermKind::Name { .. } | TermKind::Literal(_)),
                rest => rest.is_empty(),
            };
            let is_bare = endings.len() == 1 && chosen.iter().all(is_plain);
            let group = if is_bare { endings[0].to_owned() } else { format!("({})", endings.join(" | ")) };
            format!("{group}{}{}", if is_optional { "?" } else { "" }, if chooses { " %greedy" } else { "" })
        }
        Notation::Bnf => {
            let name = text::fresh_name(source, &format!("{}'", rule.name.text));
            let arrow = source.text[rule.name.span.end as usize..].trim_start();
            let arrow = ["::=", "→"].into_iter().find(|known| arrow.starts_with(known)).unwrap_or("->");
            endings.extend(is_optional.then_some("ε"));
            edits.push(text::lines_after(source, rule.span, &[format!("{name} {arrow} {}", endings.join(" | "))]));
            name
        }
        // Yacc's actions refer to symbols by number, and are not in the syntax tree.
        _ => return None,
    };
    let prefix = source.slice(first.span.to(first.items[shared - 1].term.span));
    edits.push(Edit { span: first.span, text: format!("{prefix} {rest}") });
    let effect = if chooses { "this chooses the longer reading" } else { "it reads what they share, and then chooses" };
    Some(Fix { title: format!("make the {} alternatives one; {effect}", chosen.len()), edits, chooses })
}

/// Removes each of `unwanted`, with the bar before it.
pub(super) fn removals(source: &Source, rule: &Rule, unwanted: &[&Alternative]) -> Option<Vec<Edit>> {
    let removal = |pair: &[Alternative]| {
        let before = whole_span(&pair[0]).end as usize;
        let own = whole_span(&pair[1]).end as usize;
        let to_bar = source.text[before..pair[1].span.start as usize].trim_end().strip_suffix('|')?;
        let rest_of_line = source.text[own..].lines().next().unwrap_or_default().trim();
        // A comment on the line above, or on this one, keeps its line.
        let shares_line = !to_bar.contains('\n') || rest_of_line.starts_with([';', '|']);
        Some(match to_bar.trim().is_empty() && shares_line {
            true => Edit { span: Span::new(before, own), text: String::new() },
            false => text::removal(source, Span::new(before + to_bar.len(), own)),
        })
    };
    rule.alternatives.windows(2).filter(|pair| unwanted.iter().any(|it| it.span == pair[1].span)).map(removal).collect()
}

/// With its action.
pub(super) fn whole_span(alternative: &Alternative) -> Span {
    alternative.action.map_or(alternative.span, |action| alternative.span.to(action.span))
}

/// Whether all give their value in the same way, from the `shared` items alone.
fn keeps_values(source: &Source, rule: &Rule, chosen: &[&Alternative], shared: usize) -> bool {
    let action = |it: &Alternative| it.action.map(|action| source.slice(action.span));
    chosen.iter().all(|it| {
        let spans: Vec<Span> =
            it.items.iter().map(|item| item.term.span).chain(it.action.map(|action| action.span)).collect();
        let has_comment =
            spans.windows(2).any(|pair| source.text[pair[0].end as usize..pair[1].start as usize].contains('/'));
        action(it) == action(chosen[0])
            && !has_comment
            && it.prec.is_none()
            && it.span_bindings.is_empty()
            && it.items[shared..].iter().all(|item| item.binding.is_none())
            && (rule.ty.is_none() || it.action.is_some() || it.items.iter().any(|item| item.binding.is_some()))
    })
}
