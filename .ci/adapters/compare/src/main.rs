//! `compare NAME LIST [--time]`: checks that a port gives what its original does on each file in LIST, and times both.

#[cfg(feature = "all")]
mod others;

use std::hint::black_box;

/// The least CPU time for one round, and how many rounds each side gets.
const ROUND_NANOSECONDS: u64 = 200_000_000;
const ROUNDS: usize = 9;

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let list = std::fs::read_to_string(&arguments[2]).expect("a list of files");
    // A file that is not UTF-8 is no input for either side.
    let inputs = list.lines().filter_map(|path| Some((path.to_owned(), std::fs::read_to_string(path).ok()?)));
    let trial = Trial { inputs: inputs.collect(), is_timed: arguments.len() > 3 };
    match &*arguments[1] {
        "rustpython" => trial.run(
            |text| rustpython::parse(text, rustpython::Mode::Module, "").ok(),
            |text| rustpython_ported::parse(text, rustpython::Mode::Module, "").ok(),
            // Equal trees have equal ranges.
            |text| {
                rustpython::parse(text, rustpython::Mode::Module, "").ok()
                    == rustpython_ported::parse(text, rustpython::Mode::Module, "").ok()
            },
        ),
        #[cfg(feature = "all")]
        name => others::run(name, trial),
        #[cfg(not(feature = "all"))]
        name => panic!("{name} needs the feature `all`"),
    }
}

struct Trial {
    /// Each name, and its text.
    inputs: Vec<(String, String)>,
    is_timed: bool,
}

impl Trial {
    fn run<A, B>(
        &self,
        original: impl Fn(&str) -> Option<A>,
        port: impl Fn(&str) -> Option<B>,
        agree: impl Fn(&str) -> bool,
    ) {
        let differing: Vec<&String> =
            self.inputs.iter().filter(|(_, text)| !agree(text)).map(|(name, _)| name).collect();
        assert!(differing.is_empty(), "the results differ on {differing:#?}");
        let valid: Vec<&str> =
            self.inputs.iter().map(|(_, text)| &**text).filter(|text| port(text).is_some()).collect();
        let bytes: usize = valid.iter().map(|text| text.len()).sum();
        println!(
            "the same results on {} inputs, of which {} are valid ({bytes} bytes)",
            self.inputs.len(),
            valid.len()
        );
        assert!(valid.len() >= 50, "too few inputs are valid");
        if !self.is_timed {
            return;
        }
        let mut best = [f64::MAX; 2];
        for _ in 0..ROUNDS {
            best[0] = best[0].min(nanoseconds(&valid, &original));
            best[1] = best[1].min(nanoseconds(&valid, &port));
        }
        let [before, after] = best.map(|time| bytes as f64 * 1e3 / time);
        println!("original: {before:.1} MB/s, ported: {after:.1} MB/s, {:.2} times as fast", after / before);
    }
}

/// The CPU time of one pass over all the texts.
fn nanoseconds<T>(texts: &[&str], parse: impl Fn(&str) -> T) -> f64 {
    let start = cpu_time();
    let mut passes = 0.0;
    while cpu_time() - start < ROUND_NANOSECONDS {
        texts.iter().for_each(|text| drop(black_box(parse(text))));
        passes += 1.0;
    }
    (cpu_time() - start) as f64 / passes
}

fn cpu_time() -> u64 {
    // The kernel brings the figure up to date when the thread yields.
    std::thread::yield_now();
    let figures = std::fs::read_to_string("/proc/thread-self/schedstat").expect("Linux");
    figures.split(' ').next().and_then(|first| first.parse().ok()).expect("nanoseconds")
}
