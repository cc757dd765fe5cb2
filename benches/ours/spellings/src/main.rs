//! Reads the tokens of a text, by the spelling that the first argument names. With no argument, it lists them.

include!(concat!(env!("OUT_DIR"), "/all.rs"));

fn main() {
    if std::env::args().len() == 1 {
        return ALL.iter().for_each(|(name, _)| println!("{name}"));
    }
    support::run_chosen(ALL);
}
