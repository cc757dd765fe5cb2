support::contender!(peer_winnow::parse);
