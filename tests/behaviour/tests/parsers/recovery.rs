//! `%recover` and the `error` token.

mod lexing;
mod truth;

use crate::support::*;
use ll1gen_runtime::ErrorKind;

on_each_engine! {
    repairs {
        %recover;
        %skip r"\s+";
        %token NUM "a number" = r"[0-9]+";
        %token STRING "a string" = r#""([^"\\\n]|\\n)*""#;
        pub value -> String
            = open:"[" all:sep0<value, ","> close:"]" { format!("{open}{}{close}", all.join(",")) }
            | "#" n:NUM { n.parse::<u8>()?.to_string() }
            | "@" NUM { "@".to_owned() }
            | s:STRING { s[1..s.len() - 1].to_owned() };
    }

    fn recover(input: &str) -> (Option<String>, Vec<String>) {
        let parsed = parse_value_recovering(input);
        (parsed.value, messages(&parsed.errors))
    }

    #[test]
    fn a_long_stretch_of_junk_is_skipped_and_not_searched() {
        let (value, errors) = recover(&format!("[#1 {}, #2]", "7 ! ".repeat(500)));
        assert_eq!(value.as_deref(), Some("[1,2]"));
        assert_eq!(errors, ["1:5: expected `,` or `]`, found `7`; skipped to `,` at 1:2005"]);
    }

    #[test]
    fn the_message_gives_the_repair() {
        for (input, value, error) in [
            ("[#1 #2]", "[1,2]", "1:5: missing `,` before `#`"),
            ("[#1,\n[#2]", "[1,[2]]", "2:5: missing `]`, to close the `[` at 1:1"),
            ("[#1,, #2]", "[1,2]", "1:5: unexpected `,`"),
            ("[#1 ¿¿, #2]", "[1,2]", "1:5: expected `,` or `]`, found `¿`"),
        ] {
            assert_eq!(recover(input), (Some(value.to_owned()), vec![error.to_owned()]));
        }
        assert_eq!(parse_value_recovering(" [#1").errors[0].opener(), Some(1..2));
    }

    #[test]
    fn faults_close_together_get_a_message_each() {
        let wanted = ["1:5: missing `,` before `#`", "1:7: missing `]`, to close the `[` at 1:1"];
        assert_eq!(recover("[#1 #2").1, wanted);
    }

    #[test]
    fn an_action_never_sees_text_that_was_made_up_or_damaged() {
        for input in ["[#, #1]", "[\"\n, #1]", "[\"a\\q\", #1]"] {
            let (value, errors) = recover(input);
            assert_eq!((value, errors.len()), (None, 1), "{input}");
        }
        assert_eq!(recover("[@, #1]").0.unwrap(), "[@,1]");
    }

    #[test]
    fn a_failed_action_is_reported_with_the_syntax_errors() {
        let parsed = parse_value_recovering("[#256, #1 #2]");
        let kinds: Vec<ErrorKind> = parsed.errors.iter().map(|error| error.kind()).collect();
        assert_eq!((parsed.value, kinds), (None, vec![ErrorKind::Action, ErrorKind::UnexpectedToken]));
    }

    #[test]
    fn the_first_error_is_that_of_the_strict_parser() {
        let facts = |error: &ll1gen_runtime::ParseError| (error.span(), error.kind(), expected(error).join(" "));
        for input in sequences(&["[", "]", ",", "#", "256", "\"", "?"], 3).iter().map(|tokens| tokens.join(" ")) {
            let strict = parse_value(&input).err();
            assert_eq!(parse_value_recovering(&input).errors.first().map(facts), strict.as_ref().map(facts), "{input}");
        }
    }

    #[test]
    fn errors_stop_after_a_hundred() {
        let errors = parse_value_recovering(&format!("[{}]", "#1, #2, #3 ".repeat(150))).into_result().unwrap_err();
        assert_eq!((errors.len(), errors[100].kind()), (101, ErrorKind::TooManyErrors));
    }
}

on_each_engine! {
    error_token {
        %recover;
        %tree;
        %skip " ";
        %token NAME "a name" = r"[a-z]+";
        pub program -> Vec<Result<&str, &str>> = stat*;
        stat -> Result<&str, &str> = "print" n:NAME ";" { Ok(n) } | text:error ";" { Err(text) };
    }

    #[test]
    fn its_value_is_the_text_dropped() {
        let parsed = parse_program_recovering("print a; print b ? c; print d; e; print f;");
        assert_eq!(parsed.value.unwrap(), [Ok("a"), Err("print b ? c"), Ok("d"), Err("e"), Ok("f")]);
        assert_eq!(parsed.errors.iter().map(|error| error.column()).collect::<Vec<_>>(), [18, 32]);
    }

    #[test]
    fn no_error_is_reported_until_three_tokens_have_been_read() {
        let parsed = parse_program_recovering("a; b; print c;");
        assert_eq!((parsed.value.unwrap(), parsed.errors.len()), (vec![Err("a"), Err("b"), Ok("c")], 1));
    }

    #[test]
    fn in_a_tree_it_is_an_error_node_inside_its_rule() {
        let tree = parse_program_tree("print a; print b c;");
        let error = tree.root().descendants().find(|node| node.kind() == NodeKind::Error).unwrap();
        assert_eq!((error.text(), error.parent().unwrap().text()), ("print b c", "print b c;"));
    }

    #[test]
    fn the_strict_parser_ignores_it() {
        assert_eq!(message(parse_program("a;")), "1:1: expected `print` or end of input, found `a`");
    }
}

on_each_engine! {
    spans {
        %recover;
        %skip " ";
        pub dropped -> Vec<(&str, std::ops::Range<usize>)> = stat*;
        stat -> (&str, std::ops::Range<usize>) = text:"x" ";" at:@ | text:error ";" at:@;
        pub supplied -> std::ops::Range<usize> = "x" at:pair;
        pair -> std::ops::Range<usize> = "(" "a" "b" ")" at:@;
    }

    #[test]
    fn a_token_with_no_text_stretches_no_span() {
        assert_eq!(parse_dropped_recovering("x;   ;").value.unwrap(), [("x", 0..2), ("", 5..6)]);
        assert_eq!(parse_dropped_recovering("\u{feff} ;").value.unwrap(), [("", 4..5)]);
        assert_eq!(parse_supplied_recovering("x   a b)").value.unwrap(), 4..8);
        assert_eq!(parse_supplied_recovering("x (a b   ").value.unwrap(), 2..6);
    }
}
