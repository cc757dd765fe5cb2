//! Makes an LL(1) parser's choices into an LR parser's, so that one search serves both.
//!
//! An empty marker rule is put at the start of each production in question. To choose between two
//! productions is then to choose which marker to reduce.

use crate::each_side;
use crate::search::{Move, Parse, tokens};
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_base::ordered::{Map, OrderBy};
use ll1gen_base::source::Span;
use ll1gen_grammar::Type;
use ll1gen_grammar::cfg::{Cfg, Helper, Nonterminal, Production, Recipe, Remedy, Symbol};
use std::cmp::Reverse;

/// The grammar with markers, and without precedence, which LL(1) does not heed.
pub(crate) struct Marked {
    pub cfg: Cfg,
    /// For each production that has a marker, the marker's own production.
    markers: Map<ProductionId, ProductionId>,
}

impl Marked {
    pub fn new(cfg: &Cfg) -> Self {
        let cfg = Cfg { token_precedence: vec![None; cfg.token_count()], ..cfg.clone() };
        Marked { cfg, markers: Map::new() }
    }

    pub fn marker(&mut self, id: ProductionId) -> ProductionId {
        let cfg = &mut self.cfg;
        *self.markers.entry(id).or_insert_with(|| {
            let lhs = RuleId::new(cfg.rules.len());
            let marker = ProductionId::new(cfg.productions.len());
            let helper =
                Some(Helper { owner: cfg.owner(cfg.productions[id].lhs), remedy: Remedy::Share(String::new()) });
            let span = Span::default();
            cfg.rules.push(Nonterminal {
                name: String::new(),
                span,
                ty: Type::Unit,
                helper,
                productions: vec![marker],
            });
            cfg.productions[id].rhs.insert(0, Symbol::Rule(lhs));
            let rhs = Vec::new();
            let recipe = Recipe::default();
            cfg.productions.push(Production {
                lhs,
                rhs,
                span,
                precedence: None,
                not_before: None,
                closes_list: false,
                recipe,
            });
            marker
        })
    }

    pub fn original(&self, marker: ProductionId) -> ProductionId {
        *self.markers.iter().find(|(_, own)| **own == marker).expect("each marker has its production").0
    }

    /// The parses of `fork` with their markers, and with the point of doubt where they part.
    pub fn parses(&self, fork: &Fork) -> [Parse; 2] {
        each_side(|side| {
            let Tree { moves, nodes } = &fork.trees[side];
            let mut nodes = nodes.iter().enumerate().peekable();
            let mut parse = Vec::new();
            for (at, &step) in moves.iter().enumerate() {
                while let Some((index, (_, id))) = nodes.next_if(|(_, (start, _))| *start == at) {
                    parse.extend((index == fork.node).then_some(Move::Doubt));
                    parse.extend(self.markers.get(id).map(|&marker| Move::Reduce(marker)));
                }
                parse.push(step);
            }
            parse
        })
    }
}

struct Tree {
    moves: Parse,
    /// In the order of a top-down parser: each production, after the index of its first move.
    nodes: Vec<(usize, ProductionId)>,
}

impl Tree {
    fn new(cfg: &Cfg, mut moves: Parse) -> Self {
        moves.retain(|&step| step != Move::Doubt);
        let mut starts = Vec::new();
        let mut nodes = Vec::new();
        for (at, &step) in moves.iter().enumerate() {
            let mut start = at;
            if let Move::Reduce(id) = step {
                start = starts.drain(starts.len() - cfg.productions[id].rhs.len()..).next().unwrap_or(at);
                nodes.push((start, Reverse(at), id));
            }
            starts.push(start);
        }
        nodes.order_by(|&node| node);
        Tree { moves, nodes: nodes.into_iter().map(|(start, _, id)| (start, id)).collect() }
    }
}

/// Where a top-down parser would have to choose between two trees of one sentence.
pub(crate) struct Fork {
    pub productions: [ProductionId; 2],
    pub token: TokenId,
    trees: [Tree; 2],
    node: usize,
}

impl Fork {
    /// `cfg` has no markers.
    pub fn new(cfg: &Cfg, [first, second]: [Parse; 2]) -> Option<Self> {
        let trees = [Tree::new(cfg, first), Tree::new(cfg, second)];
        let node = trees[0].nodes.iter().zip(&trees[1].nodes).position(|(first, second)| first.1 != second.1)?;
        let token = tokens(&trees[0].moves[trees[0].nodes[node].0..]).next().unwrap_or(TokenId::END);
        Some(Fork { productions: each_side(|side| trees[side].nodes[node].1), token, trees, node })
    }
}
