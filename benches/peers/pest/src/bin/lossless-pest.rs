support::contender!(peer_pest::pairs, summary: drop);
