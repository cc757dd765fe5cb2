//! `%prefix`.

use crate::support::*;
use ll1gen_runtime::ErrorKind;

on_each_engine! {
    sums {
        %prefix;
        %skip " ";
        %token NUM = r"[0-9]+";
        %left "+";
        pub sum -> u8 = l:sum "+" r:sum { l + r } | "(" s:sum ")" | n:NUM { n.parse()? };
    }

    #[test]
    fn it_stops_where_the_input_cannot_go_on() {
        for (input, rest) in [("1 + 2", ""), ("1+2) 3", ") 3"), ("(1+2) 4", "4"), ("3 é", "é"), ("3 ", "")] {
            assert_eq!(parse_sum_prefix(input).unwrap(), (3, rest));
        }
    }

    #[test]
    fn it_fails_if_nothing_is_complete_there() {
        assert_eq!(message(parse_sum_prefix("1 + )")), message(parse_sum("1 + )")));
        assert_eq!(parse_sum_prefix("999 }").unwrap_err().kind(), ErrorKind::Action);
        assert_eq!(parse_sum_prefix(&"(".repeat(5000)).unwrap_err().kind(), ErrorKind::TooDeep);
    }
}
