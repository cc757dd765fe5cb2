//! `%context` and `%error`.

use crate::support::*;
use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct Radix(u32);

on_each_engine! {
    several {
        %recover;
        %tree;
        %context seen: &mut Vec<&'input str>;
        %context count: &Cell<usize>;
        %context radix: Radix;
        %skip " ";
        %token NUM = r"[0-9a-f]+";
        pub numbers -> Vec<u32> = "[" all:sep0<number, ","> "]";
        number -> u32 = n:NUM { seen.push(n); count.set(count.get() + 1); u32::from_str_radix(n, radix.0)? };
    }

    #[test]
    fn each_is_an_argument_after_the_input() {
        let (mut seen, count) = (Vec::new(), Cell::new(0));
        assert_eq!(parse_numbers("[f, 10]", &mut seen, &count, Radix(16)).unwrap(), [15, 16]);
        assert_eq!((seen, count.get()), (vec!["f", "10"], 2));
    }

    #[test]
    fn recovery_runs_each_action_once() {
        for (input, errors) in [("[1, 10, 11]", 0), ("[1, 10 11", 2)] {
            let (mut seen, count) = (Vec::new(), Cell::new(0));
            let parsed = parse_numbers_recovering(input, &mut seen, &count, Radix(2));
            assert_eq!((parsed.value.unwrap(), parsed.errors.len(), count.get()), (vec![1, 2, 3], errors, 3));
        }
    }

    #[test]
    fn a_tree_needs_none() {
        assert!(parse_numbers_tree("[1]").errors().is_empty());
    }
}

pub struct Names<'a>(&'a [String]);

#[derive(Debug, PartialEq)]
pub enum Fault<'input> {
    Unknown(&'input str),
    Number(std::num::ParseIntError),
}

impl From<std::num::ParseIntError> for Fault<'_> {
    fn from(error: std::num::ParseIntError) -> Self {
        Fault::Number(error)
    }
}

on_each_engine! {
    lifetimes {
        %context names: &mut Names<'a>;
        %context input: &'b str;
        %error Fault<'input>;
        %token NUM = r"[0-9]+";
        pub name -> (&'a str, &'b str) = n:NUM {
            (names.0.get(usize::from(n.parse::<u8>()?)).ok_or(Fault::Unknown(n))?, input)
        };
    }

    #[test]
    fn a_value_can_borrow_from_a_context_and_outlive_the_input() {
        let names = ["zero".to_owned()];
        let found = parse_name(&String::from("0"), &mut Names(&names), "mine").unwrap();
        assert_eq!(found, ("zero", "mine"));
    }

    #[test]
    fn the_error_type_is_what_a_question_mark_converts_to() {
        let cause = |input| parse_name(input, &mut Names(&[]), "").unwrap_err().into_cause();
        assert_eq!(cause("1"), Some(Fault::Unknown("1")));
        assert!(matches!(cause("999"), Some(Fault::Number(_))));
        assert_eq!(cause("x"), None);
    }
}

on_each_engine! {
    shadowed {
        %context name: &str;
        %error String;
        %token NAME = r"[a-z]+";
        pub same -> bool = found:NAME { if found == name { true } else { Err(format!("not {name}"))? } };
    }

    #[test]
    fn a_string_can_be_the_error() {
        assert!(parse_same("a", "a").unwrap());
        assert_eq!(message(parse_same("a", "b")), "1:1: not b");
    }
}

pub type Callback<'a> = &'a mut dyn FnMut(&str) -> usize;

pub trait Sink<T> {
    fn put(&mut self, item: T);
}

impl<T> Sink<T> for Vec<T> {
    fn put(&mut self, item: T) {
        self.push(item);
    }
}

on_each_engine! {
    every_kind {
        %recover;
        %tree;
        %prefix;
        %context out: &'e mut Vec<String>;
        %context sink: &mut (dyn Sink<&'input str> + 'e);
        %context call: Callback<'_>;
        %context cell: &'a Cell<&'a str>;
        %context pointer: fn(usize) -> usize;
        %context slice: &'static mut [u8];
        %skip " ";
        %token NAME = r"[a-z]+";
        pub all -> Vec<(Box<dyn Fn() -> usize + 'a>, &'a str, [&str; 1])> = item*;
        item -> (Box<dyn Fn() -> usize + 'a>, &'a str, [&str; 1]) = name:NAME ";" {
            out.push(name.to_owned());
            sink.put(name);
            let length = pointer(call(name)) + slice.len();
            (Box::new(move || length + cell.get().len()), cell.get(), [name])
        };
    }

    #[test]
    fn any_reference_serves_in_every_entry_point() {
        let (mut out, mut sink, cell) = (Vec::new(), Vec::new(), Cell::new("x"));
        let double = |n| 2 * n;
        let strict = parse_all("ab;", &mut out, &mut sink, &mut str::len, &cell, double, &mut []).unwrap();
        let mended = parse_all_recovering("ab", &mut out, &mut sink, &mut str::len, &cell, double, &mut []).value.unwrap();
        let (prefix, _) = parse_all_prefix("ab;!", &mut out, &mut sink, &mut str::len, &cell, double, &mut []).unwrap();
        for items in [strict, mended, prefix] {
            assert_eq!((items[0].0(), items[0].1, items[0].2), (5, "x", ["ab"]));
        }
        assert_eq!((out.len(), sink.len()), (3, 3));
    }
}

on_each_engine! {
    generic {
        %recover;
        %generics<'a, T, S: Sink<T> + ?Sized> where T: std::str::FromStr + Clone, T::Err: std::fmt::Debug;
        %context sink: &'a mut S;
        %skip " ";
        %token WORD = r"[a-z0-9]+";
        %code {
            pub struct Item<T>(pub T);
        }
        pub all -> Vec<Item<T>> = item*;
        item -> Item<T> = word:WORD { let item: T = word.parse().unwrap(); sink.put(item.clone()); Item(item) };
    }

    #[test]
    fn a_parser_can_have_type_parameters() {
        let mut numbers: Vec<u8> = Vec::new();
        assert_eq!(parse_all("1 2", &mut numbers).unwrap()[1].0, 2);
        assert_eq!(parse_all_recovering("a", &mut Vec::<char>::new()).value.unwrap()[0].0, 'a');
        assert_eq!(numbers, [1, 2]);
    }
}

on_each_engine! {
    failing_before_a_slip {
        %recover;
        %context count: &Cell<usize>;
        %skip " ";
        pub all = checked "end";
        checked = "a" "b" { count.set(count.get() + 1); Err("refused")? };
    }

    #[test]
    fn an_error_at_the_lookahead_comes_before_the_failure_of_an_action() {
        let count = Cell::new(0);
        for input in ["a b edn", "a b ? end", "a b"] {
            let strict = parse_all(input, &count).unwrap_err();
            let first = &parse_all_recovering(input, &count).errors[0];
            assert_eq!((first.kind(), first.span()), (strict.kind(), strict.span()), "{input}");
        }
    }
}
