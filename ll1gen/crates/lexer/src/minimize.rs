//! Merges a DFA's equivalent states, by Moore's algorithm, and then its equivalent classes.

use crate::alphabet::renumber;
use crate::dfa::Dfa;
use ll1gen_base::limits;
use ll1gen_base::ordered::Map;

pub(crate) fn minimize(mut dfa: Dfa) -> Dfa {
    let mut blocks = equivalent_states(&dfa);
    let count = renumber(&mut blocks, dfa.accepts.len());
    let mut members = vec![0; count];
    blocks.iter().enumerate().rev().for_each(|(state, &block)| members[block as usize] = state);

    let (width, next, blocks) = (dfa.alphabet.class_count, dfa.next.as_slice(), blocks.as_slice());
    // Each distinct column, as its live cells, and its new class.
    let mut columns: Map<Vec<(usize, u32)>, u32> = Map::new();
    let mut merged = Vec::new();
    for class in 0..width {
        let (members, mut live, mut block) = (members.as_slice(), Vec::new(), 0);
        while block < count {
            let target = blocks[next[members[block] * width + class] as usize];
            if target != 0 {
                live.push((block, target));
            }
            block += 1;
        }
        let fresh = columns.len() as u32;
        merged.push(*columns.entry(live).or_insert(fresh));
    }
    dfa.alphabet.merge(&merged);
    dfa.next = vec![0; count * columns.len()];
    for (cells, &class) in columns.iter() {
        cells.iter().for_each(|&(state, target)| dfa.next[state * columns.len() + class as usize] = target);
    }
    dfa.accepts = members.iter().map(|&state| dfa.accepts[state]).collect();
    dfa.starts.iter_mut().for_each(|start| *start = blocks[*start as usize]);
    dfa
}

/// For each state, the first that is equivalent to it.
fn equivalent_states(dfa: &Dfa) -> Vec<u32> {
    // Starting from the nearest acceptance tells apart at once the many states that spell literals.
    let nearest = dfa.nearest_rules();
    let mut blocks = vec![0; nearest.len()];
    let mut undecided = split((0..nearest.len() as u32).collect(), |state| nearest[state as usize]);
    undecided.iter().for_each(|block| block.iter().for_each(|&state| blocks[state as usize] = block[0]));
    let mut steps = 0;
    loop {
        undecided.retain(|block| block.len() > 1);
        let before = undecided.len();
        steps += undecided.iter().map(Vec::len).sum::<usize>() * dfa.alphabet.class_count;
        if steps > limits::DFA_STEPS {
            // Merging only the dead states is still right, just larger.
            return (0..).zip(&nearest).map(|(state, nearest)| nearest.map_or(0, |_| state)).collect();
        }
        let targets = |state: u32| dfa.row(state).iter().map(|&target| blocks[target as usize]).collect::<Vec<u32>>();
        undecided = undecided.into_iter().flat_map(|block| split(block, targets)).collect();
        if undecided.len() == before {
            return blocks;
        }
        undecided.iter().for_each(|block| block.iter().for_each(|&state| blocks[state as usize] = block[0]));
    }
}

fn split<K: Ord>(states: Vec<u32>, key: impl Fn(u32) -> K) -> Vec<Vec<u32>> {
    let mut parts: Map<K, Vec<u32>> = Map::new();
    states.into_iter().for_each(|state| parts.entry(key(state)).or_default().push(state));
    parts.into_values().collect()
}
