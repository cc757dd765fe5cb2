//! Parses one input, and keeps what was asked for of how that went.

mod complaint;
mod write;

pub use complaint::Complaint;

use crate::interpreter::driver::{self, Driver, Form, Seen};
use crate::interpreter::outline::{Order, Outline};
use ll1gen_base::diagnostic::counted;
use ll1gen_base::source::Encoding;
use ll1gen_runtime::Input;

/// Trees count bytes in 32 bits.
pub const LONGEST_INPUT: u64 = u32::MAX as u64 - 1;

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Whether to go on after an error.
    pub recover: bool,
    pub trace: bool,
    pub tree: bool,
    pub derivation: Option<Order>,
}

pub struct Parsed<'a> {
    /// None, if the input is a sentence.
    pub complaints: Vec<Complaint>,
    /// The tokens that the parser saw, if a trace was asked for and can be given.
    pub seen: Option<Vec<Seen>>,
    /// The tree, if it or a derivation was asked for and can be given.
    pub outline: Option<Outline<'a>>,
    driver: &'a Driver<'a>,
    input: &'a [u8],
    options: Options,
}

/// The derivation that the parser itself follows.
pub fn own_order(driver: &Driver<'_>) -> Order {
    if driver.ll.is_some() { Order::Leftmost } else { Order::Rightmost }
}

/// A note for the yacc grammar `name`, if it is parsed in spite of conflicts.
pub fn note_on_conflicts(name: &str, driver: &Driver<'_>) -> Option<String> {
    let table = &driver.lr.table;
    let conflicts = counted(table.shift_reduce() + table.reduce_reduce(), "conflict");
    let note = format!("{name} has {conflicts}, settled as Bison would; `ll1gen check` says more");
    (!driver.lr.meets_expectations(driver.grammar)).then_some(note)
}

pub fn parse<'a>(driver: &'a Driver<'a>, input: &'a [u8], form: Form, options: Options) -> Parsed<'a> {
    let mut parsed = Parsed { complaints: Vec::new(), seen: None, outline: None, driver, input, options };
    if driver.grammar.settings.reads_bytes() && form == Form::Text {
        parsed.run(input, form);
        return parsed;
    }
    let encoding = Encoding::detect(input);
    match std::str::from_utf8(input) {
        // UTF-16 with no byte-order mark can be valid UTF-8, but then it is no sentence.
        Ok(text) if encoding == Encoding::Utf8 || driver.parse(text, form, drop).is_ok() => parsed.run(text, form),
        _ => parsed.complaints.push(Complaint::not_utf8(input, encoding)),
    }
    parsed
}

impl Parsed<'_> {
    pub fn is_sentence(&self) -> bool {
        self.complaints.is_empty()
    }

    fn run<S: Input + ?Sized>(&mut self, input: &S, form: Form) {
        let options = self.options;
        let mut seen = Vec::new();
        let verdict = self.driver.parse(input, form, |token| seen.extend(options.trace.then_some(token)));
        let is_too_deep = driver::is_too_deep(&verdict);
        self.seen = (options.trace && !is_too_deep).then_some(seen);
        let needs_outline = match verdict {
            Ok(()) => options.tree || options.derivation.is_some(),
            Err(_) => options.recover && !is_too_deep,
        };
        if needs_outline {
            let complain = |error: &driver::Error| self.complaints.push(Complaint::new(error, input));
            self.outline = Some(self.driver.outline(input, form, complain));
        }
        if self.complaints.is_empty() {
            self.complaints.extend(verdict.err().map(|error| Complaint::new(&error, input)));
        }
    }
}
