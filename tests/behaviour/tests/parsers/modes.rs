//! Tokens that depend on where they stand: lexer modes and soft keywords.

use crate::support::*;

on_each_engine! {
    interpolation {
        %recover;
        %tree;
        %skip " ";
        %token NAME "a name" = r"[a-z]+";
        %token OPEN "a string" = "\"" %push string;
        %token "{" %push main;
        %token "}" %pop;
        %token "<<" %switch rest;
        %mode string {
            %token TEXT "text" = r#"[^"$]+"#;
            %token "${" %push main;
            %token CLOSE = "\"" %pop;
        }
        %mode rest {
            %token LINE = r"[^>]+";
            %token ">" %switch main;
        }

        pub expr -> String
            = n:NAME { n.to_uppercase() }
            | "{" all:expr* "}" { all.join("+") }
            | OPEN parts:part* CLOSE { parts.concat() }
            | "<<" line:LINE ">" { line.to_owned() };
        part -> String = t:TEXT { t.to_owned() } | "${" e:expr "}";
        pub unbalanced -> Vec<&str> = ("}" n:NAME)*;
    }

    #[test]
    fn modes_nest_and_each_has_its_own_skips() {
        assert_eq!(parse_expr(r#" "a ${ { b " c}${d}" } } e" "#).unwrap(), "a B+ c}D e");
    }

    #[test]
    fn switching_keeps_the_modes_beneath() {
        assert_eq!(parse_expr(r#""a${ << "} > }b""#).unwrap(), "a \"} b");
    }

    #[test]
    fn popping_the_last_mode_stays_in_main() {
        assert_eq!(parse_unbalanced("} a } b").unwrap(), ["a", "b"]);
    }

    #[test]
    fn modes_nest_deeply() {
        assert_eq!(parse_expr(&nested("\"${", "a", "}\"", 200)).unwrap(), "A");
    }

    #[test]
    fn errors_are_found_in_the_right_mode() {
        assert_eq!(message(parse_expr("\"a $b\"")), "1:4: expected text, `${` or `\"`, found `$`");
        assert!(parse_expr("\"a ${ b").unwrap_err().is_incomplete());
    }

    #[test]
    fn recovery_and_trees_follow_the_modes() {
        let parsed = parse_expr_recovering("\"a ${ b ? } c");
        assert_eq!((parsed.value.as_deref(), parsed.errors.len()), (Some("a B c"), 2));
        for input in ["\"a ${ b } c\"", "\"a ${ b ? } c"] {
            let tree = parse_expr_tree(input);
            let texts = tree.root().descendants().filter(|node| node.kind() == NodeKind::Text);
            assert_eq!(texts.map(|node| node.text()).collect::<Vec<_>>(), ["a ", " c"]);
        }
    }
}

on_each_engine! {
    soft_keywords {
        %recover;
        %skip " ";
        %token NAME "a name" = r"[a-z]+";
        %soft "from" "as";
        pub imports -> Vec<(&str, &str, Option<&str>)> = import*;
        import -> (&str, &str, Option<&str>) = "import" a:NAME "from" b:NAME c:("as" n:NAME)? ";";
        pub either -> bool = "from" NAME { true } | NAME { false };
    }

    #[test]
    fn a_soft_keyword_is_a_name_where_the_keyword_cannot_stand() {
        let imports = parse_imports("import from from from; import as from as as from;").unwrap();
        assert_eq!(imports, [("from", "from", None), ("as", "as", Some("from"))]);
    }

    #[test]
    fn the_keyword_wins_where_both_could_stand() {
        assert_eq!([parse_either("from from").unwrap(), parse_either("as").unwrap()], [true, false]);
        assert_eq!(message(parse_either("from")), "1:5: expected a name, found end of input");
    }

    #[test]
    fn errors_and_recovery_know_soft_keywords() {
        assert_eq!(message(parse_imports("import from as")), "1:13: expected `from`, found `as`");
        let parsed = parse_imports_recovering("import a from b import as from from;");
        assert_eq!(parsed.value.unwrap(), [("a", "b", None), ("as", "from", None)]);
    }

    #[test]
    fn many_soft_keywords_take_linear_time() {
        assert_eq!(parse_imports(&"import as from as;".repeat(20_000)).unwrap().len(), 20_000);
    }
}

on_each_engine! {
    soft_keywords_in_a_list {
        %skip " ";
        %token NAME = r"[a-z]+";
        %soft "let";
        pub program = "let" names;
        names = NAME names | ;
    }

    #[test]
    fn right_recursion_is_not_unwound_for_each() {
        assert!(parse_program(&"let ".repeat(50_000)).is_ok());
    }
}
