use serde::de::IgnoredAny;

support::contender!(|input| serde_json::from_str::<IgnoredAny>(input).ok(), summary: drop);
