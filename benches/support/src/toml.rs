use std::collections::BTreeMap;

/// What the results of TOML parsers are compared as.
#[derive(Debug)]
pub enum Toml {
    String(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime,
    Array(Vec<Toml>),
    Table(BTreeMap<String, Toml>),
}
