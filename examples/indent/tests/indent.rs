use example_indent::Statement::{Command, Repeat};
use example_indent::parse_program;

#[test]
fn blocks_follow_the_indentation() {
    let program = "repeat 2:\n  repeat 3:  # inner\n\n      go (1\n2)\r\n # a remark\nrepeat 4:\n stop";
    let expected =
        [Repeat(2, vec![Repeat(3, vec![Command("go", vec![1, 2])])]), Repeat(4, vec![Command("stop", vec![])])];
    assert_eq!(parse_program(program).unwrap(), expected);
    assert_eq!(parse_program("\n\n").unwrap(), []);
}

#[test]
fn errors_from_the_parser_and_the_lexer_have_places() {
    let error = |input| parse_program(input).unwrap_err().to_string();
    assert_eq!(error("repeat 2:\ngo"), "2:1: expected an indent, found `go`");
    assert_eq!(error("go\n  go"), "2:3: expected a command, `repeat` or end of input, found an indent");
    assert_eq!(error("repeat 2\n  go"), "1:9: expected `:`, found end of line");
    assert_eq!(error("repeat 2:\n    go\n  go"), "3:1: this line's indentation matches that of no open block");
    assert_eq!(error("go 99999999999"), "1:4: this number is too large");
    assert_eq!(error("go ?"), "1:4: expected a number, end of line or `(`, found `?`");
}
