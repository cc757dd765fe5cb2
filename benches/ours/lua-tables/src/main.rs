use support::ast;

#[path = "../../../../examples/lua/src/long_bracket.rs"]
mod long_bracket;

ll1gen_runtime::include_parser!("lua");

support::contender!(|input| parse_chunk(input.as_bytes()).ok());
