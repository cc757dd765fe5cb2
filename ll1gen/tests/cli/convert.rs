use crate::analyze::analyze_json;
use crate::support::{run, stdout};
use snapbox::file;

fn converted(yacc: &str) -> String {
    stdout(&run(&["convert", "-"], yacc).success())
}

#[test]
fn writes_a_tidy_grammar_and_says_what_is_left_to_do() {
    run(&["convert", "cli/grammars/everything.y"], "")
        .success()
        .stdout_eq(file!["snapshots/convert.g"])
        .stderr_eq(file!["snapshots/convert.txt"]);
}

#[test]
fn the_result_has_the_same_counts_and_passes_check() {
    let grammars = [
        include_str!("grammars/everything.y"),
        "%token a.b a-b a_b pub\n%%\nsep0: a.b _ | a-b | a_b pub; _: ' ' | \"a_b\" | \"\";",
        "%start a b\n%%\na: 'x' b | 'x' b; b: ;",
        "%left '+'\n%token NONE\n%%\ne: e '+' e | '+' 'x' %prec NONE | 'n';",
    ];
    for yacc in grammars {
        let native = converted(yacc);
        assert_eq!(analyze_json("g", &native)["lalr1"], analyze_json("y", yacc)["lalr1"], "{native}");
        run(&["check", "-"], &native).success();
    }
}

#[test]
fn rules_are_ordered_so_that_the_same_reduction_wins() {
    let native = converted("%%\ns: a | b; a: 'y'; b: 'x'; a: 'x';");
    assert!(native.find("\nb ").unwrap() < native.find("\na ").unwrap(), "{native}");
}

#[test]
fn a_shift_for_want_of_precedence_stays_a_shift() {
    let native = converted("%no-default-prec\n%left '+'\n%%\ne: e '+' e | 'n';");
    let items = stdout(&run(&["analyze", "-", "--items"], &native).success());
    assert!(items.contains("on \"+\", precedence says shift"), "{items}");
}

#[test]
fn writes_a_file_but_never_over_its_input() {
    let folder = tempfile::tempdir().unwrap();
    let [yacc, native] = ["a.y", "a.g"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&yacc, "%%\na: 'x';").unwrap();
    run(&["convert", &yacc, "-o", &yacc], "").code(2);
    run(&["convert", &yacc, "-o", &native], "").success().stdout_eq("");
    assert_eq!(std::fs::read_to_string(native).unwrap(), converted("%%\na: 'x';"));
}
