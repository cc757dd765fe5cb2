use example_lua::ast::{BinaryOp, Expr, ExprKind, StatKind};
use example_lua::parse_chunk;
use std::process::Command;

/// The expression with every operation in parentheses.
fn grouped(source: &str) -> String {
    fn show(expr: &Expr<'_>, source: &str) -> String {
        match &expr.kind {
            ExprKind::Unary(op, operand) => format!("({op:?} {})", show(operand, source)),
            ExprKind::Binary(op, sides) => {
                format!("({} {op:?} {})", show(&sides.left, source), show(&sides.right, source))
            }
            _ => source[expr.span.clone()].to_owned(),
        }
    }
    let source = format!("return {source}");
    let StatKind::Return(values) = &parse_chunk(source.as_bytes()).unwrap().stats[0].kind else {
        panic!("not a return")
    };
    show(&values[0], &source)
}

#[test]
fn operators_group_as_the_manual_says() {
    assert_eq!(grouped("-a^b"), "(Neg (a Pow b))");
    assert_eq!(grouped("a^-b^c"), "(a Pow (Neg (b Pow c)))");
    assert_eq!(grouped("a .. b .. c + 1"), "(a Concat (b Concat (c Add 1)))");
    assert_eq!(grouped("not a == b or c and d"), "(((Not a) Eq b) Or (c And d))");
    assert_eq!(grouped("a | b ~ c & d << 1"), "(a BitOr (b BitXor (c BitAnd (d Shl 1))))");
}

#[test]
fn a_parenthesis_on_the_next_line_continues_the_call() {
    assert_eq!(parse_chunk(b"a = b + c\n(print or io.write)('done')").unwrap().stats.len(), 1);
    assert_eq!(parse_chunk(b"f()\n(g)()").unwrap().stats.len(), 1);
    assert_eq!(parse_chunk(b"f();\n(g)()").unwrap().stats.len(), 3);
}

#[test]
fn spans_run_from_first_token_to_last() {
    let chunk = parse_chunk(b"  local x = 1 + 2 -- three\n").unwrap();
    let StatKind::Local { values, .. } = &chunk.stats[0].kind else { panic!("not a local") };
    assert_eq!((chunk.stats[0].span.clone(), values[0].span.clone()), (2..17, 12..17));
    assert!(matches!(values[0].kind, ExprKind::Binary(BinaryOp::Add, _)));
}

#[test]
fn the_odd_corners_of_the_lexer() {
    let valid: [&[u8]; 9] = [
        b"#!/usr/bin/lua\nreturn",
        b"\xef\xbb\xbf# first line\nreturn #t",
        b"--[==[ ]] ]=] ]==] x = [[\n]]",
        b"--[ not long\n--[=x\nx = 1",
        b"x = '\\z  \n  \\65\\0659\\255\\x41\\u{7FFFFFFF}\\\r\n'",
        b"x = 'caf\xe9' -- \xff",
        b"x = {0x.8p-1, 1e+3, .5, 5., 0xA.}",
        b"local x <const>, y <close> = 1",
        b"goto a ::a:: return ...;",
    ];
    for source in valid {
        assert_eq!(parse_chunk(source).err().map(|error| error.to_string()), None, "{}", source.escape_ascii());
    }
    for source in [
        "x = 3..2",
        "x = 1and 2",
        "x = 0x",
        "x = '\\256'",
        "x = '\\u{80000000}'",
        "x = '\\q'",
        "--[[",
        "\n#!",
        "x",
        "(a) = 1",
    ] {
        assert!(parse_chunk(source.as_bytes()).is_err(), "{source}");
    }
}

#[test]
fn the_command_reports_every_error() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("good.lua"), "print(1)").unwrap();
    std::fs::write(folder.path().join("bad.lua"), "if x print(1) end\nlocal s = 'open\nreturn (s").unwrap();
    let run = |files: &[&str]| {
        Command::new(env!("CARGO_BIN_EXE_example-lua")).current_dir(&folder).args(files).output().unwrap()
    };
    let output = run(&["good.lua", "bad.lua"]);
    let expected = "\
good.lua: ok
bad.lua:1:6: missing `then` before `print`
bad.lua:2:11: unclosed string
bad.lua:3:10: missing `)`, to close the `(` at 3:8
";
    assert_eq!((String::from_utf8_lossy(&output.stdout).as_ref(), output.status.code()), (expected, Some(1)));
    assert_eq!([run(&["good.lua"]).status.code(), run(&["absent.lua"]).status.code()], [Some(0), Some(2)]);
}
