//! What there is to know about a grammar, as data: the verdict for each class, and the tables behind it.

pub(crate) mod grids;
pub(crate) mod items;
pub(crate) mod rounds;

use ll1gen_analysis::plan::{self, Ll, Lr};
use ll1gen_analysis::{lookahead, shape, table};
use ll1gen_base::bitset::BitSet;
use ll1gen_base::diagnostic::{Fallible, counted};
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;

/// The classes that get a verdict: those that a parser can be built for, and LR(0).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Ll1,
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
}

impl Method {
    pub const ALL: [Method; 5] = [Method::Ll1, Method::Lr0, Method::Slr1, Method::Lalr1, Method::Lr1];

    fn class(self) -> Option<Class> {
        [Some(Class::Ll1), None, Some(Class::Slr1), Some(Class::Lalr1), Some(Class::Lr1)][self as usize]
    }

    pub fn keyword(self) -> &'static str {
        self.class().map_or("lr0", Class::keyword)
    }

    pub fn title(self) -> &'static str {
        self.class().map_or("LR(0)", Class::title)
    }
}

pub struct Classification {
    /// Every rule has its sets and its row here, even a useless one.
    pub ll: Ll,
    pub oddities: Oddities,
    /// Whether the grammar is LL(1), if that was asked. As in a build, useless rules do not count.
    pub is_ll1: Option<bool>,
    /// For each LR class that was asked for, its table or the limit that it met.
    pub lr: Vec<(Method, Fallible<Lr>)>,
}

/// Rules of [`Classification::ll`] that deserve a second look.
pub struct Oddities {
    pub unreachable: Vec<RuleId>,
    pub unproductive: Vec<RuleId>,
    pub left_recursive: Vec<RuleId>,
    pub cyclic: Vec<RuleId>,
}

pub struct Verdict {
    pub method: Method,
    /// `None` if a limit was met.
    pub fits: Option<bool>,
    /// Such as "12 states, 2 shift/reduce conflicts".
    pub detail: String,
}

impl Classification {
    pub fn new(grammar: &Grammar, methods: &[Method]) -> Fallible<Self> {
        let ll = Ll::new(grammar, false)?;
        let oddities = Oddities::new(&ll);
        let is_ll1 = match methods.contains(&Method::Ll1) {
            false => None,
            true if oddities.unreachable.is_empty() && oddities.unproductive.is_empty() => Some(ll.passes()),
            true => Some(Ll::new(grammar, true)?.passes()),
        };
        let mut lr: Vec<(Method, Fallible<Lr>)> = Vec::new();
        // They all start from one automaton, so if that is too large there is no use in trying again.
        let mut shared_limit = None;
        for &method in methods.iter().filter(|&&method| method != Method::Ll1) {
            let base =
                shared_limit.clone().map_or_else(|| Lr::new(grammar, method.class().unwrap_or(Class::Slr1)), Err);
            shared_limit = base.as_ref().err().filter(|_| method != Method::Lr1).cloned();
            lr.push((method, if method == Method::Lr0 { base.and_then(without_lookahead) } else { base }));
        }
        Ok(Classification { ll, oddities, is_ll1, lr })
    }

    pub fn verdicts(&self) -> Vec<Verdict> {
        let ll =
            self.is_ll1.map(|fits| Verdict { method: Method::Ll1, fits: Some(fits), detail: self.ll_detail(fits) });
        let lr = self.lr.iter().map(|&(method, ref lr)| match lr {
            Ok(lr) => Verdict { method, fits: Some(lr.is_free_of_conflicts()), detail: lr_detail(&lr.table) },
            Err(limit) => Verdict { method, fits: None, detail: limit.message.clone() },
        });
        ll.into_iter().chain(lr).collect()
    }

    /// The cells of the LL(1) table that hold several alternatives.
    pub fn ll_conflicts(&self) -> usize {
        self.ll.table.conflicts.iter().map(|conflict| conflict.tokens.len()).sum()
    }

    fn ll_detail(&self, fits: bool) -> String {
        match (self.ll_conflicts(), fits) {
            (0, true) => String::new(),
            (0, false) => "left-recursive".to_owned(),
            (cells, true) => format!("{}, but only through useless rules", counted(cells, "conflict")),
            (cells, false) => counted(cells, "conflict"),
        }
    }

    /// The LR table to show: that of the grammar's own class, else the simplest with lookahead that fits, else LALR(1).
    pub fn chosen_lr(&self, grammar: &Grammar) -> Option<&(Method, Fallible<Lr>)> {
        let own = plan::class_of(grammar, None)
            .and_then(|own| self.lr.iter().find(|(method, _)| method.class() == Some(own)));
        let fits = |(method, lr): &&(Method, Fallible<Lr>)| {
            *method != Method::Lr0 && lr.as_ref().is_ok_and(Lr::is_free_of_conflicts)
        };
        own.or_else(|| self.lr.iter().find(fits))
            .or_else(|| self.lr.iter().find(|(method, _)| *method == Method::Lalr1))
            .or(self.lr.first())
    }
}

fn without_lookahead(lr: Lr) -> Fallible<Lr> {
    let every_token = lookahead::lr0(&lr.cfg, &lr.sets, &lr.table.automaton)?;
    Ok(Lr { table: table::Table::new(&lr.cfg, &lr.sets, lr.table.automaton, every_token), ..lr })
}

fn lr_detail(table: &table::Table) -> String {
    let counts = [(table.shift_reduce(), "shift/reduce conflict"), (table.reduce_reduce(), "reduce/reduce conflict")];
    let conflicts = counts.into_iter().filter(|&(count, _)| count > 0).map(|(count, kind)| counted(count, kind));
    [counted(table.state_count(), "state")].into_iter().chain(conflicts).collect::<Vec<_>>().join(", ")
}

impl Oddities {
    fn new(Ll { cfg, sets, .. }: &Ll) -> Self {
        // An EBNF form is useless only when a rule of the user's is.
        let lacking =
            |has: Vec<bool>| cfg.rule_ids().filter(|&rule| !has[rule] && cfg.rules[rule].helper.is_none()).collect();
        let members = |groups: Vec<Vec<RuleId>>| {
            let mut rules = groups.concat();
            rules.sort_unstable();
            rules
        };
        Oddities {
            unreachable: lacking(shape::reachable(cfg)),
            unproductive: lacking(shape::productive(cfg)),
            left_recursive: members(shape::left_recursive(cfg, &sets.nullable)),
            cyclic: members(shape::cyclic(cfg, &sets.nullable)),
        }
    }

    pub fn titled(&self) -> [(&'static str, &[RuleId]); 4] {
        [
            ("unreachable", &self.unreachable),
            ("unproductive", &self.unproductive),
            ("left-recursive", &self.left_recursive),
            ("cyclic", &self.cyclic),
        ]
    }
}

/// As textbooks list them, with `$end` last.
pub(crate) fn in_order(tokens: &BitSet) -> impl Iterator<Item = TokenId> + '_ {
    tokens.tokens().filter(|&token| token != TokenId::END).chain(tokens.has(TokenId::END).then_some(TokenId::END))
}

/// `{ a b $end }`. Commas would be mistaken for tokens.
pub(crate) fn set_text(grammar: &Grammar, tokens: &BitSet) -> String {
    format!("{{ {}}}", in_order(tokens).map(|token| grammar.token_text(token) + " ").collect::<String>())
}

/// What tables call a production.
pub(crate) fn production_number(id: ProductionId) -> usize {
    id.index() + 1
}
