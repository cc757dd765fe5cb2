//! A railroad diagram for each rule.

use super::html::{Page, escaped};
use ll1gen_base::diagnostic::printable;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::cfg::Cfg;
use ll1gen_grammar::{Alternative, Grammar, Term, TermKind};
use railroad::{Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, Sequence};
use railroad::{SimpleEnd, SimpleStart, Stack, Terminal};
use std::collections::BTreeSet;

/// In pixels. A longer sequence goes on in a new row.
const WIDEST_ROW: i64 = 900;

/// A rule with more alternatives, each a single token, is a list of keywords. It reads better as text.
const MOST_TOKENS_DRAWN: usize = 40;

const RULES_AT_A_TIME: usize = 40;

type Drawing = Box<dyn Node>;

/// A rule's name, leading to its diagram. An EBNF form leads to the rule that holds it.
pub(super) fn link(cfg: &Cfg, rule: RuleId) -> String {
    named_link(cfg.owner(rule), &cfg.rules[rule].name)
}

fn named_link(rule: RuleId, name: &str) -> String {
    format!(r##"<a href="#r{}">{}</a>"##, rule.0, escaped(name))
}

pub(super) fn write(page: &mut Page, grammar: &Grammar) {
    page.section("rules", "Rules");
    let mut users = vec![BTreeSet::new(); grammar.rules.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        rule.walk(&mut |term| {
            if let TermKind::Rule(used) = term.kind {
                users[used].insert(RuleId::new(index));
            }
        });
    }
    for index in page.rows(grammar.rules.len(), RULES_AT_A_TIME) {
        let rule = &grammar.rules[index];
        let users = &users[index];
        let links = page.list(users.iter().map(|&user| named_link(user, &grammar.rules[user].name)).collect());
        let roles = [
            grammar.entries.contains(&RuleId::new(index)).then(|| "entry point".to_owned()),
            (!users.is_empty()).then(|| format!(r#"used by <span class="symbols">{links}</span>"#)),
        ];
        let (name, roles) = (escaped(&rule.name), roles.into_iter().flatten().collect::<Vec<_>>().join("; "));
        page.add(format!(r#"<article id="r{index}" class="rule"><h3><code>{name}</code> <small>{roles}</small></h3>"#));
        if !rule.docs.is_empty() {
            page.note(&escaped(&rule.docs.join("\n")));
        }
        page.add(body(grammar, &rule.alternatives) + "</article>");
    }
}

fn body(grammar: &Grammar, alternatives: &[Alternative]) -> String {
    let lone_token = |alternative: &Alternative| match *alternative.terms {
        [Term { kind: TermKind::Token(token), .. }] => Some(escaped(&grammar.token_text(token))),
        _ => None,
    };
    match alternatives.iter().map(lone_token).collect::<Option<Vec<_>>>() {
        Some(none) if none.is_empty() => r#"<p class="note">It has no alternatives.</p>"#.to_owned(),
        Some(tokens) if tokens.len() > MOST_TOKENS_DRAWN => {
            format!(r#"<p class="symbols"><i>one of</i> {}</p>"#, tokens.join(" "))
        }
        _ => {
            let parts: Vec<Drawing> = vec![Box::new(SimpleStart), choice(grammar, alternatives), Box::new(SimpleEnd)];
            let diagram = Diagram::new(Sequence::new(parts));
            format!(r#"<div class="drawing"><div style="width:{}px">{diagram}</div></div>"#, diagram.width())
        }
    }
}

fn choice(grammar: &Grammar, alternatives: &[Alternative]) -> Drawing {
    match alternatives {
        [only] => sequence(grammar, &only.terms),
        _ => Box::new(Choice::new(
            alternatives.iter().map(|alternative| sequence(grammar, &alternative.terms)).collect(),
        )),
    }
}

fn sequence(grammar: &Grammar, terms: &[Term]) -> Drawing {
    let (mut rows, mut width): (Vec<Vec<Drawing>>, i64) = (Vec::new(), 0);
    for drawing in terms.iter().map(|it| term(grammar, it)) {
        let own = drawing.width() + 10;
        match rows.last_mut().filter(|_| width + own <= WIDEST_ROW) {
            Some(row) => {
                row.push(drawing);
                width += own;
            }
            None => {
                rows.push(vec![drawing]);
                width = own;
            }
        }
    }
    match &mut *rows {
        [] => Box::new(Empty),
        [row] if row.len() == 1 => row.remove(0),
        [row] => Box::new(Sequence::new(std::mem::take(row))),
        _ => Box::new(Stack::new(rows.into_iter().map(Sequence::new).collect())),
    }
}

/// Recursion is as deep as forms nest, which is limited.
fn term(grammar: &Grammar, Term { kind, .. }: &Term) -> Drawing {
    match kind {
        TermKind::Token(token) => Box::new(Terminal::new(printable(&grammar.token_text(*token)))),
        TermKind::Rule(rule) => {
            Box::new(Link::new(NonTerminal::new(printable(&grammar.rules[*rule].name)), format!("#r{}", rule.0)))
        }
        TermKind::Group(alternatives) => choice(grammar, alternatives),
        TermKind::Optional(inner) => Box::new(Optional::new(term(grammar, inner))),
        TermKind::Greedy(inner) => Box::new(LabeledBox::new(term(grammar, inner), Comment::new("greedy".to_owned()))),
        TermKind::List(list) => {
            let separator = || list.separator.as_ref().map_or(Box::new(Empty) as Drawing, |it| term(grammar, it));
            let mut items: Drawing = Box::new(Repeat::new(term(grammar, &list.element), separator()));
            if list.may_trail {
                items = Box::new(Sequence::new(vec![items, Box::new(Optional::new(separator()))]));
            }
            if list.may_be_empty { Box::new(Optional::new(items)) } else { items }
        }
    }
}
