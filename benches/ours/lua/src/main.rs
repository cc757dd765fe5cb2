support::contender!(|input| example_lua::parse_chunk(input.as_bytes()).ok());
