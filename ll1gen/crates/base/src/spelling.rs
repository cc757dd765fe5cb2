//! Finds the name that a misspelt one was meant to be.

/// The candidate fewest edits away, if it is near enough to be a slip. Letter case is free.
pub fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 100;
    let letters = |word: &str| word.to_lowercase().chars().collect::<Vec<char>>();
    let wrong = letters(wrong);
    let allowed = wrong.len().div_ceil(3);
    candidates
        .into_iter()
        .filter(|candidate| wrong.len() <= LONGEST && candidate.chars().count().abs_diff(wrong.len()) <= allowed)
        .map(|candidate| (distance(&wrong, &letters(candidate)), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < wrong.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
