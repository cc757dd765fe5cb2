//! The steps that the playground shows, against the table that it shows with them.

use crate::support::textbook;
use ll1gen_base::source::{Notation, Source};
use ll1gen_workbench::pipeline;
use ll1gen_workbench::report::{Direction, Study, Walkthrough};
use ll1gen_workbench::sample::{Options, Sampler};

fn cell(walkthrough: &Walkthrough, [row, column]: [usize; 2]) -> String {
    let cells = walkthrough.table.lines().filter(|line| line.starts_with("<tr>")).nth(row).unwrap();
    let (_, text) = cells.split("<td").nth(column + 1).unwrap().split_once('>').unwrap();
    text.replace("&#x27;", "'")
}

/// Returns whether the parse accepts.
fn check(walkthrough: &Walkthrough) -> bool {
    let mut stack = walkthrough.stack.clone();
    for step in &walkthrough.steps {
        let cells: Vec<String> = step.cells.iter().map(|&place| cell(walkthrough, place)).collect();
        let state = step.pushed.first().and_then(|entry| entry.state).unwrap_or(0);
        let (verb, rest) = step.action.split_once(' ').unwrap_or((&step.action, ""));
        match verb {
            "predict" => assert!(rest.ends_with(&format!("-> {}", cells[0])), "{rest} {cells:?}"),
            "match" => assert_eq!(stack[stack.len() - 1].symbol, walkthrough.tokens[step.lookahead].0),
            "shift" => assert_eq!(cells, [format!("s{state}")]),
            "reduce" => assert!(cells[0].starts_with('r') && cells[1] == state.to_string(), "{cells:?}"),
            "accept" => assert_eq!(walkthrough.tokens[step.lookahead].0, "$end"),
            _ => assert!(cells.iter().all(String::is_empty), "{cells:?}"),
        }
        stack.truncate(stack.len() - step.popped);
        stack.extend(step.pushed.iter().cloned());
    }
    walkthrough.steps.last().unwrap().action == "accept"
}

#[test]
fn each_step_does_what_its_cell_says() {
    let mut verdicts = [0; 2];
    for (name, text, _) in textbook() {
        let source = Source::new(&name, Notation::Bnf, &text);
        let (file, grammar) = pipeline::read(&source, &mut Vec::new()).unwrap();
        let study = Study::new(&source, &file, &grammar, None);
        let options = Options { count: Some(5), ..Options::default() };
        let mut inputs = Vec::new();
        let sampler = Sampler::new(&source, &grammar, 0, options, &mut Vec::new()).unwrap();
        _ = sampler.run(|sentence| {
            inputs.push(String::from_utf8_lossy(sentence.text).into_owned());
            Ok::<(), ()>(())
        });
        inputs.extend(inputs.clone().iter().map(|input| input.chars().rev().collect()));
        for input in &inputs {
            for walkthrough in
                [Direction::TopDown, Direction::BottomUp].iter().flat_map(|&way| study.walkthrough(input, way))
            {
                let accepts = check(&walkthrough);
                assert_eq!(accepts, study.parse(input).unwrap().0.is_empty(), "{name} on {input}");
                verdicts[usize::from(accepts)] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}
