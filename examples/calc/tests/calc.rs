use std::io::Write;
use std::process::{Command, Stdio};

/// Whether the calculator succeeded, what it printed, and its errors.
fn calculator(arguments: &[&str], input: &str) -> (bool, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_example-calc"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.success(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn operators_group_as_in_mathematics() {
    for (text, value) in [
        ("2 + 3 * 4", "14\n"),
        ("(2 + 3) * 4", "20\n"),
        ("8 - 3 - 2", "3\n"),
        ("2 ^ 3 ^ 2", "512\n"),
        ("-2 ^ 2", "-4\n"),
        ("2 ^ -1", "0.5\n"),
        ("max(1, sqrt(1.6e1), abs(-3))", "4\n"),
    ] {
        assert_eq!(calculator(&[text], ""), (true, value.to_owned(), String::new()), "{text}");
    }
}

#[test]
fn a_failed_action_is_shown_at_its_alternative() {
    let shown = "error: 1:5: division by zero\n  |\n1 | 1 + 2 / 0\n  |     ^^^^^\n";
    assert_eq!(calculator(&["1", "+", "2 / 0"], ""), (false, String::new(), shown.to_owned()));
}

#[test]
fn the_prompt_reads_on_until_an_expression_is_whole() {
    assert_eq!(calculator(&[], "1 +\n\n(2\n* 3)\n\n4"), (true, "7\n4\n".to_owned(), String::new()));
}

#[test]
fn the_prompt_goes_on_after_an_error_and_reports_what_is_left_open() {
    let (succeeded, values, errors) = calculator(&[], "1 2\n5\n2+(3*\n");
    assert_eq!((succeeded, &*values), (false, "5\n"));
    let messages: Vec<&str> = errors.lines().filter(|line| line.starts_with("error")).collect();
    let expected = [
        "error: 1:3: expected `+`, `-`, `*`, `/`, `^` or end of input, found `2`",
        "error: 1:6: expected a number, a name, `-` or `(`, found end of input; the `(` at 1:3 has no `)`",
    ];
    assert_eq!(messages, expected);
}
