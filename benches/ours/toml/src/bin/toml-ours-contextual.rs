ours_toml::contender!(example_toml);
