//! Groups characters that no pattern tells apart, so that Unicode costs the DFA a few columns.

use crate::nfa::Ranges;

/// Runs of characters, or of bytes, each with its class.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Where each run starts, from 0, and its class.
    runs: Vec<(u32, u32)>,
    /// One past the last character.
    end: u32,
    pub class_count: usize,
}

const SURROGATES: (u32, u32) = (0xd800, 0xdfff);

impl Alphabet {
    /// Also returns the classes of each set. `None` if the work would pass `budget`.
    pub(crate) fn new(sets: &[Ranges], bytes: bool, budget: usize) -> Option<(Self, Vec<Vec<u32>>)> {
        let end = if bytes { 0x100 } else { u32::from(char::MAX) + 1 };
        // No input holds a surrogate, so they go with the character before them and form no class.
        let past_surrogates =
            |cut: u32| if (SURROGATES.0..=SURROGATES.1).contains(&cut) { SURROGATES.1 + 1 } else { cut };
        let mut cuts: Vec<u32> =
            sets.iter().flatten().flat_map(|&(low, high)| [low, high + 1]).map(past_surrogates).collect();
        cuts.push(0);
        cuts.sort_unstable();
        cuts.dedup();
        cuts.retain(|&cut| cut < end);
        let runs_of = |&(low, high): &(u32, u32)| {
            cuts.partition_point(|&cut| cut < low)..cuts.partition_point(|&cut| cut <= high)
        };
        let spans: Vec<Vec<_>> = sets.iter().map(|set| set.iter().map(runs_of).collect()).collect();
        if spans.iter().flatten().map(ExactSizeIterator::len).sum::<usize>() > budget {
            return None;
        }
        // Each set in turn moves its part of every class to a new one.
        let mut classes = vec![0u32; cuts.len()];
        let mut moved: Vec<(usize, u32)> = vec![(usize::MAX, 0)];
        for (set, spans) in spans.iter().enumerate() {
            for run in spans.iter().cloned().flatten() {
                let old = classes[run] as usize;
                if moved[old].0 != set {
                    moved[old] = (set, moved.len() as u32);
                    moved.push((usize::MAX, 0));
                }
                classes[run] = moved[old].1;
            }
        }
        let class_count = renumber(&mut classes, moved.len());
        let members = spans.iter().map(|spans| {
            let mut members: Vec<u32> = spans.iter().cloned().flatten().map(|run| classes[run]).collect();
            members.sort_unstable();
            members.dedup();
            members
        });
        let members = members.collect();
        Some((Alphabet { runs: cuts.into_iter().zip(classes).collect(), end, class_count }, members))
    }

    /// Whether it is made of bytes and not of characters.
    pub fn is_bytes(&self) -> bool {
        self.end == 0x100
    }

    pub fn class_of(&self, character: u32) -> u32 {
        self.runs[self.runs.partition_point(|&(start, _)| start <= character) - 1].1
    }

    /// Each run's first character, last character and class.
    pub fn runs(&self) -> impl Iterator<Item = (u32, u32, u32)> + '_ {
        let ends = self.runs.iter().skip(1).map(|&(start, _)| start).chain([self.end]);
        self.runs.iter().zip(ends).map(|(&(start, class), end)| (start, end - 1, class))
    }

    /// For each class, a member that reads well in a message.
    pub fn examples(&self) -> Vec<u32> {
        let mut examples = vec![None; self.class_count];
        let plain = (b'a'..=b'z').chain(b'0'..=b'9').chain(b'!'..=b'~').chain([b' ']).map(u32::from);
        for character in plain.chain(self.runs.iter().map(|&(start, _)| start)) {
            examples[self.class_of(character) as usize].get_or_insert(character);
        }
        examples.into_iter().flatten().collect()
    }

    /// Joins classes: `merged` gives each one's new number, counting from 0.
    pub(crate) fn merge(&mut self, merged: &[u32]) {
        self.runs.iter_mut().for_each(|(_, class)| *class = merged[*class as usize]);
        self.runs.dedup_by_key(|(_, class)| *class);
        self.class_count = merged.iter().max().map_or(0, |&last| last as usize + 1);
    }
}

/// Numbers the distinct values, all below `bound`, in order of appearance. Returns how many there are.
pub(crate) fn renumber(values: &mut [u32], bound: usize) -> usize {
    let (mut numbers, mut count) = (vec![u32::MAX; bound], 0);
    for value in values {
        if numbers[*value as usize] == u32::MAX {
            (numbers[*value as usize], count) = (count, count + 1);
        }
        *value = numbers[*value as usize];
    }
    count as usize
}
