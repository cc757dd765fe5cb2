use crate::support::{json_lines, ll1gen, stdout};
use snapbox::cmd::OutputAssert;
use snapbox::str;

const TWO: &str = r##"//! Not this one: grammar! { pub a = b; }
use ll1gen_macros::grammar as words;
const NOR_THIS: (&str, char) = ("grammar! { pub a = b; }", '{');

mod sums {
    /* é😀 */ ll1gen_macros::grammar! { spare = N;
        %token N = r"[0-9]+";
        pub sum -> u32 = l:sum "+" r:N {
            l + r.len() as u32
        } | N { 1 };
    }
}

words!(pub list = "a" "b"? | "a" "c"; %class ll1;);
"##;

/// Runs the command beside `lib.rs`, and returns the file as it is then.
fn run_on(text: &str, arguments: &[&str]) -> (OutputAssert, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lib.rs");
    std::fs::write(&path, text).unwrap();
    let run = ll1gen().current_dir(folder.path()).args(arguments).assert();
    (run, std::fs::read_to_string(path).unwrap())
}

#[test]
fn diagnostics_have_the_lines_and_columns_of_the_file() {
    let (check, _) = run_on(TWO, &["check", "lib.rs", "--inline", "1", "--json"]);
    let warning = &json_lines(&check.success())[0];
    assert_eq!(format!("{} {}:{}", warning["code"], warning["line"], warning["column"]), r#""G204" 6:40"#);
}

#[test]
fn a_flag_chooses_among_several() {
    run_on(TWO, &["check", "lib.rs"]).0.code(2).stderr_eq(str![[r#"
error: lib.rs has several grammars: choose one with `--inline N` or `--inline RULE`
  1: line 6, with the rule `sum`
  2: line 14, with the rule `list`

"#]]);
    run_on(TWO, &["parse", "lib.rs", "--inline", "sum", "--text", "1+2"]).0.success();
    run_on(TWO, &["check", "lib.rs", "--inline", "3"]).0.code(2);
    run_on(TWO, &["compare", "lib.rs", "lib.rs", "--inline", "1", "--other-inline", "list"]).0.code(1);
    run_on("fn main() {}", &["check", "lib.rs"]).0.code(2).stderr_eq("error: lib.rs has no `grammar!`\n");
}

#[test]
fn every_command_reads_the_json_example() {
    for command in ["check", "analyze", "sample", "rewrite", "report", "generate"] {
        let output = stdout(&ll1gen().args([command, "../../examples/json/src/lib.rs"]).assert().success());
        assert!(!output.starts_with('\n') && !output.is_empty(), "{command}");
    }
}

#[test]
fn an_unclosed_macro_is_an_error() {
    let (check, _) = run_on("grammar! {\n pub a = \"x\";\n", &["check", "lib.rs"]);
    check.code(1).stderr_eq("error[G002]: unclosed `{`\n --> lib.rs:1:10\n...");
}

#[test]
fn fixes_go_into_the_file_and_leave_the_rust_alone() {
    let before = "/* é😀 */ grammar! { %class ll1; pub a = \"x\" \"y\" | \"x\" \"z\"; } // é\r\nfn main() {}\r\n";
    let (fix, after) = run_on(before, &["check", "--fix", "lib.rs"]);
    fix.success();
    assert!(
        after != before && after.starts_with("/* é😀 */ grammar! {") && after.ends_with("} // é\r\nfn main() {}\r\n")
    );
    run_on(&after, &["parse", "lib.rs", "--text", "xz"]).0.success();
}

#[test]
fn fmt_formats_each_body_at_its_own_indent() {
    let (fmt, after) = run_on(TWO, &["fmt", "lib.rs"]);
    fmt.success();
    let unchanged = TWO.find(" spare").unwrap();
    assert_eq!(after[..unchanged], TWO[..unchanged]);
    snapbox::assert_data_eq!(
        &after[unchanged..],
        str![[r#"

        spare = N;
        %token N = r"[0-9]+";

        pub sum -> u32
            = l:sum "+" r:N {
                l + r.len() as u32
            }
            | N     { 1 }
            ;
    }
}

words!(
    pub list = "a" "b"? | "a" "c";
    %class ll1;
);

"#]]
    );
    run_on(&after, &["fmt", "--check", "lib.rs"]).0.success();
}
