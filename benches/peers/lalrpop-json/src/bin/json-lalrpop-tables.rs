support::contender!(peer_lalrpop_json::parse_with_tables);
