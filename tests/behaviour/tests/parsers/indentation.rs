//! `%indent`.

use crate::support::*;
use ll1gen_runtime::ErrorKind;
use std::ops::Range;

on_each_engine! {
    blocks {
        %recover;
        %tree;
        %skip r"[ \t]+|#[^\r\n]*";
        %token NAME = r"[a-z]+";
        %indent NEWLINE INDENT DEDENT %outside "(" ")";
        pub block -> String = stats:stat* { stats.join(" ") };
        stat -> String
            = "if" ":" NEWLINE INDENT body:stat+ DEDENT { format!("{{{}}}", body.join(" ")) }
            | name:NAME ("(" NAME* ")")? NEWLINE { name.to_owned() };
        pub spans -> Vec<Range<usize>> = located*;
        located -> Range<usize> = "if" ":" NEWLINE INDENT located+ DEDENT at:@ | NAME NEWLINE at:@;
    }

    #[test]
    fn blocks_follow_the_indentation_with_any_line_ends() {
        let input = "\n# note\na\nif:\n  b # note\n\n      # note\n  if:\n  \tc(d\ne\n )\nf\nif:\n g";
        for input in [input.to_owned(), input.replace('\n', "\r\n"), format!("\u{feff}{input}\n  ")] {
            assert_eq!(parse_block(&input).unwrap(), "a {b {c}} f {g}");
            let tree = parse_block_tree(&input);
            let leaves = tree.root().descendants().filter(|node| node.is_token());
            assert_eq!((leaves.map(|node| node.text()).collect::<String>(), tree.errors().len()), (input.clone(), 0));
        }
        assert_eq!(parse_block(" \n").unwrap(), "");
    }

    #[test]
    fn a_block_ends_with_its_last_line() {
        assert_eq!(parse_spans("if:\n a\n\n# note\nb").unwrap(), [0..7, 15..16]);
    }

    #[test]
    fn inconsistent_indentation_is_a_located_error() {
        for input in ["if:\n    a\n  b\n", "if:\n\ta\n        b\n", "a\nb\n c\n"] {
            let error = parse_block(input).unwrap_err();
            assert_eq!(error.line(), 3, "{error}");
            assert!(error.to_string().contains("indent"), "{error}");
            assert_eq!(parse_block_recovering(input).errors.len(), 1, "{input:?}");
        }
    }

    #[test]
    fn an_open_block_or_bracket_is_incomplete() {
        for input in ["if:", "if:\n", "a(b\n"] {
            assert!(parse_block(input).unwrap_err().is_incomplete(), "{input:?}");
        }
    }

    #[test]
    fn deep_blocks_are_an_error() {
        let input: String = (0..1500).map(|depth| " ".repeat(depth) + "if:\n").collect();
        on_a_usual_stack(move || assert_eq!(parse_block(&input).unwrap_err().kind(), ErrorKind::TooDeep));
    }
}
