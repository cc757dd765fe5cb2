//! An ordered map, an ordered set and a stable sort that take little time to compile.
//!
//! Every user builds the generator. The standard B-trees and sorts are copied for each type and key that
//! they meet, and were a third of all its code. These are sorted vectors, so they suit collections
//! that are small or are filled mostly in order.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::ops::{Index, Range, RangeInclusive};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Map<K, V>(Vec<(K, V)>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set<T>(Vec<T>);

/// Where the item that `compare` finds equal is, or else where it would go.
fn search(length: usize, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high) = (0, length);
    while low < high {
        // The last is tried first, so that filling in order takes one comparison for each.
        let middle = if high == length { high - 1 } else { (low + high) / 2 };
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

fn between(first: Result<usize, usize>, last: Result<usize, usize>) -> Range<usize> {
    let (Ok(start) | Err(start)) = first;
    start..last.map_or_else(|end| end, |last| last + 1)
}

pub struct Pairs<'a, K, V>(std::slice::Iter<'a, (K, V)>);

impl<'a, K, V> Iterator for Pairs<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = self.0.next()?;
        Some((key, value))
    }
}

pub struct Entry<'a, K, V> {
    pairs: &'a mut Vec<(K, V)>,
    place: Result<usize, usize>,
    key: K,
}

impl<'a, K, V> Entry<'a, K, V> {
    pub fn or_insert_with_key(self, value: impl FnOnce(&K) -> V) -> &'a mut V {
        let (Ok(index) | Err(index)) = self.place;
        if self.place.is_err() {
            let value = value(&self.key);
            self.pairs.insert(index, (self.key, value));
        }
        &mut self.pairs[index].1
    }

    pub fn and_modify(self, change: impl FnOnce(&mut V)) -> Self {
        if let Ok(index) = self.place {
            change(&mut self.pairs[index].1);
        }
        self
    }

    pub fn or_insert_with(self, value: impl FnOnce() -> V) -> &'a mut V {
        self.or_insert_with_key(|_| value())
    }

    pub fn or_insert(self, value: V) -> &'a mut V {
        self.or_insert_with_key(|_| value)
    }

    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K: Ord, V> Map<K, V> {
    pub fn new() -> Self {
        Map(Vec::new())
    }

    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, usize>
    where
        K: Borrow<Q>,
    {
        search(self.0.len(), &|index| self.0[index].0.borrow().cmp(key))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.0[self.find(key).ok()?].1)
    }

    pub fn contains_key(&self, key: &K) -> bool {
        self.find(key).is_ok()
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { place: self.find(&key), pairs: &mut self.0, key }
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find(&key) {
            Ok(index) => return Some(std::mem::replace(&mut self.0[index].1, value)),
            Err(index) => self.0.insert(index, (key, value)),
        }
        None
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        Some(self.0.remove(self.find(key).ok()?).1)
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let index = self.find(key).ok()?;
        Some(&mut self.0[index].1)
    }

    pub fn extend(&mut self, pairs: impl IntoIterator<Item = (K, V)>) {
        for (key, value) in pairs {
            self.insert(key, value);
        }
    }

    pub fn iter(&self) -> Pairs<'_, K, V> {
        Pairs(self.0.iter())
    }

    pub fn range(&self, keys: RangeInclusive<K>) -> Pairs<'_, K, V> {
        Pairs(self.0[between(self.find(keys.start()), self.find(keys.end()))].iter())
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.0.iter_mut().map(|(_, value)| value)
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.0.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.0.iter().map(|(_, value)| value)
    }

    pub fn into_values(self) -> impl Iterator<Item = V> {
        self.0.into_iter().map(|(_, value)| value)
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map(Vec::new())
    }
}

impl<K: Ord, V> Index<&K> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut map = Map::new();
        map.extend(pairs);
        map
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<T: Ord> Set<T> {
    pub fn new() -> Self {
        Set(Vec::new())
    }

    fn find(&self, item: &T) -> Result<usize, usize> {
        search(self.0.len(), &|index| self.0[index].cmp(item))
    }

    pub fn contains(&self, item: &T) -> bool {
        self.find(item).is_ok()
    }

    /// Returns whether `item` is new.
    pub fn insert(&mut self, item: T) -> bool {
        let Err(index) = self.find(&item) else { return false };
        self.0.insert(index, item);
        true
    }

    pub fn range(&self, items: RangeInclusive<T>) -> std::slice::Iter<'_, T> {
        self.0[between(self.find(items.start()), self.find(items.end()))].iter()
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().all(|item| other.contains(item))
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        !self.0.iter().any(|item| other.contains(item))
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Set(Vec::new())
    }
}

impl<T> std::ops::Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Ord> Extend<T> for Set<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.insert(item);
        }
    }
}

impl<T: Ord> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Set::from(Vec::from_iter(items))
    }
}

impl<T: Ord> From<Vec<T>> for Set<T> {
    fn from(mut items: Vec<T>) -> Self {
        let order = sorted_order(items.len(), &|a, b| items[a] < items[b]);
        permute(order, &mut |a, b| items.swap(a, b));
        items.dedup();
        Set(items)
    }
}

impl<T> IntoIterator for Set<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

pub trait OrderBy<T> {
    /// A stable sort.
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> OrderBy<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let mut keys = Vec::with_capacity(self.len());
        for item in &*self {
            keys.push(key(item));
        }
        permute(sorted_order(keys.len(), &|a, b| keys[a] < keys[b]), &mut |a, b| self.swap(a, b));
    }
}

/// For each place, the index of the item that belongs there.
fn sorted_order(length: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    // A merge sort from the bottom up. The standard one is several thousand lines of code even in one copy.
    let mut order: Vec<usize> = (0..length).collect();
    let mut left_run = Vec::new();
    let mut width = 1;
    while width < length {
        let mut middle = width;
        while middle < length {
            // Runs that are in order already take one comparison.
            if is_less(order[middle], order[middle - 1]) {
                merge(&mut order[middle - width..length.min(middle + width)], width, &mut left_run, is_less);
            }
            middle += 2 * width;
        }
        width *= 2;
    }
    order
}

/// Merges the sorted runs on each side of `middle`.
fn merge(runs: &mut [usize], middle: usize, spare: &mut Vec<usize>, is_less: &dyn Fn(usize, usize) -> bool) {
    spare.clear();
    spare.extend_from_slice(&runs[..middle]);
    let left_run = spare.as_slice();
    let mut left = 0;
    let mut right = middle;
    while left < middle {
        let place = left + right - middle;
        if right < runs.len() && is_less(runs[right], left_run[left]) {
            runs[place] = runs[right];
            right += 1;
        } else {
            runs[place] = left_run[left];
            left += 1;
        }
    }
}

fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        while order[place] != start {
            let source = std::mem::replace(&mut order[place], place);
            swap(place, source);
            place = source;
        }
        order[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::{BTreeMap, BTreeSet};

    #[test]
    fn they_agree_with_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut pairs: Vec<(u8, usize)> = (0..length).map(|index| (rng.u8(..50), index)).collect();
            let (map, standard): (Map<_, _>, BTreeMap<_, _>) =
                (pairs.iter().copied().collect(), pairs.iter().copied().collect());
            assert!(map.range(10..=30).eq(standard.range(10..=30)));
            assert!((0..60).all(|key| map.get(&key) == standard.get(&key)) && map.into_iter().eq(standard));
            let keys = || pairs.iter().map(|pair| pair.0);
            assert!(keys().collect::<Set<_>>().into_iter().eq(keys().collect::<BTreeSet<_>>()));
            let mut sorted = pairs.clone();
            sorted.sort_by_key(|pair| pair.0);
            pairs.order_by(|pair| pair.0);
            assert_eq!(pairs, sorted);
        }
    }
}
