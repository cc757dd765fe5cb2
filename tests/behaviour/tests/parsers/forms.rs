//! Optionals, repeats, groups, lists and rules with parameters.

use crate::support::*;

on_each_engine! {
    ebnf {
        %skip " ";
        %token NAME = r"[a-z]";
        %token NUM = r"[0-9]";
        pub repeats -> (Option<&str>, Vec<&str>, Vec<u8>) = a:"-"? b:NAME* c:digit+;
        pub groups -> Vec<(&str, Option<u8>)> = (key:(NAME | "_") value:("=" d:digit)? ";")*;
        pub any -> Vec<&str> = "[" items:sep0<NAME, ","> "]";
        pub some -> Vec<&str> = "[" items:sep1<NAME, ("," | ";")> "]";
        pub trailing -> Vec<&str> = "[" items:sep_trailing<NAME, ","> "]";
        pub table -> Vec<Vec<Option<u8>>> = sep1<sep1<digit?, ",">, ";">;
        pub pairs -> ((u8, Vec<&str>), Option<&str>) = pair<pair<digit, NAME*>, "!"?>;
        pub empty -> bool = %empty { true } | "!" { false };
        pair<A, B> -> (A, B) = "<" a:A "," b:B ">";
        digit -> u8 = n:NUM { n.parse()? };
    }

    #[test]
    fn repeats_give_options_and_vectors() {
        assert_eq!(parse_repeats("- a b 1 2").unwrap(), (Some("-"), vec!["a", "b"], vec![1, 2]));
        assert_eq!(parse_repeats("1").unwrap(), (None, vec![], vec![1]));
        assert_eq!(expected(&parse_repeats("a").unwrap_err()), ["NAME", "NUM"]);
    }

    #[test]
    fn a_group_gives_what_it_binds() {
        assert_eq!(parse_groups("a = 1; _;").unwrap(), [("a", Some(1)), ("_", None)]);
    }

    #[test]
    fn separated_lists_accept_just_what_they_should() {
        for inside in sequences(&["a", ","], 5).iter().map(|tokens| tokens.concat()) {
            let is_separated = inside.split(',').all(|item| item == "a");
            let may_trail = inside.split_terminator(',').all(|item| item == "a");
            let (input, items) = (format!("[{inside}]"), vec!["a"; inside.matches('a').count()]);
            assert_eq!(parse_some(&input).ok(), is_separated.then(|| items.clone()), "{input}");
            assert_eq!(parse_any(&input).ok(), (is_separated || inside.is_empty()).then(|| items.clone()), "{input}");
            assert_eq!(parse_trailing(&input).ok(), may_trail.then_some(items), "{input}");
        }
        assert_eq!(parse_some("[a; b, c]").unwrap(), ["a", "b", "c"]);
    }

    #[test]
    fn any_form_can_be_an_argument() {
        assert_eq!(parse_table("1,;").unwrap(), [vec![Some(1), None], vec![None]]);
        assert_eq!(parse_pairs("<<1, a b>, !>").unwrap(), ((1, vec!["a", "b"]), Some("!")));
    }

    #[test]
    fn an_alternative_can_be_empty() {
        assert_eq!([parse_empty(" ").unwrap(), parse_empty("!").unwrap()], [true, false]);
    }
}

on_each_engine! {
    greedy {
        %skip " ";
        pub stat -> String
            = "if" a:stat b:("else" s:stat)? %greedy { format!("if({a}, {})", b.unwrap_or_default()) }
            | "go" { "go".to_owned() };
        pub sums -> Vec<usize> = (n:sum %greedy)*;
        sum -> usize = n:sum "-" "1" { n + 1 } | "-"? "1" { 1 };
        pub runs -> Vec<usize> = run*;
        run -> usize = all:"x"+ %greedy { all.len() } | "," { 0 };
    }

    #[test]
    fn an_else_goes_with_the_nearest_if() {
        assert_eq!(parse_stat("if if go else go").unwrap(), "if(if(go, go), )");
    }

    #[test]
    fn a_left_recursive_rule_grows_for_as_long_as_it_can() {
        assert_eq!(parse_sums("-1 -1 -1 1 -1").unwrap(), [3, 2]);
    }

    #[test]
    fn a_repeat_takes_all_that_it_can() {
        assert_eq!(parse_runs("xxx,xx").unwrap(), [3, 0, 2]);
    }
}

on_each_engine! {
    expected_conflicts {
        %expect 1;
        %expect_rr 1;
        %skip " ";
        pub stat -> String
            = "if" a:stat { format!("if({a})") }
            | "if" a:stat "else" b:stat { format!("if({a}, {b})") }
            | word:(first | second) ";" { word.to_owned() };
        first -> &'static str = "go" { "first" };
        second -> &'static str = "go" { "second" } | "stop" { "stop" };
    }

    #[test]
    fn they_go_to_the_shift_and_to_the_earlier_alternative() {
        assert_eq!(parse_stat("if if go; else stop;").unwrap(), "if(if(first, stop))");
    }
}
