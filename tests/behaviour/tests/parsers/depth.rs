//! Deep input is an error and never an abort, and long input is not deep.

use crate::support::*;
use ll1gen_runtime::ErrorKind;

on_each_engine! {
    brackets {
        %right "^";
        %precedence "-";
        pub depth -> usize
            = "(" d:depth ")" { d + 1 } | "-" d:depth { d + 1 } | depth "^" d:depth { d + 1 } | "x" { 0 };
    }

    #[test]
    fn a_thousand_levels_parse_and_more_are_an_error() {
        on_a_usual_stack(|| {
            for (open, close) in [("(", ")"), ("-", ""), ("x^", "")] {
                for depth in [200, 1000] {
                    assert_eq!(parse_depth(&nested(open, "x", close, depth)).unwrap(), depth);
                }
                for depth in [1001, 1_000_000] {
                    let error = parse_depth(&nested(open, "x", close, depth)).unwrap_err();
                    assert_eq!(error.kind(), ErrorKind::TooDeep, "{open} {depth}");
                }
            }
        });
    }

    #[test]
    fn a_million_unclosed_brackets_are_an_error() {
        on_a_usual_stack(|| {
            assert_eq!(message(parse_depth(&"(".repeat(1_000_000))), "1:1002: the input nests too deeply");
        });
    }
}

on_each_engine! {
    limited {
        %max_depth 3;
        %recover;
        %tree;
        pub list = "[" list* "]";
    }

    #[test]
    fn the_limit_can_be_set_and_siblings_do_not_count() {
        assert!(parse_list(&nested("[", &"[[]]".repeat(50), "]", 1)).is_ok());
        assert_eq!(parse_list(&nested("[", "", "]", 4)).unwrap_err().kind(), ErrorKind::TooDeep);
    }

    #[test]
    fn recovery_keeps_the_limit() {
        let parsed = parse_list_recovering(&nested("[", "", "]", 5));
        assert_eq!((parsed.value, parsed.errors[0].kind()), (None, ErrorKind::TooDeep));
    }

    #[test]
    fn a_tree_has_no_limit() {
        on_a_usual_stack(|| {
            let input = nested("[", "", "]", 50_000);
            let tree = parse_list_tree(&input);
            assert!(tree.errors().is_empty());
            assert_eq!(tree.root().descendants().filter(|node| node.kind() == NodeKind::LBracket).count(), 50_000);
        });
    }
}

on_each_engine! {
    lists {
        pub star -> usize = all:"x"* { all.len() };
        pub left -> usize = n:left "x" { n + 1 } | { 0 };
        pub right -> usize = "x" n:right { n + 1 } | { 0 };
        pub mutual -> usize = "x" n:more { n + 1 };
        more -> usize = "," n:mutual | { 0 };
    }

    #[test]
    fn a_million_items_parse_however_the_list_is_written() {
        on_a_usual_stack(|| {
            let items = "x".repeat(1_000_000);
            for parse in [parse_star, parse_left, parse_right] {
                assert_eq!(parse(&items).unwrap(), 1_000_000);
            }
            assert_eq!(parse_mutual(&("x,".repeat(999_999) + "x")).unwrap(), 1_000_000);
        });
    }
}

/// As large as the nodes of a real compiler's tree.
#[derive(Debug)]
pub struct Node {
    children: Vec<Node>,
    _details: [u64; 16],
}

fn node(children: Vec<Node>) -> Node {
    Node { children, _details: [0; 16] }
}

on_each_engine! {
    fifteen_levels {
        pub e0 -> Node = level<e1, ",">;
        e1 -> Node = l:e2 "=" r:e1 { node(vec![l, r]) } | e2;
        e2 -> Node = l:e3 mut rest:("?" r:e3)* { if rest.is_empty() { l } else { rest.insert(0, l); node(rest) } };
        e3 -> Node = level<e4, "||">;
        e4 -> Node = level<e5, "&&">;
        e5 -> Node = level<e6, "|">;
        e6 -> Node = level<e7, "^">;
        e7 -> Node = level<e8, "&">;
        e8 -> Node = l:e8 "==" r:e9 { node(vec![l, r]) } | l:e8 "!=" r:e9 { node(vec![l, r]) } | e9;
        e9 -> Node = l:e9 "<" r:e10 { node(vec![l, r]) } | l:e9 ">" r:e10 { node(vec![l, r]) } | e10;
        e10 -> Node = l:e10 "<<" r:e11 { node(vec![l, r]) } | l:e10 ">>" r:e11 { node(vec![l, r]) } | e11;
        e11 -> Node = l:e11 "+" r:e12 { node(vec![l, r]) } | l:e11 "-" r:e12 { node(vec![l, r]) } | e12;
        e12 -> Node = l:e12 "*" r:e13 { node(vec![l, r]) } | l:e12 "/" r:e13 { node(vec![l, r]) } | e13;
        e13 -> Node = "!" e:e13 { node(vec![e]) } | e14;
        e14 -> Node = "(" e:e0 ")" { node(vec![e]) } | "x" { node(Vec::new()) };
        level<Next, Operator> -> Node = l:level<Next, Operator> Operator r:Next { node(vec![l, r]) } | Next;
    }

    #[test]
    fn two_hundred_parentheses_parse_with_large_values() {
        on_a_usual_stack(|| {
            let tree = parse_e0(&nested("(", "x", ")", 200)).unwrap();
            assert_eq!(std::iter::successors(Some(&tree), |node| node.children.first()).count(), 201);
            assert!(parse_e0(&nested("(x+", "x", ")", 100)).is_ok());
            assert_eq!(parse_e0(&nested("(", "x", ")", 1_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
        });
    }
}

on_each_engine! {
    raised {
        %max_depth 5000;
        pub depth -> usize = "(" d:depth ")" { d + 1 } | { 0 };
    }

    #[test]
    fn the_limit_can_be_raised_on_a_larger_stack() {
        let parse = || [4999, 5001].map(|depth| parse_depth(&nested("(", "", ")", depth)).ok());
        let thread = std::thread::Builder::new().stack_size((2 << 20) + 4000 * (8 << 10));
        assert_eq!(thread.spawn(parse).unwrap().join().unwrap(), [Some(4999), None]);
    }
}

on_each_engine! {
    dangling_else {
        %precedence "i";
        %precedence "e";
        pub stat -> usize = "i" d:stat { d + 1 } | "i" stat "e" d:stat { d + 1 } | "x" { 0 };
    }

    #[test]
    fn a_branch_that_may_have_an_else_nests_and_a_chain_of_them_does_not() {
        on_a_usual_stack(|| {
            assert_eq!(parse_stat(&nested("i", "x", "", 1000)).unwrap(), 1000);
            assert_eq!(message(parse_stat(&nested("i", "x", "", 5000))), "1:1002: the input nests too deeply");
            assert_eq!(parse_stat(&nested("ixe", "x", "", 5000)).unwrap(), 5000);
        });
    }
}

on_each_engine! {
    small_stack {
        %max_stack 200_000;
        %recover;
        pub depth -> [usize; 32] = "(" d:depth ")" { [d[0] + 1; 32] } | { [0; 32] };
    }

    #[test]
    fn the_stack_can_be_limited() {
        let parse = || {
            assert_eq!(parse_depth(&nested("(", "", ")", 50)).unwrap()[0], 50);
            let input = "(".repeat(100_000);
            assert_eq!(parse_depth(&input).unwrap_err().kind(), ErrorKind::TooDeep);
            assert_eq!(parse_depth_recovering(&input).errors[0].kind(), ErrorKind::TooDeep);
        };
        std::thread::Builder::new().stack_size(256 << 10).spawn(parse).unwrap().join().unwrap();
    }
}
