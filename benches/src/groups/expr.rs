//! Many small parses, where any set-up would show.

use anyhow::Result;
use fastrand::Rng;

use crate::bench::{Bench, write_scratch};
use crate::contender::{self, Workload};
use crate::report::{Target, Unit};

const HAND_WRITTEN: &str = "hand-written precedence climbing";

pub fn run(bench: &mut Bench) -> Result<()> {
    let mut rng = Rng::with_seed(1);
    let lines: String = (0..100_000).map(|_| expression(&mut rng, 2) + "\n").collect();
    let workload = Workload::file("evaluated", write_scratch("expressions.txt", lines)?);
    let entries = [("ll1gen", "ours-expr", "expr-ours"), (HAND_WRITTEN, "peer-hand-written", "expr-hand-written")];
    let contenders = contender::build(bench, &entries);
    contender::check_equal(&contenders, &workload.files)?;

    let title = "100,000 one-line expressions";
    let speeds = contender::race(bench, title, &contenders, &[workload])?;
    let ours = speeds.of("ll1gen").map(|(_, speed)| speed);
    bench.report.row(title, Unit::Speed, ours, speeds.of(HAND_WRITTEN), Target::AtLeast(1.0));
    Ok(())
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    let mut text = operand(rng, depth);
    for _ in 0..rng.u32(1..4) {
        let operator = ["+", "-", "*", "/"][usize::from(rng.u8(..4))];
        // Parentheses could come to zero, and an infinity would hide any difference in the results.
        let right = operand(rng, if operator == "/" { 0 } else { depth });
        text += &format!(" {operator} {right}");
    }
    text
}

fn operand(rng: &mut Rng, depth: u32) -> String {
    match rng.u32(..10) {
        0 | 1 if depth > 0 => format!("({})", expression(rng, depth - 1)),
        2 => format!("-{}", operand(rng, depth)),
        3 | 4 => format!("{}.{}", rng.u32(..100), rng.u32(1..100)),
        _ => rng.u32(1..1000).to_string(),
    }
}
