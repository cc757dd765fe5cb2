support::contender!(peer_pest::parse);
