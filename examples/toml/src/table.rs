//! Values, tables, and the keys that lead into them.

use crate::{Datetime, Error};
use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

/// Each part of a key nests a table, and dropping nested tables recurses.
pub(crate) const MAX_KEY_PARTS: usize = 32;

/// Up to this many entries, a search is quicker than a hash.
const SMALL_TABLE: usize = 32;

/// A TOML value, borrowing its text from the input where it can.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime(Datetime),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
}

/// Keys and their values, in the order of the text.
#[derive(Clone, Default)]
pub struct Table<'a> {
    entries: Vec<(Cow<'a, str>, Value<'a>)>,
    /// Only a large table has one.
    index: Option<Box<Index<'a>>>,
    pub(crate) origin: Origin,
}

/// Where each key is among the entries.
type Index<'a> = HashMap<Cow<'a, str>, usize>;

/// How a table came to be, which decides what may be added to it later.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Origin {
    /// `a`, in `[a.b]`.
    Implied,
    /// `[a]` or `[[a]]`.
    #[default]
    Header,
    /// `a`, in `a.b = 1`.
    Dotted,
    /// `a = {}`.
    Inline,
}

/// A key such as `a.b.name`.
pub(crate) struct Key<'a> {
    pub(crate) parents: Vec<Cow<'a, str>>,
    pub(crate) name: Cow<'a, str>,
}

impl<'a> Key<'a> {
    pub(crate) fn new(name: Cow<'a, str>) -> Self {
        Key { parents: Vec::new(), name }
    }

    pub(crate) fn dot(mut self, name: Cow<'a, str>) -> Result<Self, Error> {
        self.parents.push(self.name);
        if self.parents.len() < MAX_KEY_PARTS { Ok(Key { parents: self.parents, name }) } else { Err(Error::LongKey) }
    }
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        self.position(key).map(|position| &self.entries[position].1)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value<'a>)> {
        self.entries.iter().map(|(key, value)| (key.as_ref(), value))
    }

    pub(crate) fn new(origin: Origin) -> Self {
        Table { entries: Vec::new(), index: None, origin }
    }

    pub(crate) fn inline() -> Self {
        Table::new(Origin::Inline)
    }

    pub(crate) fn with(mut self, key: Key<'a>, value: Value<'a>) -> Result<Self, Error> {
        self.insert(key, value)?;
        Ok(self)
    }

    /// Does what `key = value` says.
    pub(crate) fn insert(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), Error> {
        let mut table = self;
        for parent in key.parents {
            let position = table.position_or_push(parent, || Value::Table(Table::new(Origin::Dotted)));
            table = match table.entry(position) {
                (_, Value::Table(inner)) if matches!(inner.origin, Origin::Dotted | Origin::Implied) => inner,
                (name, _) => return Err(Error::Closed(name.into())),
            };
            table.origin = Origin::Dotted;
        }
        if table.position(&key.name).is_some() {
            return Err(Error::Duplicate(key.name.into()));
        }
        table.push(key.name, value);
        Ok(())
    }

    pub(crate) fn entry(&mut self, position: usize) -> (&str, &mut Value<'a>) {
        let (key, value) = &mut self.entries[position];
        (key, value)
    }

    pub(crate) fn position_or_push(&mut self, key: Cow<'a, str>, value: impl FnOnce() -> Value<'a>) -> usize {
        self.position(&key).unwrap_or_else(|| self.push(key, value()))
    }

    fn position(&self, key: &str) -> Option<usize> {
        match &self.index {
            Some(index) => index.get(key).copied(),
            // A header most often goes through the latest entry.
            None => self.entries.iter().rposition(|(other, _)| other == key),
        }
    }

    fn push(&mut self, key: Cow<'a, str>, value: Value<'a>) -> usize {
        let position = self.entries.len();
        self.entries.push((key, value));
        if position >= SMALL_TABLE {
            self.update_index();
        }
        position
    }

    fn update_index(&mut self) {
        let index = self.index.get_or_insert_with(|| Box::new(Index::with_capacity(2 * SMALL_TABLE)));
        for position in index.len()..self.entries.len() {
            index.insert(self.entries[position].0.clone(), position);
        }
    }
}

/// Tables are equal if they hold the same, in any order and however they were written.
impl PartialEq for Table<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.entries.len() == other.entries.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
