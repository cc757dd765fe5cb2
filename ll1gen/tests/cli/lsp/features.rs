use super::client::Client;
use serde_json::{Value, json};
use snapbox::{assert_data_eq, str};

/// Saved as on Windows, with characters of two UTF-16 units before the names.
fn calculator() -> Client {
    let text = r#"%fragment DIGIT = r"[0-9]";
%token NUM "a number" = r"(?&DIGIT)+";
%context scale: i64;
%left "😀";
%right NEG;

/// Works it *out*.
pub expr -> i64
    = l:expr "😀" r:expr { l + r }
    | "-" e:expr %prec NEG { -e }
    | "(" all:list<expr> ")" { all.len() as i64 }
    | n:NUM { n.parse::<i64>()? * scale }
    ;
list<X> -> Vec<X> = sep1<X, ",">;
"#;
    Client::open("calc.g", &text.replace('\n', "\r\n"))
}

fn labels(completions: &Value) -> Vec<&str> {
    completions.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap()).collect()
}

#[test]
fn a_quick_fix_removes_its_conflict() {
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}/* 😀 */ pub e = e \"😀\" e | N;\r\n%token N = r\"[0-9]\";\r\n");
        let mut client = Client::open("a.g", &text);
        // It is asked for before the check is done.
        let actions = client.result("codeAction", "e ‸\"😀\"");
        let diagnostics = client.diagnostics();
        assert_eq!((diagnostics.len(), &diagnostics[0]["code"]), (1, &json!("G404")));
        assert_eq!(client.slice(&diagnostics[0]["range"]), "e \"😀\" e");
        assert_eq!(actions[0]["diagnostics"][0], diagnostics[0]);
        let fixed = client.edited(&actions[0]["edit"]["changes"][&client.uri]);
        assert!(fixed.contains("%left \"😀\";") && fixed.starts_with(mark), "{fixed}");
        assert_eq!(fixed.matches('\n').count(), fixed.matches("\r\n").count());
        client.change(&fixed);
        assert_eq!(client.diagnostics(), [] as [Value; 0]);
    }
}

#[test]
fn a_diagnostic_has_its_related_places() {
    let mut client = Client::open("a.g", "pub a = \"x\";\na = \"y\";\n");
    let diagnostic = client.diagnostics().into_iter().find(|found| found["code"] == "G102").unwrap();
    assert_eq!(client.places(&json!([diagnostic, diagnostic["relatedInformation"][0]["location"]])), ["2:a", "1:a"]);
}

#[test]
fn each_kind_of_name_leads_to_its_definition() {
    let mut client = calculator();
    assert_eq!(client.diagnostics(), [] as [Value; 0]);
    let cases = [
        ("r:‸expr", "8:expr"),
        ("r:expr‸", "8:expr"),
        ("n:N‸UM", "2:NUM"),
        ("&DI‸GIT", "1:DIGIT"),
        ("* ‸scale", "3:scale"),
        ("%prec ‸NEG", "5:NEG"),
        ("l + ‸r", "9:r"),
        ("all:‸list", "14:list"),
        ("sep1<‸X", "14:X"),
    ];
    for (cursor, expected) in cases {
        let found = client.result("definition", cursor);
        assert_eq!(client.places(&found), [expected], "{cursor}");
    }
    assert_eq!(client.result("definition", "‸sep1"), json!([]));
}

#[test]
fn places_modes_and_indentation_have_definitions() {
    let mut client = Client::open("a.g", include_str!("../grammars/layout.g"));
    assert!(client.diagnostics().iter().all(|found| found["severity"] != 1));
    let cases = [
        ("(‸r - l)", "26:r"),
        ("‸inside.len", "27:inside"),
        ("‸all.pop", "27:all"),
        ("‸e.span", "29:e"),
        ("block ‸DEDENT", "19:DEDENT"),
        ("%token ‸STR %pop", "18:STR"),
        ("%push ‸inner", "21:inner"),
        (":‸block", "25:block"),
    ];
    for (cursor, expected) in cases {
        let found = client.result("definition", cursor);
        assert_eq!(client.places(&found), [expected], "{cursor}");
    }
    assert_eq!(client.result("definition", "2 * ‸seed"), json!([]));
}

#[test]
fn each_declaration_that_is_offered_is_one_that_the_reader_knows() {
    let mut client = Client::open("a.g", "%");
    let offered = client.result("completion", "%‸");
    assert!(labels(&offered).len() > 20);
    for directive in labels(&offered) {
        client.change(&format!("{directive};"));
        assert!(!json!(client.diagnostics()).to_string().contains("unknown declaration"), "{directive}");
    }
}

#[test]
fn references_and_symbols() {
    let mut client = calculator();
    let rule = client.result("references", "pub ‸expr");
    assert_eq!(client.places(&rule), ["8:expr", "9:expr", "9:expr", "10:expr", "11:expr"]);
    let uses = client.ask("references", "%token ‸NUM", json!({"context": {"includeDeclaration": false}}));
    assert_eq!(client.places(&uses["result"]), ["12:NUM"]);
    let literal = client.result("documentHighlight", "%left ‸\"");
    assert_eq!(client.places(&literal), ["4:\"😀\"", "9:\"😀\""]);
    let symbols = client.result("documentSymbol", "");
    let names: Vec<&str> =
        symbols.as_array().unwrap().iter().map(|found| client.slice(&found["selectionRange"])).collect();
    assert_eq!(names, ["DIGIT", "NUM", "scale", "expr", "list"]);
    assert_eq!(symbols[4]["detail"], "Vec<X>");
}

#[test]
fn hover_shows_a_rules_type_docs_sets_and_example() {
    let mut client = calculator();
    let mut hover = |cursor: &str| client.result("hover", cursor)["contents"]["value"].as_str().unwrap().to_owned();
    assert_data_eq!(
        hover("e:‸expr"),
        str![[r#"
```ll1gen
pub expr -> i64
```

Works it *out*.

```text
FIRST    NUM "-" "("
FOLLOW   "😀" ")" "," $end
Example  NUM
```
"#]]
    );
    assert!(hover("all:‸list").contains("list<expr>\nFIRST"));
    assert!(hover("n:‸NUM").contains("%token NUM \"a number\""));
    assert!(hover("{ ‸all.len").contains("all: Vec<i64>"));
    assert!(hover("%pr‸ec").contains("precedence"));
}

#[test]
fn completion_depends_on_the_place() {
    let mut client = calculator();
    let mut at = |cursor: &str| labels(&client.result("completion", cursor)).join(" ");
    assert_eq!(at("r:e‸xpr"), "NUM expr list sep0 sep1 sep_trailing error");
    assert!(at("sep1<‸X").starts_with("X NUM"));
    assert_eq!(at("l + ‸r"), "l r scale");
    assert_eq!(at("%prec ‸NEG"), "NEG NUM");
    assert_eq!(at("(?&‸DIGIT"), "DIGIT");
    assert!(at("%‸prec").starts_with("%prec %greedy"));
    assert!(at("%ri‸ght").starts_with("%token %skip"));
    assert_eq!([at("Works‸"), at("a num‸ber"), at("all.‸len")], ["", "", ""]);
}

#[test]
fn semantic_tokens_cover_whole_words_and_stay_on_their_lines() {
    let mut client = Client::start();
    let capabilities = client.request("initialize", json!({"capabilities": {}}))["result"]["capabilities"].clone();
    let types = &capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let mut client = Client::open("a.g", "/* 😀\r\n*/ %token N = r\"x\";\r\npub a -> u8 = \"😀\" n:N a { n + 1 };");
    let data: Vec<u64> = serde_json::from_value(client.result("semanticTokens/full", "")["data"].clone()).unwrap();
    let mut line = 0;
    let mut column = 0;
    let mut shown = Vec::new();
    for token in data.chunks(5) {
        line += token[0];
        column = token[1] + if token[0] == 0 { column } else { 0 };
        let range = json!({"start": {"line": line, "character": column}, "end": {"line": line, "character": column + token[2]}});
        shown.push(format!("{} {}", client.slice(&range), types[token[3] as usize].as_str().unwrap()));
    }
    assert_eq!(
        shown.join(", "),
        "/* 😀 comment, */ comment, %token keyword, N enumMember, r\"x\" regexp, pub keyword, a function, u8 type, \
         \"😀\" string, n parameter, N enumMember, a function, n parameter, 1 number"
    );
}

#[test]
fn formatting_keeps_line_ends_and_leaves_a_broken_text_alone() {
    let mut client = Client::open("a.g", "\u{feff}pub a=\r\n\"😀\";\r\n\r\n\r\nb=a;");
    let edits = client.result("formatting", "");
    assert_eq!(client.edited(&edits), "\u{feff}pub a = \"😀\";\r\n\r\nb = a;\r\n");
    client.change("pub a=(;");
    assert_eq!(client.result("formatting", ""), json!([]));
}

#[test]
fn other_notations_get_diagnostics_and_navigation() {
    let yacc = "%token NUM\n%type <n> e\n%%\ntop: e { go(); } ';' ;\ne: e '+' e | NUM ;\n";
    let mut client = Client::open("a.y", yacc);
    assert!(client.diagnostics().iter().any(|found| found["code"] == "G404"));
    for (cursor, expected) in [("top: ‸e", "5:e"), ("| ‸NUM", "1:NUM"), ("<n> ‸e", "5:e")] {
        let found = client.result("definition", cursor);
        assert_eq!(client.places(&found), [expected]);
    }
    assert_eq!(client.result("documentSymbol", "").as_array().unwrap().len(), 3);
    assert!(client.ask("rename", "top: ‸e", json!({"newName": "f"}))["error"].is_object());

    let mut client = Client::open("a.bnf", "E → T E'\nE' → + T E' | ε\nT → id\n");
    assert_eq!(client.diagnostics(), [] as [Value; 0]);
    let found = client.result("references", "T ‸E'");
    assert_eq!(client.places(&found), ["1:E'", "2:E'", "2:E'"]);
    assert!(client.result("hover", "T ‸E'")["contents"]["value"].as_str().unwrap().contains("FIRST    + ε"));
}

#[test]
fn ebnf_and_lalrpop_can_be_navigated() {
    let cases = [
        ("a.ebnf", "list ::= '[' item* ']'\nitem ::= list | 'x'\n", "' ‸item*", "2:item"),
        ("a.ebnf", "list = '[', { an item }, ']' ;\nan item = 'x' ;\n", "{ an ‸item", "2:an item"),
        (
            "a.lalrpop",
            "grammar;\npub Sum: u8 = <a:Big<Term>> => a;\nTerm: u8 = \"1\" => 1;\nBig<T>: T = T;\n",
            "<‸Term>",
            "3:Term",
        ),
    ];
    for (name, text, cursor, expected) in cases {
        let mut client = Client::open(name, text);
        assert_eq!(client.diagnostics(), [] as [Value; 0], "{text}");
        let found = client.result("definition", cursor);
        assert_eq!(client.places(&found), [expected]);
        assert!(client.result("hover", cursor)["contents"]["value"].to_string().contains("FIRST"), "{text}");
    }
}

#[test]
fn a_rust_file_has_its_inline_grammars() {
    let text = "/* 😀 */ grammar! { pub a = b; b = missing; }\nfn b() {}\ngrammar! {\n pub c = b;\n b = \"x\";\n}\n";
    let mut client = Client::open("lib.rs", text);
    let diagnostics = client.diagnostics();
    assert_eq!(client.places(&json!(diagnostics)), ["1:missing"]);
    let found = client.result("definition", "c = ‸b");
    assert_eq!(client.places(&found), ["5:b"]);
    assert_eq!(client.result("definition", "fn ‸b"), Value::Null);
}
