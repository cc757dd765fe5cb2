use super::client::Client;
use crate::fmt::project_grammars;
use ll1gen_base::diagnostic::edited;
use ll1gen_base::source::{Notation, Source};
use ll1gen_workbench::ide::Analysis;
use ll1gen_workbench::pipeline;
use serde_json::json;

/// The text after the name at `‸` is renamed, or why it is not.
fn renamed(marked: &str, new: &str) -> Result<String, String> {
    let mut client = Client::open("a.g", &marked.replace('‸', ""));
    let response = client.ask("rename", marked, json!({"newName": new}));
    match response["error"]["message"].as_str() {
        Some(reason) => Err(reason.to_owned()),
        None => Ok(client.edited(&response["result"]["changes"][&client.uri])),
    }
}

#[test]
fn a_rule_is_renamed_but_not_what_is_spelt_like_it() {
    assert_eq!(
        renamed("// e\npub ‸e -> e = e:e \"e\" f<e> { e }; f<e> = e;", "type").unwrap(),
        "// e\npub type -> e = e:type \"e\" f<type> { e }; f<e> = e;"
    );
}

#[test]
fn a_binding_is_renamed_where_rust_sees_it() {
    let cases = [
        ("x + x.x + a::x + x::y + x!() + (0..x).len()", "y + y.x + a::x + x::y + x!() + (0..y).len()"),
        ("P { x }", "P { x: y }"),
        ("P { a, x, b: x, ..x }", "P { a, x: y, b: y, ..y }"),
        ("P { x: x }", "P { x: y }"),
        ("let P { mut x } = x; let x: u8 = x;", "let P { x: mut y } = y; let y: u8 = y;"),
        ("if k == Kind::A { x } else { x }", "if k == Kind::A { y } else { y }"),
        ("if let P { x } = Q { x } else { P { x } }", "if let P { x: y } = Q { y } else { P { x: y } }"),
        ("match K { _ if x != 0 => P { x }, _ => { x } }", "match K { _ if y != 0 => P { x: y }, _ => { y } }"),
        (r#"format!("{x} {{x}} {x:?} {0:x$} {xs}", "{x}")"#, r#"format!("{y} {{x}} {y:?} {0:y$} {xs}", "{x}")"#),
        (r#"write!(f, "{x}"); vec!["{x}"] /* x */"#, r#"write!(f, "{y}"); vec!["{x}"] /* x */"#),
    ];
    let grammar = |name: &str, action: &str| format!("pub a = {name}:A (x:A)? {{ {action} }} | x:B {{ x }};");
    for (before, after) in cases {
        assert_eq!(renamed(&grammar("‸x", before), "y").unwrap(), grammar("y", after));
    }
    assert_eq!(renamed("a = ‸x:A { format!(\"{x}\", x) };", "in").unwrap(), "a = r#in:A { format!(\"{in}\", r#in) };");
}

#[test]
fn a_name_that_would_change_the_meaning_is_refused() {
    let cases = [
        ("a = ‸b; b = c; c = ;", "c"),
        ("a = ‸b; b = ;", "sep0"),
        ("a = ‸b; b = ;", "two words"),
        ("a<X> = X ‸b; b = ;", "X"),
        ("a<‸X> = X b; b = ;", "b"),
        ("a = ‸x:A y:B { x };", "y"),
        ("a = ‸x:A { let y = 1; x + y };", "y"),
        ("a = ‸x:A { x };", "self"),
        ("%context ‸c: u8; a = x:A { c + x };", "x"),
        ("a = ‸sep0<A, B>;", "list"),
        ("a = ‸\"x\";", "y"),
    ];
    for (marked, new) in cases {
        assert!(renamed(marked, new).is_err(), "{marked} to {new}");
    }
}

/// The grammar's own reader judges: a use that was missed would be an undefined name.
#[test]
fn every_definition_of_the_projects_grammars_can_be_renamed() {
    let mut count = 0;
    for path in project_grammars() {
        let source = Source::new("a.g", Notation::Native, &std::fs::read_to_string(&path).unwrap());
        let Some((_, before)) = pipeline::read(&source, &mut Vec::new()) else { continue };
        let analysis = Analysis::new(source);
        for definition in analysis.outline().iter().filter(|definition| definition.name != "main") {
            let edits = analysis.rename(definition.name_span.start, "brand_new").unwrap();
            let text = edited(&analysis.source.text, &edits);
            let after = pipeline::read(&Source::new("a.g", Notation::Native, &text), &mut Vec::new());
            let (_, after) = after.unwrap_or_else(|| panic!("{} in {}", definition.name, path.display()));
            assert_eq!((after.rules.len(), after.tokens.len()), (before.rules.len(), before.tokens.len()));
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
}
