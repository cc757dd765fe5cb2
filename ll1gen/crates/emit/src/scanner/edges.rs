//! The moves of a DFA, as the bytes that a scanner tests for.

use super::bytes::ByteSet;
use ll1gen_base::ordered::Map;
use ll1gen_lexer::Dfa;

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

    /// The bytes whose class passes `test`. In text, only ASCII ones are among them.
    pub fn bytes_where(&self, test: &dyn Fn(u32) -> bool) -> ByteSet {
        let passing = (0..).zip(&self.bytes).filter(|(class, _)| test(*class));
        passing.fold(ByteSet::default(), |all, (_, bytes)| all.union(*bytes))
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
