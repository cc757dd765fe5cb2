fn fill(template: &str) -> Result<String, String> {
    let variables = [("name".to_owned(), "World".to_owned())].into();
    example_template::parse_template(template, &variables).map_err(|error| error.to_string())
}

#[test]
fn text_keeps_what_would_be_syntax_in_a_hole() {
    assert_eq!(fill(r#" a { "b" ~ (c) }} "#).unwrap(), r#" a { "b" ~ (c) }} "#);
    assert_eq!(fill("").unwrap(), "");
}

#[test]
fn holes_and_strings_nest() {
    let template = r#"Hi, {{ upper("big {{ lower("{{name}} }}") }}") ~ "!" }}{# a {# nested #} remark #}"#;
    assert_eq!(fill(template).unwrap(), "Hi, BIG WORLD }}!");
}

#[test]
fn errors_have_places() {
    assert_eq!(fill("a\n{{ nobody }}").unwrap_err(), "2:4: `nobody` has no value");
    assert_eq!(fill("{{ }}").unwrap_err(), "1:4: expected a name or a string, found `}}`");
    assert_eq!(fill("{{ \"a").unwrap_err(), "1:6: expected `{`, `{{`, text or `\"`, found end of input");
    assert_eq!(fill("a {# b").unwrap_err(), "1:3: unclosed comment");
}
