ours_toml::contender!(ours_toml);
