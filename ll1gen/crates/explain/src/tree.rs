//! From a parser's moves to trees in the user's own rules.

use crate::Written;
use crate::search::Move;
use ll1gen_base::diagnostic::{Derivation, DerivationKind};
use ll1gen_base::ids::{ProductionId, TokenId};
use ll1gen_grammar::cfg::{Cfg, Symbol};

pub(crate) const DOUBT: &str = "•";

/// The productions of a parse that meet at its point of doubt.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// How many tokens come before the point.
    pub point: usize,
    /// Those that are reduced at the point, from the inside out.
    pub closed: Vec<ProductionId>,
    /// The last of those that holds more than one thing.
    pub widest: Option<ProductionId>,
    /// The innermost that has tokens on both sides.
    pub across: Option<ProductionId>,
    /// The one in which the next token is written.
    pub holder: Option<ProductionId>,
}

impl Surroundings {
    pub fn of(cfg: &Cfg, parse: &[Move]) -> Self {
        let mut found = Surroundings::default();
        let mut position = 0;
        let mut point = None;
        let mut starts: Vec<usize> = Vec::new();
        for &step in parse {
            match step {
                Move::Doubt => (point, found.point) = (Some(position), position),
                Move::Shift(_) => {
                    starts.push(position);
                    position += 1;
                }
                Move::Reduce(id) => {
                    let mut bounds = starts.split_off(starts.len() - cfg.productions[id].rhs.len());
                    bounds.push(position);
                    bounds.dedup();
                    starts.push(bounds[0]);
                    match point {
                        Some(point) if point == position => {
                            found.closed.push(id);
                            found.widest = Some(id).filter(|_| bounds.len() > 2).or(found.widest);
                        }
                        Some(point) if bounds[0] <= point => {
                            found.holder.get_or_insert(id);
                            found.across = found.across.or(Some(id).filter(|_| bounds[0] < point));
                        }
                        _ => {}
                    }
                }
            }
        }
        found
    }
}

/// How much a tree says. More is said only where two trees would look the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    Rules,
    /// EBNF forms are nodes too.
    Forms,
    /// Each node says which alternative it is.
    Alternatives,
}

pub(crate) fn derivation(written: &Written<'_>, cfg: &Cfg, parse: &[Move], detail: Detail) -> Derivation {
    let leaf = |kind, label: String| Derivation { kind, label, children: Vec::new() };
    // For each symbol on the parser's stack, the nodes that stand for it.
    let mut stack: Vec<Vec<Derivation>> = Vec::new();
    let mut doubt = None;
    for &step in parse {
        match step {
            Move::Doubt => doubt = Some(leaf(DerivationKind::Doubt, DOUBT.to_owned())),
            Move::Shift(token) => {
                let mut nodes = Vec::new();
                nodes.extend(doubt.take());
                nodes.push(leaf(DerivationKind::Token, typed(written, token)));
                stack.push(nodes);
            }
            Move::Reduce(id) => {
                let mut children = Vec::new();
                for part in &mut stack.split_off(stack.len() - cfg.productions[id].rhs.len()) {
                    children.append(part);
                }
                children.extend(doubt.take());
                stack.push(match label(written, cfg, id, detail) {
                    Some(label) => vec![Derivation { kind: DerivationKind::Rule, label, children }],
                    None => children,
                });
            }
        }
    }
    // A whole parse ends in its entry point.
    let mut root = stack.swap_remove(0).swap_remove(0);
    root.children.extend(doubt);
    root
}

fn label(written: &Written<'_>, cfg: &Cfg, id: ProductionId, detail: Detail) -> Option<String> {
    let rule = &cfg.rules[cfg.productions[id].lhs];
    // One form can have a helper for its items inside another for the whole.
    let is_wrapper = matches!(cfg.productions[id].rhs[..], [Symbol::Rule(inner)] if cfg.rules[inner].span == rule.span);
    let is_form = detail > Detail::Rules && !is_wrapper && written.form(cfg, cfg.productions[id].lhs).is_some();
    if rule.helper.is_some() && !is_form {
        return None;
    }
    let name = written.name(cfg, cfg.productions[id].lhs);
    if detail < Detail::Alternatives {
        return Some(name);
    }
    // An alternative with optional parts can be several productions.
    let span = cfg.productions[id].span;
    let ways: Vec<_> = rule.productions.iter().filter(|&&other| cfg.productions[other].span == span).collect();
    let way =
        ways.iter().position(|&&other| other == id).filter(|_| ways.len() > 1).map(|at| format!("way {}", at + 1));
    let alternatives =
        written.grammar.rules.get(cfg.productions[id].lhs.index()).map_or(&[][..], |rule| &rule.alternatives);
    let number = alternatives.iter().position(|it| it.span == span).filter(|_| alternatives.len() > 1);
    Some(match (number, way) {
        (Some(at), Some(way)) => format!("{name} (alternative {}, {way})", at + 1),
        (Some(at), None) => format!("{name} (alternative {})", at + 1),
        (None, Some(way)) => format!("{name} ({way})"),
        (None, None) => name,
    })
}

/// A token as it would be typed, or its name if it has no one text that can be shown.
pub(crate) fn typed(written: &Written<'_>, token: TokenId) -> String {
    match &written.grammar.tokens[token].literal {
        Some(literal) if !literal.text.contains(|c: char| c.is_whitespace() || c.is_control()) => literal.text.clone(),
        _ => written.grammar.token_text(token),
    }
}
