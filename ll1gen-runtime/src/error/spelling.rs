//! Whether a word is a keyword, misspelt.

/// How a word differs from a keyword, from the likeliest slip to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Slip {
    Case,
    Swapped,
    Dropped,
    Added,
    Changed,
    /// One letter of two, or another slip in a very short keyword. Many a name is that close by chance.
    Doubtful,
}

pub(crate) fn slip(word: &[u8], keyword: &[u8]) -> Option<Slip> {
    if word == keyword || !word.first().is_some_and(|&first| first.is_ascii_alphabetic() || first >= 0x80) {
        return None;
    }
    let same = word.iter().zip(keyword).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let (ours, theirs) = (&word[same..], &keyword[same..]);
    let rests_agree = |skipped_here: usize, skipped_there: usize| {
        ours.get(skipped_here..).zip(theirs.get(skipped_there..)).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
    };
    let is_swap = matches!((ours, theirs), ([a, b, ..], [c, d, ..]) if [*a, *b].eq_ignore_ascii_case(&[*d, *c]));
    let (slip, shortest_keyword) = match () {
        _ if rests_agree(0, 0) => (Slip::Case, 2),
        _ if is_swap && rests_agree(2, 2) => (Slip::Swapped, 2),
        _ if rests_agree(0, 1) => (Slip::Dropped, 3),
        _ if rests_agree(1, 0) => (Slip::Added, 4),
        _ if rests_agree(1, 1) && keyword.len() > 2 => (Slip::Changed, 4),
        _ => return None,
    };
    Some(if keyword.len() >= shortest_keyword { slip } else { Slip::Doubtful })
}
