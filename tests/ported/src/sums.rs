ll1gen_runtime::include_parser!("sums");

#[test]
fn an_error_in_an_action_stays_a_value() {
    let input = "Let a = 1 + 2 * 3; /* * */ let letter = 99999999999999999999 + 1; # note\n\"let it be\";";
    let expected = [Line::Let("a", Ok(610)), Line::Let("letter", Err(())), Line::Text("let it be", 73)];
    assert_eq!(parse_lines(input, 10).unwrap(), expected);
}

#[test]
fn recovery_goes_on() {
    let parsed = parse_lines_recovering("let a = (1; let b = 2;", 1);
    assert_eq!(parsed.value.unwrap(), [Line::Let("a", Ok(1)), Line::Let("b", Ok(2))]);
    assert_eq!(parsed.errors.len(), 1);
    assert!(parse_lines("let a = 1 ~;", 1).is_err());
}
