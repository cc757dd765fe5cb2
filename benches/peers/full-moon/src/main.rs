support::contender!(|input| full_moon::parse(input).ok(), summary: drop);
