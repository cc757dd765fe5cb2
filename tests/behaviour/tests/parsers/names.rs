//! The user's names never clash with those of the generated code.

mod types {
    #![allow(dead_code, non_camel_case_types, non_upper_case_globals)]

    #[derive(Debug, PartialEq)]
    pub struct Result(pub Option, pub Vec, pub Token, pub Error);
    #[derive(Debug, PartialEq)]
    pub struct Option;
    #[derive(Debug, PartialEq)]
    pub struct Vec(pub usize);
    #[derive(Debug, PartialEq)]
    pub struct Token;
    #[derive(Debug, PartialEq)]
    pub struct Error;
    pub struct Some;
    pub struct None;
    pub struct Ok;
    pub struct Err;
    pub struct Box;
    pub struct String;
    pub struct Default;
    pub struct ParseError;
    pub struct Cursor;
    pub struct State;
    pub struct Stop;
    pub mod core {}
    pub mod std {}
    pub mod alloc {}
    pub fn drop() {}
}

mod shadowing {
    use super::types::*;

    on_each_engine! {
        prelude {
            %recover;
            %tree;
            %skip " ";
            %token NUM = r"[0-9]+";
            pub result -> Result = option:option all:(n:NUM ","?)* { Result(option, Vec(all.len()), Token, Error) };
            option -> Option = n:NUM ":" { n.parse::<u8>()?; Option };
        }

        #[test]
        fn types_can_be_named_like_those_of_the_prelude() {
            assert_eq!(parse_result("1: 2, 3").unwrap(), Result(Option, Vec(2), Token, Error));
        }
    }
}

/// Helpers with the names that a generated parser might well give its own.
mod helpers {
    macro_rules! identities {
        ($($name:ident)*) => { $(pub fn $name(n: usize) -> usize { n + 1 })* };
    }
    identities!(advance begin scan next reduce kind_of p input state value);

    #[derive(Debug, PartialEq)]
    pub struct Stacks(pub usize);
    #[derive(Debug, PartialEq)]
    pub struct Value(pub Stacks);
}

on_each_engine! {
    keywords {
        use crate::names::helpers::{Stacks, Value as Renamed, advance, begin, input, kind_of, next, p, reduce, scan, state, value};

        %recover;
        %tree;
        %skip " ";
        %token NAME = r"[a-z]+";
        pub type -> (&str, &str, &str) = input:self parser:gen r#match:fn;
        pub self -> &str = p:NAME;
        gen -> &str = value:crate { value };
        crate -> &str = type:NAME { r#type };
        fn -> &str = v0:NAME m0:@ { &v0[..m0.len()] };
        pub helped -> Renamed = "!" { Renamed(Stacks(advance(begin(scan(next(reduce(kind_of(p(input(state(value(0)))))))))))) };
    }

    #[test]
    fn rules_and_bindings_can_have_any_name() {
        assert_eq!(parse_type("a b c").unwrap(), ("a", "b", "c"));
        assert_eq!(parse_self_tree("a").root().kind(), NodeKind::SelfRule);
    }

    #[test]
    fn imports_can_have_any_name() {
        assert_eq!(parse_helped("!").unwrap().0.0, 10);
    }
}

mod side_by_side {
    use std::collections::BTreeSet;

    ll1gen_macros::grammar! {
        use std::collections::BTreeSet;
        %tree Letter;
        pub letters -> BTreeSet<&str> = all:item* { all.into_iter().collect() };
        item -> &str = "a" | "b";
    }

    ll1gen_macros::grammar! {
        use std::collections::{self, BTreeSet};
        %class slr1;
        %tree Digit;
        pub(crate) digits -> collections::BTreeSet<u8> = all:item* { BTreeSet::from_iter(all) };
        item -> u8 = "0" { 0 } | "1" { 1 };
    }

    #[test]
    fn two_grammars_share_a_module() {
        assert_eq!(parse_letters("bab").unwrap(), BTreeSet::from(["a", "b"]));
        assert_eq!(parse_digits("11").unwrap(), BTreeSet::from([1]));
        assert_eq!(parse_letters_tree("").root().kind(), Letter::Letters);
        assert_eq!(parse_digits_tree("").root().kind(), Digit::Digits);
    }
}

mod constants {
    #![allow(dead_code, non_upper_case_globals, non_camel_case_types)]

    static input: u8 = 1;
    const p: u8 = 2;
    const value: u8 = 3;
    struct start;
    const END: u8 = 4;

    ll1gen_macros::grammar! {
        %recover;
        %tree;
        %token संख्या = r"[0-9]+";
        pub योग -> u8 = अंक:संख्या { अंक.parse::<u8>()? + input + p + value + END };
    }

    #[test]
    fn constants_can_be_named_like_variables_and_names_can_be_in_any_script() {
        assert_eq!(parse_योग("5").unwrap(), 15);
    }
}

pub struct Number(pub usize);

mod in_a_macro {
    macro_rules! parser {
        ($name:ident, $shown:ty, $outer:ident, $action:expr) => {
            ll1gen_macros::grammar! {
                use $crate::names::Number;
                %context shown: &$shown;
                %token WORD = r"[a-z]+";
                pub $name -> $crate::names::Number = word:WORD "," $outer:WORD {
                    Number(10 * word.len() + 2 * $action + shown.to_string().len())
                };
            }
        };
    }
    parser!(pair, dyn ToString + Sync, word, word.len() - 1);

    #[test]
    fn a_grammar_can_come_from_macro_rules() {
        assert_eq!(parse_pair("a,bcd", &7).unwrap().0, 15);
    }
}
