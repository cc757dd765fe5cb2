support::contender!(peer_lalrpop_lua::parse);
