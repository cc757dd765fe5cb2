use crate::support::{json_lines, ll1gen, run, stdout};
use snapbox::{Data, file};

/// The codes that `check` gives for a fenced grammar, whose first line is its notation.
fn codes(fenced: &str, in_latin1: bool) -> Vec<String> {
    let (notation, text) = fenced.split_once('\n').unwrap();
    let bytes: Vec<u8> = if in_latin1 { text.chars().map(|c| c as u8).collect() } else { text.into() };
    let check = ll1gen().args(["check", "--json", "--notation", notation, "-"]).stdin(Data::binary(bytes)).assert();
    json_lines(&check).iter().map(|line| line["code"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn each_page_has_a_grammar_that_raises_its_code_and_a_cure_that_raises_none() {
    let list = stdout(&run(&["explain"], "").success());
    assert!(list.lines().count() >= 30);
    let mut wrong = Vec::new();
    for code in list.lines().map(|line| &line[..4]) {
        let page = stdout(&run(&["explain", code], "").success());
        let [_, fault, _, cure, _] = page.split("```").collect::<Vec<_>>()[..] else { panic!("{page}") };
        let (raised, left) = (codes(fault, fault.contains("Windows-1252")), codes(cure, false));
        if !raised.iter().any(|raised| raised == code) || !left.is_empty() {
            wrong.push(format!("{code} raises {raised:?}, and its cure {left:?}"));
        }
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn a_code_may_be_spelt_loosely() {
    for code in ["G404", "g404", "404"] {
        run(&["explain", code], "").success().stdout_eq(file!["snapshots/explain.txt"]);
    }
    run(&["explain", "G999"], "")
        .code(2)
        .stderr_eq("error: no diagnostic has the code `G999`: `ll1gen explain` lists them\n");
}
