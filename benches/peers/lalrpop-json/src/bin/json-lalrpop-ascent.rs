support::contender!(peer_lalrpop_json::parse_by_ascent);
