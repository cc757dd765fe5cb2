//! Recovery keeps what it can, and says what it does not.

use crate::support::*;
use ll1gen_runtime::ErrorKind;

on_each_engine! {
    assignments {
        %recover;
        %tree;
        %skip r"\s+";
        %token NAME "a name" = r"[a-z]+";
        %token NUM "a number" = r"[0-9]+";
        %token STRING "a string" = r#""[^"\n]*""#;
        pub file -> Vec<u8> = pair*;
        pair -> u8 = NAME "=" v:value;
        value -> u8
            = n:NUM { n.parse()? }
            | STRING { 0 }
            | "[" all:sep0<value, (";" | ",")> "]" { all.iter().map(|&n| u32::from(n)).sum::<u32>().try_into()? }
            | "do" pair* "end" { 0 }
            | NAME { 0 };
    }

    fn pairs(input: &str) -> Vec<String> {
        let tree = parse_file_tree(input);
        let pairs = tree.root().children().filter(|node| node.kind() == NodeKind::Pair);
        pairs.map(|node| node.text().to_owned()).collect()
    }

    fn errors(input: &str) -> Vec<String> {
        messages(&parse_file_recovering(input).errors)
    }

    #[test]
    fn a_line_is_not_completed_from_the_next() {
        assert_eq!(pairs("a=\nb=2"), ["a=", "b=2"]);
        assert_eq!(pairs("a=1\nb\nc=3"), ["a=1", "c=3"]);
        assert_eq!(pairs("a=[1\nb=2"), ["a=[1", "b=2"]);
    }

    #[test]
    fn all_that_is_dropped_is_reported() {
        let words = ["a", "=", "1", "[", "]", ",", "?!"];
        for input in sequences(&words, 4).iter().map(|middle| format!("x = 0 {} y = 0", middle.join(" "))) {
            let tree = parse_file_tree(&input);
            let said = messages(tree.errors()).concat();
            for dropped in tree.root().descendants().filter(|node| node.kind() == NodeKind::Error) {
                let is_quoted = |word: &str| said.contains(&format!("`{word}`"));
                assert!(said.contains("skipped") || dropped.text().split(' ').all(is_quoted), "{input}: {said}");
            }
        }
    }

    #[test]
    fn each_action_that_fails_is_reported() {
        let parsed = parse_file_recovering("a=256 b=[1, 300, 400] c=[200, 100] d=[1 2] e=999");
        let found: Vec<_> = parsed.errors.iter().map(|error| (error.column(), error.kind())).collect();
        let (action, syntax) = (ErrorKind::Action, ErrorKind::UnexpectedToken);
        assert_eq!(found, [(3, action), (13, action), (18, action), (25, action), (41, syntax), (46, action)]);
        assert_eq!(parsed.value, None);
    }

    #[test]
    fn an_action_that_needs_a_lost_value_does_not_run() {
        assert_eq!(errors("a=[200, 100, 256]").len(), 1);
    }

    #[test]
    fn a_quote_that_is_lost_or_added_is_one_error() {
        for (line, repair) in [
            (r#"b=["x y, "z"]"#, r#"assuming a closing `"` at 2:8"#),
            (r#"b=["x", "y z]"#, r#"assuming a closing `"` at 2:13"#),
            (r#"b=[x: y", "z"]"#, r#"assuming an opening `"` at 2:4"#),
            (r#"b=["x"y!", "z"]"#, r#"taking the `"` at 2:6 as part of its string"#),
            (r#"b"b=["x"]"#, r#"leaving out the `"` at 2:2"#),
            (r#"b"=[1, 2]"#, r#"leaving out the `"` at 2:2"#),
        ] {
            let input = format!("a=1\n{line}\nc=2");
            let errors = errors(&input);
            assert!(errors.len() == 1 && errors[0].ends_with(repair), "{line}: {errors:?}");
            assert_eq!(pairs(&input), ["a=1", line, "c=2"]);
        }
    }

    #[test]
    fn a_line_break_in_a_string_is_one_error() {
        let wanted = "1:4: unclosed string; taking it to go on to the `\"` at 2:3";
        assert_eq!(errors("a=[\"x\ny!\", 1]\nb=2"), [wanted]);
    }

    #[test]
    fn a_damaged_token_is_reported_once() {
        assert_eq!(errors("a \"x\nb=1"), ["1:3: unclosed string; assuming `=`"]);
    }

    #[test]
    fn a_wrong_key_in_place_of_a_bracket_is_one_error() {
        let errors = errors("a=[1, 2, 3}\nb=1");
        assert!(errors.len() == 1 && errors[0].contains("assuming `]` in place of `}`"), "{errors:?}");
    }

    #[test]
    fn the_separator_supplied_is_the_one_in_use() {
        assert_eq!(errors("a=[1 2]"), ["1:6: missing `,` before `2`"]);
        assert_eq!(errors("a=[1; 2 3]"), ["1:9: missing `;` before `3`"]);
        assert_eq!(errors("a=[1,\n2\n3]"), ["3:1: missing `,` before `3`"]);
    }

    #[test]
    fn items_are_kept_where_only_what_parts_them_is_missing() {
        assert_eq!(parse_file_recovering("a=[1 2 3 4]").value.unwrap(), [10]);
        assert_eq!(parse_file_recovering("a 1 b 2 c 3").value.unwrap(), [1, 2, 3]);
    }

    #[test]
    fn a_closer_too_many_gets_no_opener_made_up() {
        assert_eq!(errors("a=do b=1 end end c=2"), ["1:14: unexpected `end`"]);
    }

    #[test]
    fn a_misspelt_opener_is_found_from_its_closer() {
        let errors = errors(&format!("a=od {}end", "b=1 ".repeat(50)));
        assert!(errors.len() == 1 && errors[0].ends_with("did you mean `do` in place of `od` at 1:3?"), "{errors:?}");
    }
}
