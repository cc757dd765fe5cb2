//! Rules whose whole body is a comment that describes one character, as Go's first rules are.

/// What such comments say, and the class for it. The first that fits is taken.
const CLASSES: [(&str, &str); 5] = [
    ("except newline", r"[^\n]"),
    ("\"number, decimal digit\"", r"\p{Nd}"),
    ("\"letter\"", r"\p{L}"),
    ("any unicode character */", r"[\s\S]"),
    ("any character */", r"[\s\S]"),
];

pub(super) fn says_empty(comment: &str) -> bool {
    ["empty", "nothing", "epsilon", "ε"].iter().any(|word| comment.to_lowercase().contains(word))
}

/// The pattern of the character that a comment describes, if it leaves no doubt.
pub(super) fn pattern(comment: &str) -> Option<String> {
    let words = comment.to_lowercase();
    let words = words.replace("*)", "*/");
    let exceptions = words.matches("except").count() + words.matches(" and ").count() + words.matches(" or ").count();
    if let [_, number] = words.split("u+").collect::<Vec<_>>()[..] {
        let digits = number.split(|c: char| !c.is_ascii_hexdigit()).next()?;
        return (exceptions == 0).then(|| format!(r"\x{{{digits}}}"));
    }
    let (phrase, class) = CLASSES.iter().find(|(phrase, _)| words.contains(phrase))?;
    let is_about_one = words.contains("code point") || words.contains("character");
    (is_about_one && exceptions == phrase.matches("except").count()).then(|| (*class).to_owned())
}
