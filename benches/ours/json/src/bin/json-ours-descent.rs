support::contender!(|input| example_json::parse_value(input).ok());
