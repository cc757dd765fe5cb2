use support::Toml;
use toml::de::{DeTable, DeValue};

support::contender!(
    |input| DeTable::parse(input).ok().map(|table| DeValue::Table(table.into_inner())),
    summary: |value| plain(&value)
);

fn plain(value: &DeValue) -> Toml {
    match value {
        DeValue::String(text) => Toml::String(text.to_string()),
        DeValue::Integer(number) => Toml::Integer(i64::from_str_radix(number.as_str(), number.radix()).unwrap()),
        DeValue::Float(number) => Toml::Float(number.as_str().parse().unwrap()),
        DeValue::Boolean(truth) => Toml::Boolean(*truth),
        DeValue::Datetime(_) => Toml::Datetime,
        DeValue::Array(items) => Toml::Array(items.iter().map(|item| plain(item.get_ref())).collect()),
        DeValue::Table(table) => {
            Toml::Table(table.iter().map(|(key, it)| (key.get_ref().to_string(), plain(it.get_ref()))).collect())
        }
    }
}
