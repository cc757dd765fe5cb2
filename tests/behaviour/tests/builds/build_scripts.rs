//! `ll1gen::compile`, from a build script.

use crate::package::{BUILD_SCRIPT, Package};

const INCLUDE: &str = r#"ll1gen_runtime::include_parser!("g");"#;

#[test]
fn a_conflict_fails_the_build_and_reads_well_whatever_is_done_with_the_result() {
    let package = Package::new("conflict", "2024");
    package.write("src/lib.rs", INCLUDE).write("g.g", "pub e = \"1\";");
    let script = r#"fn main() -> ll1gen::Result<()> {
        let result = ll1gen::compile("g.g");
        match &*std::fs::read_to_string("g.g")? {
            text if text.contains("returned") => result?,
            text if text.contains("unwrapped") => result.unwrap(),
            _ => drop(result),
        }
        Ok(())
    }"#;
    package.write("build.rs", script).cargo("check").succeeds();
    for fate in ["returned", "unwrapped", "ignored"] {
        let run = package.write("g.g", format!("// {fate}\npub e = e \"-\" e | \"1\";")).cargo("check").fails();
        let run = run.says("g.g has 1 error").says("error[G404]").says("--> g.g:2:").says("%left \"-\";");
        let stderr = run.never_says("\\n").stderr;
        assert!(stderr.find("acktrace:").is_none_or(|backtrace| Some(backtrace) > stderr.find("%left")), "{stderr}");
    }
}

#[test]
fn faults_in_actions_and_types_lead_to_the_grammar() {
    let package = Package::new("type-error", "2024");
    package.write("build.rs", BUILD_SCRIPT).write("src/lib.rs", INCLUDE);
    let grammar = r#"%token NUM = r"[0-9]+";
pub a -> i64 = n:NUM { n };
pub b -> i64 = n:NUM {
    let doubled = n.repeat(2);
    doubled.no_such_method()
};
pub c -> bool = "(" n:a ")";
"#;
    let run = package.write("g.g", grammar).cargo("check").fails();
    run.says(" n // g.g:2").says("doubled.no_such_method() // g.g:5").says("// g.g:7: \"(\" n:a \")\"");
    let run = package.write("g.g", "use std::no_such_module;\n\npub a -> Missing = \"a\" { todo!() };").cargo("check");
    run.fails().says("no_such_module; /* g.g:1 */");
    package.write("g.g", "\npub a -> Missing = \"a\" { todo!() };").cargo("check").fails().says("Missing /* g.g:2 */");
}

#[test]
fn warnings_show_and_only_the_grammar_causes_regeneration() {
    let package = Package::new("edits", "2024");
    let main = format!(r#"{INCLUDE} fn main() {{ print!("{{}}", parse_a("a").unwrap()); }}"#);
    let grammar = r#"pub a -> u8 = "a" ("(" lost:"b")? { 1 };
unused = "a";
%token SPARE = "s";
%left "a";
"#;
    package.write("build.rs", BUILD_SCRIPT).write("src/main.rs", &main).write("g.g", grammar);
    let run = package.cargo("run -v").succeeds().says("build-script-build`");
    let run =
        run.says("g.g:1:24: `lost`").says("[G108]").says("g.g:2:1: ").says("[G204]").says("[G205]").says("[G206]");
    assert_eq!(run.stdout, "1");

    package.write("src/main.rs", main + "\n").write("notes.txt", "");
    package.cargo("run -v").succeeds().never_says("build-script-build`").says("[G204]");
    assert_eq!(package.write("g.g", r#"pub a -> u8 = "a" { 2 };"#).cargo("run").never_says("warning").stdout, "2");

    std::fs::remove_file(package.root.join("g.g")).unwrap();
    package.cargo("run").fails().says("cannot read the grammar g.g");
}

#[test]
fn output_is_the_same_in_any_folder_and_from_any_encoding() {
    let grammar = "%token WORD = r\"\\p{L}+\";\npub a -> &str = WORD \"é\" {\n    \"two\nlines\"\n};\n";
    let windows = format!("\u{feff}{}", grammar.replace('\n', "\r\n"));
    let little: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = grammar.encode_utf16().flat_map(u16::to_be_bytes).collect();
    // The path is absolute, and the script reports what it wrote.
    let script = r#"fn main() -> ll1gen::Result<()> {
        ll1gen::compile(concat!(env!("CARGO_MANIFEST_DIR"), "/g.g"))?;
        Ok(std::fs::copy(std::env::var("OUT_DIR")? + "/g.rs", "output").map(drop)?)
    }"#;
    let packages = ["here", "elsewhere"].map(|name| Package::new(name, "2024"));
    for package in &packages {
        package.write("build.rs", script).write("src/lib.rs", INCLUDE);
    }
    let output = |package: &Package, bytes: &[u8]| {
        package.write("g.g", bytes).cargo("check").succeeds();
        std::fs::read_to_string(package.root.join("output")).unwrap()
    };
    let first = output(&packages[0], grammar.as_bytes());
    assert!(first.contains("fn parse_a"));
    for bytes in [grammar.as_bytes(), windows.as_bytes(), &little, &big] {
        assert!(output(&packages[1], bytes) == first);
    }
    packages[0].write("g.g", b"pub a = \"caf\xe9\";").cargo("check").fails().says("error[G001]");
}

#[test]
fn two_grammars_with_one_stem_need_a_name() {
    let package = Package::new("stems", "2024");
    package.write("a/g.g", "pub a = \"a\";").write("b/g.g", "pub b = \"b\";");
    let library = r#"ll1gen_runtime::include_parser!("other"); pub const BOTH: [fn(&str) -> bool; 2] =
        [|text| parse_a(text).is_ok(), |text| parse_b(text).is_ok()];"#;
    package.write("src/lib.rs", [INCLUDE, library].concat());
    let script = |second: &str| format!(r#"fn main() -> ll1gen::Result<()> {{ ll1gen::compile("a/g.g")?; {second} }}"#);
    let advice = r#"ll1gen::Builder::new("b/g.g").name("other").compile()"#;
    package.write("build.rs", script(r#"ll1gen::compile("b/g.g")"#)).cargo("check").fails().says(advice);
    package.write("build.rs", script(advice)).cargo("check").succeeds();
}

#[test]
fn actions_can_hold_any_rust() {
    let grammar = r####"
pub a -> String = "a" {
    // }
    /* { /* } */ */
    fn first<'a>(text: &'a str) -> &'a str { 'label: { break 'label &text[..1] } }
    let pieces = ["}\"", r#"{"}"#, first("{{"), "two
lines }", "a\
    b"];
    format!("{}{}{}{}", pieces.concat(), '}', '\'', b'{') // {
};
pub b -> &str = "b" { "__LL1GEN_VERBATIM_0" };
"####;
    let package = Package::new("actions", "2024");
    let main = format!(
        r#"{INCLUDE} mod inline {{ ll1gen_macros::grammar! {{ {grammar} }} }}
        fn main() {{
            assert_eq!(parse_a("a").unwrap(), inline::parse_a("a").unwrap());
            print!("{{}} {{}}", parse_a("a").unwrap(), parse_b("b").unwrap());
        }}"#
    );
    package.write("build.rs", BUILD_SCRIPT).write("src/main.rs", main).write("g.g", grammar);
    assert_eq!(package.cargo("run").succeeds().stdout, "}\"{\"}{two\nlines }ab}'123 __LL1GEN_VERBATIM_0");
}

#[test]
fn slips_that_are_not_rust_tokens_are_named() {
    let package = Package::new("slips", "2024");
    package.write("build.rs", BUILD_SCRIPT).write("src/lib.rs", INCLUDE);
    for (grammar, cause) in
        [("pub a = “if”;", "curly"), ("pub a = 'if';", "single quotes"), (r#"%token N = "\d"; pub a = N;"#, r#"r"\d""#)]
    {
        package.write("g.g", grammar).cargo("check").fails().says("error[G002]").says(cause);
    }
}

#[test]
fn text_stays_text() {
    let package = Package::new("text", "2024");
    let name = "a\ncargo:rustc-cfg=injected\ng.g";
    let script = format!(r#"fn main() -> ll1gen::Result<()> {{ ll1gen::Builder::new({name:?}).name("g").compile() }}"#);
    let grammar =
        "/// __LL1GEN_VERBATIM_0 __ll1gen_piece_0 */ fn injected() {}\npub a = \"*/\\n\\u{202e}\"; unused = \"a\";";
    let library = format!("{INCLUDE} pub fn injected() {{}} #[cfg(injected)] compile_error!(\"a directive\");");
    package.write("build.rs", script).write("src/lib.rs", library).write(name, grammar);
    package.cargo("check").succeeds().says("[G204]");
}

#[test]
fn a_renamed_runtime_gives_one_error_with_the_cure() {
    let package = Package::new("renamed", "2024");
    let manifest = std::fs::read_to_string(package.root.join("Cargo.toml")).unwrap();
    package.write("Cargo.toml", manifest.replace("ll1gen-runtime = {", "rt = { package = \"ll1gen-runtime\","));
    let library = r#"rt::include_parser!("g");"#;
    package.write("build.rs", BUILD_SCRIPT).write("g.g", "%recover; %tree; pub a = \"a\"*;");
    let run =
        package.write("src/lib.rs", library).cargo("check").fails().says("extern crate its_name as ll1gen_runtime;");
    assert!(run.stderr.matches("error[").count() <= 2, "{}", run.stderr);
    package.write("src/lib.rs", format!("extern crate rt as ll1gen_runtime; {library}")).cargo("check").succeeds();
}
