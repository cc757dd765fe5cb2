mod parser {
    ll1gen_runtime::include_parser!("settings");
}

#[derive(Debug, PartialEq)]
pub struct Setting<'a> {
    start: usize,
    name: &'a str,
    end: usize,
    value: Value,
}

#[derive(Debug, PartialEq)]
pub enum Value {
    Number(i64),
    Flag,
    List(Vec<Value>),
}

fn value(text: &str) -> Result<Value, Option<&'static str>> {
    let input = format!("a = {text};");
    let mut settings = parser::parse_setting_list(&input, 1, &mut Vec::new()).map_err(|error| error.into_cause())?;
    Ok(settings.remove(0).unwrap().value)
}

#[test]
fn values_are_those_of_the_actions() {
    assert_eq!(value("9 - 3 - 2"), Ok(Value::Number(4)));
    assert_eq!(value("2 ^ 3 ^ 2 + -2 ^ 2"), Ok(Value::Number(516)));
    assert_eq!(value("(0 ? 1 : 1 ? 2 : 3)"), Ok(Value::Number(2)));
    assert_eq!(value("[1, True,] # a comment\n"), Ok(Value::List(vec![Value::Number(1), Value::Flag])));
    assert_eq!(value("<1..2>"), Ok(Value::List(vec![Value::Number(1), Value::Number(2)])));
}

#[test]
fn conditions_and_fallible_actions_refuse_what_they_did() {
    assert_eq!(value("[[1]]"), Err(None));
    assert_eq!(value("[<1..2>]"), Err(None));
    assert_eq!(value("<2..1>"), Err(Some("the range is empty")));
    assert_eq!(value("99999999999999999999"), Err(Some("too large")));
}

#[test]
fn errors_reach_their_alternative() {
    let mut errors = Vec::new();
    let settings = parser::parse_setting_list_recovering("a = = 1; bc  ≔ 2;", 10, &mut errors).value.unwrap();
    assert_eq!(settings, [None, Some(Setting { start: 9, name: "bc", end: 11, value: Value::Number(20) })]);
    assert_eq!(errors.iter().map(|error| error.span()).collect::<Vec<_>>(), vec![4..5; 1]);
}
