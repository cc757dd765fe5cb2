//! Explains LL(1) conflicts and left recursion.

use crate::cases::{self, Case, Cause, Continuation};
use crate::fix::{ConflictKey, Fixer};
use crate::illustrate::{self, Reading};
use crate::marked::{Fork, Marked};
use crate::search::{self, Goal, Pair, Searcher};
use crate::tree::DOUBT;
use crate::{Written, each_side, left_out, lr};
use ll1gen_analysis::plan::{Ll, Lr};
use ll1gen_analysis::shape;
use ll1gen_base::diagnostic::{Code, Diagnostic, listing};
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_base::limits;
use ll1gen_base::ordered::{Map, OrderBy, Set};
use ll1gen_grammar::TermKind;
use ll1gen_grammar::ast::Class;
use ll1gen_grammar::cfg::{Cfg, Symbol};

/// For one cause, the cells that are searched, and the productions of each. All are counted.
const CELLS: usize = 8;
const PRODUCTIONS: usize = 4;

/// A cell of the table with more than one production. Left recursion that `%greedy` hides has just one.
pub(crate) struct Cell<'a> {
    pub token: TokenId,
    pub productions: &'a [ProductionId],
}

pub(crate) fn explain(written: &Written<'_>, ll: &Ll, fixer: &mut Fixer<'_>) -> Vec<Diagnostic> {
    let recursions = shape::left_recursive(&ll.cfg, &ll.sets.nullable);
    let explainer = Explainer { written, ll, recursions };
    let by_cause = explainer.cells();
    let mut causes: Vec<&Cause> = by_cause.keys().collect();
    causes.order_by(|cause| ll.cfg.productions[by_cause[cause][0].productions[0]].span);
    let (shown, rest) = causes.split_at(causes.len().min(limits::CONFLICT_MESSAGES));

    let mut marked = Marked::new(&ll.cfg);
    let mut cases = explainer.cases(shown, &by_cause, &mut marked);
    let analysis = search::table_for(&marked.cfg);
    let mut searcher = analysis.as_ref().map(|(sets, table)| Searcher::new(written.grammar, &marked.cfg, sets, table));
    if let Some(searcher) = &mut searcher {
        for Case { goal, .. } in &mut cases {
            let automaton = &searcher.table.automaton;
            let marker = goal.ways[0][0].expect("each way is a marker");
            goal.states.extend(automaton.state_ids().filter(|&id| automaton.states[id].reductions.contains(&marker)));
        }
        cases::investigate(searcher, &mut cases);
    }
    let mut diagnostics = Vec::new();
    for group in cases::groups(&marked.cfg, &cases) {
        let causes: Set<&Cause> = group.iter().map(|case| &case.cause).collect();
        let mut cells: Vec<&Cell<'_>> = Vec::new();
        for &cause in causes.iter() {
            cells.extend(&by_cause[cause]);
        }
        let case = group[0];
        let pair = each_side(|side| marked.original(case.ways()[side].expect("each way is a marker")));
        let mut diagnostic = match case.cause {
            Cause::Recursion(rule) => explainer.recursion(rule, case.goal.token),
            _ => explainer.conflict(pair, case, &cells),
        };
        if let Some(searcher) = &mut searcher {
            explainer.illustrate(searcher, case, pair, &mut diagnostic);
        }
        cases::count(cells.len(), &group, &mut diagnostic);
        let mut keys: Set<ConflictKey> =
            cells.iter().map(|cell| ConflictKey::ll(written.grammar, &ll.cfg, cell.token, cell.productions)).collect();
        if let Cause::Recursion(rule) = case.cause {
            keys.insert(ConflictKey::recursion(&ll.cfg, rule));
        }
        fixer.cure_ll(&ll.cfg, &cells, case.is_ambiguous(), &keys, &mut diagnostic);
        diagnostics.push(diagnostic);
    }
    if let Some(first) = rest.first() {
        let count = rest.iter().map(|cause| by_cause[cause].len()).sum();
        diagnostics.push(left_out(Code::FirstFirst, count, ll.cfg.productions[by_cause[first][0].productions[0]].span));
    }
    diagnostics
}

struct Explainer<'a> {
    written: &'a Written<'a>,
    ll: &'a Ll,
    recursions: Vec<Vec<RuleId>>,
}

impl<'a> Explainer<'a> {
    fn cells(&self) -> Map<Cause, Vec<Cell<'a>>> {
        let cfg = &self.ll.cfg;
        let mut cells: Map<Cause, Vec<Cell<'a>>> = Map::new();
        for conflict in &self.ll.table.conflicts {
            let productions = &*conflict.productions;
            let group = self.recursions.iter().find(|group| group.binary_search(&conflict.rule).is_ok());
            let cause = match group.filter(|group| productions.iter().any(|&id| self.leads_back(id, group).is_some())) {
                Some(group) => Cause::Recursion(group[0]),
                None => Cause::Alternatives(productions.iter().map(|&id| cfg.productions[id].span).collect()),
            };
            cells.entry(cause).or_default().extend(conflict.tokens.iter().map(|&token| Cell { token, productions }));
        }
        for group in &self.recursions {
            let mut productions = cfg.rules[group[0]].productions.chunks(1);
            if let Some(productions) = productions.find(|only| self.leads_back(only[0], group).is_some()) {
                let token = self.ll.table.predict[productions[0]].tokens().next().unwrap_or(TokenId::END);
                cells.entry(Cause::Recursion(group[0])).or_insert(vec![Cell { token, productions }]);
            }
        }
        cells
    }

    /// The member of `group` that the production can begin with, and its position.
    fn leads_back(&self, id: ProductionId, group: &[RuleId]) -> Option<(RuleId, usize)> {
        for (at, symbol) in self.ll.cfg.productions[id].rhs.iter().enumerate() {
            match *symbol {
                Symbol::Rule(rule) if group.binary_search(&rule).is_ok() => return Some((rule, at)),
                Symbol::Rule(rule) if self.ll.sets.nullable[rule] => {}
                _ => break,
            }
        }
        None
    }

    fn starts_with(&self, id: ProductionId, token: TokenId) -> bool {
        self.ll.sets.first_of(&self.ll.cfg.productions[id].rhs).0.has(token)
    }

    /// The cells to search, and those for which two trees are already in hand.
    fn cases(&self, causes: &[&Cause], cells: &Map<Cause, Vec<Cell<'_>>>, marked: &mut Marked) -> Vec<Case> {
        let mut forks = self.forks(marked.cfg.clone());
        let mut cases = Vec::new();
        for &cause in causes {
            for (index, cell) in cells[cause].iter().enumerate() {
                let is_here = |fork: &Fork| {
                    fork.token == cell.token && fork.productions.iter().all(|id| cell.productions.contains(id))
                };
                let fork = forks.iter().position(is_here).map(|at| forks.remove(at));
                match &fork {
                    Some(own) => cases.push((
                        self.case(cause, &Cell { token: cell.token, productions: &own.productions }, marked),
                        fork,
                    )),
                    None if index < CELLS => cases.push((self.case(cause, cell, marked), None)),
                    None => {}
                }
            }
        }
        let with_trees = |(mut case, fork): (Case, Option<Fork>)| {
            if let Some(fork) = fork {
                let ways = case.ways();
                let mut parses = marked.parses(&fork);
                if ways[0].map(|marker| marked.original(marker)) != Some(fork.productions[0]) {
                    parses.reverse();
                }
                case.pair = Some(Pair { ways, parses, ambiguous: true });
            }
            case
        };
        cases.into_iter().map(with_trees).collect()
    }

    /// With markers, a left-recursive rule has to guess how deep it will go. So its ambiguities are
    /// looked for without them, in `cfg`.
    fn forks(&self, cfg: Cfg) -> Vec<Fork> {
        let Some((sets, table)) = (!self.recursions.is_empty()).then(|| search::table_for(&cfg)).flatten() else {
            return Vec::new();
        };
        let lr = Lr { class: Class::Lalr1, cfg, sets, table };
        lr::ambiguities(self.written, &lr).into_iter().filter_map(|parses| Fork::new(&lr.cfg, parses)).collect()
    }

    fn case(&self, cause: &Cause, cell: &Cell<'_>, marked: &mut Marked) -> Case {
        // One that is chosen for matching nothing comes first, like a reduction before a shift.
        let mut productions = cell.productions.to_vec();
        productions.order_by(|&id| self.starts_with(id, cell.token));
        let ends = !self.starts_with(productions[0], cell.token);
        let markers: Vec<ProductionId> = productions.iter().take(PRODUCTIONS).map(|&id| marked.marker(id)).collect();
        let mut ways = Vec::new();
        for (index, &later) in markers.iter().enumerate() {
            for &earlier in &markers[..index] {
                ways.push([Some(earlier), Some(later)]);
            }
        }
        if ways.is_empty() {
            ways.push([Some(markers[0]); 2]);
        }
        let goal = Goal { states: Vec::new(), token: cell.token, ways };
        let continuation = (ends && !matches!(cause, Cause::Recursion(_))).then_some(Continuation::Other);
        Case { searched_fully: markers.len() == 1, ..Case::new(goal, cause.clone(), continuation) }
    }

    fn conflict(&self, pair: [ProductionId; 2], case: &Case, cells: &[&Cell<'_>]) -> Diagnostic {
        let written = self.written;
        let cfg = &self.ll.cfg;
        let token = case.goal.token;
        let can_start = each_side(|side| self.starts_with(pair[side], token));
        let (code, kind) = match can_start {
            [true, true] | [false, false] => (Code::FirstFirst, "FIRST/FIRST"),
            _ => (Code::FirstFollow, "FIRST/FOLLOW"),
        };
        let rule = cfg.productions[pair[0]].lhs;
        let name = written.name(cfg, rule);
        let owner = &cfg.rules[cfg.owner(rule)].name;
        let verdict = match case.is_ambiguous() {
            true => "the grammar is ambiguous".to_owned(),
            false => format!("one token is not enough for `{owner}` to choose"),
        };
        let tokens = written.tokens(token, cells.iter().map(|cell| cell.token).collect());
        let mut diagnostic = Diagnostic::error(code, format!("{kind} conflict on {tokens}: {verdict}"));
        let next = written.token(token);
        if written.form(cfg, rule).is_some() {
            let text = match can_start {
                [true, true] => format!("two ways through `{name}` can start with {next}"),
                [false, false] => format!("{}, `{name}` can match nothing in two ways", written.before(token)),
                _ => format!("{next} can belong to `{name}`, or come after it"),
            };
            return diagnostic.at(cfg.rules[rule].span, text);
        }
        let own = cells.iter().find(|cell| cell.token == token && cell.productions.contains(&pair[0]));
        let mut labelled = pair.to_vec();
        for &other in own.map_or(&[][..], |cell| cell.productions) {
            if !pair.contains(&other) && labelled.len() < pair.len() + PRODUCTIONS {
                labelled.push(other);
            }
        }
        for &id in &labelled {
            let text = match self.starts_with(id, token) {
                true => format!("this `{name}` can start with {next}"),
                false => format!("this `{name}` can match nothing, and {next} can come after it"),
            };
            diagnostic = diagnostic.at(cfg.productions[id].span, text);
        }
        diagnostic
    }

    fn recursion(&self, first: RuleId, token: TokenId) -> Diagnostic {
        let written = self.written;
        let cfg = &self.ll.cfg;
        let group = self.recursions.iter().find(|group| group[0] == first).expect("the cause names its group");
        let owners: Set<RuleId> = group.iter().map(|&rule| cfg.owner(rule)).collect();
        let names: Vec<String> = owners.iter().map(|&rule| format!("`{}`", cfg.rules[rule].name)).collect();
        let token = written.token(token);
        let message =
            format!("left recursion in {}: on {token}, an LL(1) parser would never stop", listing(&names, "and"));
        let mut diagnostic = Diagnostic::error(Code::LeftRecursion, message);
        let mut productions = Vec::new();
        for &rule in group {
            productions.extend_from_slice(&cfg.rules[rule].productions);
        }
        for &id in &productions {
            let has_room = diagnostic.labels.len() < PRODUCTIONS;
            let Some((inner, at)) = self.leads_back(id, group).filter(|_| has_room) else { continue };
            let production = &cfg.productions[id];
            let inner =
                if inner == production.lhs { "itself".to_owned() } else { format!("`{}`", written.name(cfg, inner)) };
            let hidden = if at > 0 { ", since what stands before that can match nothing" } else { "" };
            let text = format!("`{}` can start with {inner}{hidden}", written.name(cfg, production.lhs));
            diagnostic = diagnostic.at(production.span, text);
        }
        diagnostic
    }

    fn caption(&self, id: ProductionId) -> String {
        let written = self.written;
        let cfg = &self.ll.cfg;
        let production = &cfg.productions[id];
        let name = written.name(cfg, production.lhs);
        let mut form = written.form(cfg, production.lhs).map(|form| &form.kind);
        if let Some(TermKind::Greedy(inner)) = form {
            form = Some(&inner.kind);
        }
        let number = 1 + cfg.rules[production.lhs].productions.iter().take_while(|&&other| other != id).count();
        let deed = match (form, production.rhs.is_empty()) {
            (Some(TermKind::Optional(_)), true) => "is left out".to_owned(),
            (Some(TermKind::Optional(_)), false) => "is there".to_owned(),
            (Some(TermKind::List(_)), true) => "stops".to_owned(),
            (Some(TermKind::List(_)), false) => "goes on".to_owned(),
            (_, true) => "is empty".to_owned(),
            _ => match written.alternative(cfg, production) {
                Some(alternative) => {
                    let terms: Vec<String> =
                        alternative.terms.iter().map(|term| written.grammar.term_text(term)).collect();
                    format!("is `{}`", terms.join(" "))
                }
                None => format!("takes its alternative {number}"),
            },
        };
        format!("`{name}` {deed}")
    }

    fn illustrate(&self, searcher: &mut Searcher<'_>, case: &Case, pair: [ProductionId; 2], to: &mut Diagnostic) {
        let written = self.written;
        let cfg = searcher.cfg;
        let parses = pair.into_iter().zip(case.parses(searcher));
        let mut readings: Vec<Reading> = parses.filter_map(|(id, parse)| Some((self.caption(id), parse?))).collect();
        readings.dedup();
        if let Some(both) = readings.first_chunk().filter(|_| case.is_ambiguous()) {
            if matches!(case.cause, Cause::Recursion(_)) {
                to.notes.push("the grammar is also ambiguous, so removing the recursion is not enough".to_owned());
            }
            illustrate::ambiguity(written, cfg, both, to);
            if !written.grammar.ranked.is_empty() {
                to.notes.push("LL(1) takes the rules as written, so precedence settles nothing".to_owned());
            }
            return;
        }
        if readings.is_empty() {
            let parse = case.goal.states.first().and_then(|&state| searcher.passing_through(state));
            readings.extend(parse.map(|parse| ("the parser passes that place".to_owned(), parse)));
        }
        let same = if case.pair.is_some() { ", and these inputs are the same that far" } else { "" };
        let lead = format!("at {DOUBT} the parser sees only {}{same}", written.token(case.goal.token));
        illustrate::readings(written, cfg, lead, &readings, to);
    }
}
