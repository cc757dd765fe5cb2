//! `%tree`.

use crate::support::*;

on_each_engine! {
    calls {
        %tree;
        %skip r"\s+";
        %skip "/*" .. "*/";
        %token NAME = r"[a-z]+";
        %left "<=";
        pub call -> u8 = NAME "(" sep0<argument, ","> ")" { panic!("a tree runs no actions") };
        argument = argument compare argument | NAME | "if" call;
        %inline compare = "<=";
    }

    /// Each rule is its kind and its children, and each token its text.
    fn shape(node: ll1gen_runtime::Node<'_, '_, NodeKind>) -> String {
        match node.kind() {
            NodeKind::Skipped => "_".to_owned(),
            kind if node.is_missing() => format!("<{kind:?}>"),
            NodeKind::Error => format!("!{}!", node.text()),
            _ if node.is_token() => node.text().to_owned(),
            kind => format!("{kind:?}[{}]", node.children().map(shape).collect::<String>()),
        }
    }

    #[test]
    fn nodes_are_the_rules_as_written_with_skipped_text_outside_them() {
        assert_eq!(
            shape(parse_call_tree(" f( a <= b<=c /* d */, if g() ) ").root()),
            "Call[_f(_Argument[Argument[Argument[a]_<=_Argument[b]]<=Argument[c]]__,_Argument[if_Call[g()]]_)_]"
        );
    }

    #[test]
    fn recovery_leaves_missing_tokens_and_error_nodes() {
        let tree = parse_call_tree("f(a ?, b");
        assert_eq!(shape(tree.root()), "Call[f(Argument[a]_!?!,_Argument[b]<RParen>]");
        assert_eq!(tree.errors().len(), 2);
    }

    #[test]
    fn nodes_know_their_relatives() {
        let tree = parse_call_tree("f(a<=b)");
        let operator = tree.root().descendants().find(|node| node.kind() == NodeKind::LtEq).unwrap();
        assert_eq!((operator.span(), operator.parent().unwrap().text()), (3..5, "a<=b"));
        assert_eq!(operator.next_sibling().unwrap().text(), "b");
        assert!(operator.next_sibling().unwrap().next_sibling().is_none() && tree.root().parent().is_none());
    }

    #[test]
    fn a_tree_prints_as_an_outline() {
        assert_eq!(parse_call_tree("f(a)").to_string().lines().count(), 6);
    }

    #[test]
    fn every_byte_of_any_input_is_kept() {
        let words = ["f", "(", ")", " ", "/*", "é", "\u{feff}"];
        for input in sequences(&words, 3).iter().map(|tokens| tokens.concat()) {
            let tree = parse_call_tree(&input);
            let leaves = tree.root().descendants().filter(|node| node.is_token());
            assert_eq!(leaves.map(|node| node.text()).collect::<String>(), input);
            assert_eq!(tree.root().span(), 0..input.len());
        }
    }
}

on_each_engine! {
    left_recursion {
        %tree;
        %skip "#";
        pub list = list "x" | "x";
    }

    #[test]
    fn many_comments_before_many_items_take_linear_time() {
        let input = "#".repeat(200_000) + &"x".repeat(200_000);
        let tree = parse_list_tree(&input);
        assert_eq!(tree.root().children().count(), 200_002);
        assert!(tree.root().children().all(|child| child.parent() == Some(tree.root())));
    }
}
