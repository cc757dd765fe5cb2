//! Looks for the shortest sentence that only one of two grammars has.
//!
//! No method can decide that there is none. This is an A* search over pairs of positions, one in each
//! grammar, so it covers all sentences of one length before any of the next.

use super::Language;
use super::earley::{Position, Reader};
use ll1gen_base::ids::TokenId;
use ll1gen_grammar::{Grammar, Token};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap};

/// What one pair of positions costs, in the steps that a reader counts.
const PAIR_STEPS: usize = 6;

pub enum Verdict {
    /// Only the grammar at index `side` has this sentence, which is made of its tokens.
    Differ { side: usize, sentence: Vec<TokenId> },
    /// They have the same sentences of up to so many tokens.
    AgreeUpTo(u32),
    /// The search ran out of positions, so they have the same sentences of every length.
    Same,
}

/// `None` where a grammar has no sentence with the prefix.
type Pair = [Option<Position>; 2];

struct Prefix {
    pair: Pair,
    /// The prefix one token shorter, and that token in each grammar.
    parent: usize,
    token: [TokenId; 2],
}

/// Looks at sentences of up to `longest` tokens, or as far as `steps` allow.
pub fn compare(languages: [&Language<'_>; 2], longest: u32, steps: usize) -> Verdict {
    let keys = shared_numbers(languages.map(|language| language.grammar));
    let mut readers = languages.map(Reader::new);
    let start = readers.each_mut().map(Reader::start);
    let distance = |readers: &[Reader<'_>; 2], pair: Pair| {
        readers.iter().zip(pair).filter_map(|(reader, position)| Some(reader.distance(position?))).min().unwrap_or(0)
    };
    let mut prefixes = vec![Prefix { pair: start, parent: 0, token: [TokenId::END; 2] }];
    let mut lengths: HashMap<Pair, u32> = HashMap::from([(start, 0)]);
    // By the length of the shortest completion. Among equals, the prefix that is nearest to it comes first.
    let mut queue = BinaryHeap::from([(Reverse(distance(&readers, start)), 0, Reverse(0))]);
    let mut is_cut_short = false;
    while let Some((Reverse(whole), length, Reverse(index))) = queue.pop() {
        let pair = prefixes[index].pair;
        if whole > longest || whole > 0 && readers[0].steps + readers[1].steps > steps {
            return Verdict::AgreeUpTo(longest.min(whole - 1));
        }
        if lengths[&pair] < length {
            continue;
        }
        let accepts = [0, 1].map(|side| pair[side].is_some_and(|position| readers[side].accepts(position)));
        if accepts[0] != accepts[1] {
            let side = usize::from(accepts[1]);
            let path = std::iter::successors(Some(index), |&at| Some(prefixes[at].parent)).take(length as usize);
            let mut sentence: Vec<TokenId> = path.map(|at| prefixes[at].token[side]).collect();
            sentence.reverse();
            return Verdict::Differ { side, sentence };
        }
        let mut longer: BTreeMap<usize, Prefix> = BTreeMap::new();
        for side in [0, 1] {
            for (token, position) in pair[side].map(|position| readers[side].successors(position)).unwrap_or_default() {
                let blank = Prefix { pair: [None; 2], parent: index, token: [token; 2] };
                let next = longer.entry(keys[side][token]).or_insert(blank);
                (next.pair[side], next.token[side]) = (Some(position), token);
            }
        }
        for next in longer.into_values() {
            readers[0].steps += PAIR_STEPS;
            if lengths.get(&next.pair).is_some_and(|&known| known <= length + 1) {
                continue;
            }
            let whole = distance(&readers, next.pair).saturating_add(length + 1);
            is_cut_short |= whole > longest;
            if whole <= longest {
                lengths.insert(next.pair, length + 1);
                queue.push((Reverse(whole), length + 1, Reverse(prefixes.len())));
                prefixes.push(next);
            }
        }
    }
    if is_cut_short { Verdict::AgreeUpTo(longest) } else { Verdict::Same }
}

/// For each grammar, by token: a number that it shares with its counterpart, if it has one. That is a
/// token of the same name, or else one with the same text.
fn shared_numbers([first, second]: [&Grammar; 2]) -> [Vec<usize>; 2] {
    type Key = fn(&Token) -> Option<(&str, bool)>;
    let keys: [Key; 3] = [
        |token| Some((&token.name, token.named)),
        |token| Some((&token.literal.as_ref()?.text, false)),
        |token| Some((&token.name, false)),
    ];
    let (mut numbers, mut is_paired) = (vec![None; second.tokens.len()], vec![false; first.tokens.len()]);
    for key in keys {
        let mut free: HashMap<(&str, bool), Vec<usize>> = HashMap::new();
        for (index, token) in first.tokens.iter().enumerate().rev().filter(|&(index, _)| !is_paired[index]) {
            key(token).into_iter().for_each(|key| free.entry(key).or_default().push(index));
        }
        for (token, number) in second.tokens.iter().zip(&mut numbers).filter(|(_, number)| number.is_none()) {
            *number = key(token).and_then(|key| free.get_mut(&key)?.pop());
            number.iter().for_each(|&index| is_paired[index] = true);
        }
    }
    let numbers = numbers.into_iter().zip(first.tokens.len()..).map(|(number, own)| number.unwrap_or(own));
    [(0..first.tokens.len()).collect(), numbers.collect()]
}
