//! What headers do: each chooses the table that the lines after it fill.

use crate::table::{Key, Origin};
use crate::{Error, Table, Value};
use std::borrow::Cow;

/// A TOML text, as far as it has been read.
#[derive(Default)]
pub struct Document<'a> {
    root: Table<'a>,
    /// The way from the root to the table of the latest header, as positions of entries.
    path: Vec<usize>,
}

impl<'a> Document<'a> {
    pub fn into_root(self) -> Table<'a> {
        self.root
    }

    /// `key = value`
    pub(crate) fn insert(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), Error> {
        let mut table = &mut self.root;
        for &position in &self.path {
            table = enter(table, position)?;
        }
        table.insert(key, value)
    }

    /// `[key]`
    pub(crate) fn open_table(&mut self, key: Key<'a>) -> Result<(), Error> {
        let parent = self.open_parents(key.parents)?;
        let position = parent.position_or_push(key.name, implied_table);
        match parent.entry(position) {
            (_, Value::Table(table)) if table.origin == Origin::Implied => table.origin = Origin::Header,
            (name, _) => return Err(Error::Duplicate(name.into())),
        }
        self.path.push(position);
        Ok(())
    }

    /// `[[key]]`
    pub(crate) fn open_array_table(&mut self, key: Key<'a>) -> Result<(), Error> {
        let parent = self.open_parents(key.parents)?;
        let count_before = parent.iter().len();
        let position = parent.position_or_push(key.name, || Value::Array(Vec::new()));
        let is_new = position == count_before;
        match parent.entry(position) {
            (_, Value::Array(tables)) if is_new || is_made_by_headers(tables) => {
                tables.push(Value::Table(Table::new(Origin::Header)));
            }
            (name, _) => return Err(Error::Closed(name.into())),
        }
        self.path.push(position);
        Ok(())
    }

    fn open_parents(&mut self, parents: Vec<Cow<'a, str>>) -> Result<&mut Table<'a>, Error> {
        self.path.clear();
        let mut table = &mut self.root;
        for parent in parents {
            let position = table.position_or_push(parent, implied_table);
            table = enter(table, position)?;
            self.path.push(position);
        }
        Ok(table)
    }
}

fn implied_table<'a>() -> Value<'a> {
    Value::Table(Table::new(Origin::Implied))
}

fn is_made_by_headers(array: &[Value]) -> bool {
    matches!(array.last(), Some(Value::Table(table)) if table.origin == Origin::Header)
}

/// The table that a header means by an entry: the entry itself, or the latest in an array of tables.
fn enter<'t, 'a>(table: &'t mut Table<'a>, position: usize) -> Result<&'t mut Table<'a>, Error> {
    let (name, value) = table.entry(position);
    let latest = match value {
        Value::Array(items) => items.last_mut(),
        other => Some(other),
    };
    match latest {
        Some(Value::Table(inner)) if inner.origin != Origin::Inline => Ok(inner),
        _ => Err(Error::Closed(name.into())),
    }
}
