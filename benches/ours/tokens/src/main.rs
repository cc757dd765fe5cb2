//! Counts the tokens of a text, by the set in `sets/` that the first argument names.

macro_rules! sets {
    ($($set:ident $name:literal),*) => {
        $(mod $set {
            use support::{Kind::*, Tally};
            ll1gen_runtime::include_parser!($name);
        })*

        fn main() {
            support::run_chosen(&[$(($name, |input| {
                let mut tally = support::Tally::default();
                $set::parse_text(input, &mut tally).ok().map(|()| tally)
            })),*]);
        }
    };
}

sets!(
    c "c", css "css", csv "csv", html "html", javascript "javascript", json "json",
    lua "lua", prose "prose", python "python", rust "rust", scheme "scheme", sql "sql"
);
