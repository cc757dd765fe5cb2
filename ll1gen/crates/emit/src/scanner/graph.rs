//! A part of the DFA as a control-flow graph, with what is needed to write it as nested blocks.

use super::bytes::ByteSet;
use ll1gen_base::ordered::Map;
use ll1gen_lexer::Dfa;

/// Past either, that part of the lexer runs from the table.
const MOST_STATES: usize = 400;
const DEEPEST_NESTING: usize = 48;

#[derive(Clone)]
pub(crate) struct Edge {
    /// In text, bytes that are not ASCII stand for any character that starts with them.
    pub bytes: ByteSet,
    /// Or else these classes of characters that are not ASCII.
    pub wide_classes: Vec<u32>,
    /// A state of the DFA.
    pub target: u32,
}

impl Edge {
    /// Every byte that a character on this edge may start with.
    pub fn first_bytes(&self) -> ByteSet {
        if self.bytes.len() == 0 { ByteSet::NOT_ASCII } else { self.bytes }
    }
}

/// Splits the rows of a DFA into edges.
pub(crate) struct Edges<'a> {
    pub dfa: &'a Dfa,
    /// By class: its bytes, or in text its ASCII ones.
    bytes: Vec<ByteSet>,
    wide_classes: Vec<u32>,
}

impl<'a> Edges<'a> {
    pub fn new(dfa: &'a Dfa) -> Self {
        let last_byte = if dfa.alphabet.is_bytes() { 0xff } else { 0x7f };
        let mut bytes = vec![ByteSet::default(); dfa.alphabet.class_count];
        (0..=last_byte).for_each(|byte| bytes[dfa.alphabet.class_of(byte.into()) as usize].insert(byte));
        let mut wide_classes: Vec<u32> =
            dfa.alphabet.runs().filter(|run| run.1 > last_byte.into()).map(|run| run.2).collect();
        wide_classes.sort_unstable();
        wide_classes.dedup();
        Edges { dfa, bytes, wide_classes }
    }

    pub fn of(&self, state: u32) -> Vec<Edge> {
        let row = self.dfa.row(state);
        let mut narrow: Map<u32, ByteSet> = Map::new();
        let mut wide: Map<u32, Vec<u32>> = Map::new();
        for (&target, &bytes) in row.iter().zip(&self.bytes).filter(|(target, bytes)| **target != 0 && bytes.len() > 0)
        {
            narrow.entry(target).and_modify(|set| *set = set.union(bytes)).or_insert(bytes);
        }
        self.wide_classes.iter().for_each(|&class| wide.entry(row[class as usize]).or_default().push(class));
        if wide.len() == 1
            && let Some((target @ 1.., _)) = std::mem::take(&mut wide).into_iter().next()
        {
            narrow.entry(target).and_modify(|set| *set = set.union(ByteSet::NOT_ASCII)).or_insert(ByteSet::NOT_ASCII);
        }
        let narrow = narrow.into_iter().map(|(target, bytes)| Edge { bytes, wide_classes: Vec::new(), target });
        let wide =
            wide.into_iter().map(|(target, wide_classes)| Edge { bytes: ByteSet::default(), wide_classes, target });
        narrow.chain(wide.filter(|edge| edge.target != 0)).collect()
    }
}

pub(super) struct Node {
    /// `None` for the root.
    pub state: Option<u32>,
    /// The bytes on which it stays where it is.
    pub run: Option<ByteSet>,
    /// Each with the node that it leads to, unless that state has no way on.
    pub edges: Vec<(Edge, Option<usize>)>,
    /// Whether some edge leads back to it.
    pub is_loop: bool,
    /// Whether several edges lead forward to it.
    pub is_merge: bool,
    /// The merges that it immediately dominates, in order.
    pub merges: Vec<usize>,
}

/// The nodes that `first` leads to, after a root with those edges, in reverse postorder.
/// `None` if they are too many or too deep, or if a loop has two ways in.
pub(super) fn nodes(edges: &Edges<'_>, first: &[Edge]) -> Option<Vec<Node>> {
    let mut nodes = discover(edges, first)?;
    let mut forward: Vec<Vec<usize>> = vec![Vec::new(); nodes.len()];
    let mut backward: Vec<(usize, usize)> = Vec::new();
    for (from, node) in nodes.iter().enumerate() {
        for to in node.edges.iter().filter_map(|(_, to)| *to) {
            if to > from { forward[to].push(from) } else { backward.push((from, to)) }
        }
    }
    let mut dominator = vec![0; nodes.len()];
    for node in 1..nodes.len() {
        dominator[node] = forward[node].iter().copied().reduce(|mut a, mut b| {
            while a != b {
                if a > b { a = dominator[a] } else { b = dominator[b] }
            }
            a
        })?;
        nodes[node].is_merge = forward[node].len() > 1;
        if nodes[node].is_merge {
            nodes[dominator[node]].merges.push(node);
        }
    }
    for (mut from, to) in backward {
        while from > to {
            from = dominator[from];
        }
        nodes.get_mut(to).filter(|_| from == to)?.is_loop = true;
    }
    let mut depths = vec![0; nodes.len()];
    for node in 1..nodes.len() {
        depths[node] = depths[dominator[node]] + 1 + nodes[dominator[node]].merges.len();
    }
    depths.iter().all(|&depth| depth <= DEEPEST_NESTING).then_some(nodes)
}

fn discover(edges: &Edges<'_>, first: &[Edge]) -> Option<Vec<Node>> {
    let node = |state: Option<u32>, mut own: Vec<Edge>| {
        let run = own
            .iter()
            .position(|edge| Some(edge.target) == state && edge.bytes.len() > 0)
            .map(|index| own.remove(index).bytes);
        Node {
            state,
            run,
            edges: own.into_iter().map(|edge| (edge, None)).collect(),
            is_loop: false,
            is_merge: false,
            merges: Vec::new(),
        }
    };
    let mut seen: Vec<u32> = Vec::new();
    let (mut path, mut finished) = (vec![(node(None, first.to_vec()), 0)], Vec::new());
    while let Some((current, next)) = path.last_mut() {
        let Some(target) = current.edges.get(*next).map(|(edge, _)| edge.target) else {
            finished.extend(path.pop().map(|(node, _)| node));
            continue;
        };
        *next += 1;
        if !seen.contains(&target) {
            seen.push(target);
            let own = edges.of(target);
            path.extend((!own.is_empty()).then(|| (node(Some(target), own), 0)));
        }
        if seen.len() > MOST_STATES {
            return None;
        }
    }
    finished.reverse();
    let index_of: Map<Option<u32>, usize> =
        finished.iter().enumerate().map(|(index, node)| (node.state, index)).collect();
    for (edge, to) in finished.iter_mut().flat_map(|node| &mut node.edges) {
        *to = index_of.get(&Some(edge.target)).copied();
    }
    Some(finished)
}
