//! What every contender shares: the trees it builds and the way it is measured.
//!
//! A contender is a program, run as `PROGRAM MODE FILE...`. It prints a line for each file:
//!
//! - `digest`: a hash of the result, or `rejected`
//! - `time`: the seconds that the fastest parse took, without dropping the result
//! - `cold`: the seconds that the first parse took. All its memory is new to the process, whatever
//!   the input's size, so this is the time to compare across sizes
//! - `heap`: the most bytes that the parse held at once, the input aside
//! - `read`: the file's length, with no parse. What this costs is taken off a count of instructions

mod heap;
mod tally;
mod toml;
#[path = "../../../examples/json/src/value.rs"]
mod value;

#[path = "../../../examples/lua/src/ast.rs"]
pub mod ast;

use std::fmt::{self, Debug, Write};
use std::hash::{DefaultHasher, Hasher};
use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{env, fs};

pub use heap::Counting;
pub use tally::{Kind, Tally};
pub use toml::Toml;
pub use value::Value;

// `benches/src/groups/load.lua` uses the same two numbers.
const MIN_PASSES: usize = 3;
const MIN_DURATION: Duration = Duration::from_millis(150);

/// Defines `main` for a function from `&str` to an `Option` of the result.
///
/// The digest is taken from the result's `Debug` form, or from that of a summary of it.
#[macro_export]
macro_rules! contender {
    ($parse:expr) => {
        $crate::contender!($parse, summary: std::convert::identity);
    };
    ($parse:expr, summary: $summary:expr) => {
        #[global_allocator]
        static ALLOCATOR: $crate::Counting = $crate::Counting;

        fn main() {
            $crate::run($parse, $summary);
        }
    };
}

/// Measures `parse` as the command line asks.
pub fn run<T, S: Debug>(parse: impl Fn(&'static str) -> Option<T>, summary: impl Fn(T) -> S) {
    run_with(env::args().skip(1), parse, summary);
}

/// A parser, and the name that chooses it.
pub type Choice<T> = (&'static str, fn(&'static str) -> Option<T>);

/// The same for a program with several parsers, which is run as `PROGRAM NAME MODE FILE...`.
pub fn run_chosen<T: Debug>(choices: &[Choice<T>]) {
    let mut args = env::args().skip(1);
    let name = args.next().unwrap_or_default();
    let (_, parse) = choices.iter().find(|(known, _)| *known == name).expect("the name of a parser");
    run_with(args, parse, |result| result);
}

fn run_with<T, S: Debug>(
    mut args: impl Iterator<Item = String>,
    parse: impl Fn(&'static str) -> Option<T>,
    summary: impl Fn(T) -> S,
) {
    let mode = args.next().unwrap_or_default();
    let read = |path| &*fs::read_to_string(&path).expect("a readable UTF-8 file").leak();
    let inputs: Vec<&str> = args.map(read).collect();
    match mode.as_str() {
        "digest" => inputs.iter().for_each(|input| match parse(input) {
            Some(result) => println!("{:016x}", digest(&summary(result))),
            None => println!("rejected"),
        }),
        "time" => best_times(&inputs, parse).iter().for_each(|time| println!("{time}")),
        "cold" => inputs.iter().for_each(|input| println!("{}", time(input, &parse))),
        "heap" => inputs.iter().for_each(|input| println!("{}", heap::peak(|| parse(input)))),
        "read" => inputs.iter().for_each(|input| println!("{}", input.len())),
        _ => panic!("usage: PROGRAM digest|time|cold|heap|read FILE..."),
    }
}

fn best_times<T>(inputs: &[&'static str], parse: impl Fn(&'static str) -> Option<T>) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; inputs.len()];
    let began = Instant::now();
    let mut passes = 0;
    while passes < MIN_PASSES || began.elapsed() < MIN_DURATION {
        for (input, best) in inputs.iter().zip(&mut best) {
            *best = best.min(time(input, &parse));
        }
        passes += 1;
    }
    best
}

fn time<T>(input: &'static str, parse: impl Fn(&'static str) -> Option<T>) -> f64 {
    let start = Instant::now();
    let result = black_box(parse(black_box(input)));
    let elapsed = start.elapsed();
    assert!(result.is_some(), "a timed input was rejected");
    elapsed.as_secs_f64()
}

fn digest(value: &impl Debug) -> u64 {
    struct Sink(DefaultHasher);
    impl Write for Sink {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.write(text.as_bytes());
            Ok(())
        }
    }
    let mut sink = Sink(DefaultHasher::new());
    write!(sink, "{value:?}").expect("hashing cannot fail");
    sink.0.finish()
}

/// A string token without its quotes.
#[inline]
pub fn unquote(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// The `main` of the programs whose size is compared: reads a file and uses what `parse` returns.
pub fn size_main<T>(parse: impl Fn(&'static str) -> Option<T>) {
    let path = env::args().nth(1).expect("a file");
    let input = fs::read_to_string(path).expect("a readable UTF-8 file");
    println!("{}", black_box(parse(input.leak())).is_some());
}

/// Evaluates each line, and mixes every bit of every value into the result.
pub fn fold_lines<E>(input: &str, evaluate: impl Fn(&str) -> Result<f64, E>) -> Option<u64> {
    input
        .lines()
        .try_fold(0, |mixed: u64, line| Some(mixed.rotate_left(1).wrapping_add(evaluate(line).ok()?.to_bits())))
}
