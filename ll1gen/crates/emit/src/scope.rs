//! Keeps the user's names and those of generated code out of one another's way.

use crate::text::{GAP, wrapped};
use crate::user::Rust;
use ll1gen_base::ordered::Set;

/// What generated code names without a path.
const IMPORTED: [&str; 6] = ["Err", "None", "Ok", "Parsed", "Some", "Stop"];

/// The names of its variables. Some are followed by a number.
const VARIABLES: &str = "allowed at below best byte bytes cause end entry error first floor follow found frame frames \
    inner input keyword layout length lexing line_end list look next operands p pending production pushed recovered request \
    room rule stacks start state steering step token token_end tokens top value";
const NUMBERED: [char; 4] = ['c', 'm', 's', 'v'];

/// `code`, after the imports that it needs.
pub(crate) fn with_imports(rust: &Rust<'_>, mut code: String) -> String {
    let words = words_in(&code);
    let mut imports: Vec<String> = Vec::new();
    let mut clashing = Vec::new();
    for name in IMPORTED.into_iter().filter(|name| words.contains(name)) {
        if rust.words.contains(&name) { clashing.push(name) } else { imports.push(name.to_owned()) }
    }
    let is_variable = |word: &&&str| {
        let is_numbered = word.strip_prefix(NUMBERED).is_some_and(|number| number.parse::<u32>().is_ok());
        is_numbered || VARIABLES.split(' ').any(|name| name == **word)
    };
    let variables: Vec<String> = words.iter().filter(is_variable).map(|name| format!("variable as {name}")).collect();
    for name in clashing {
        code = qualified(&code, name);
    }
    format!(
        "use __rt::{{{}}};\n// So that no constant or static of yours takes the place of a variable.\n\
         use __rt::{{\n{}\n}};\n{GAP}{code}",
        imports.join(", "),
        wrapped(&variables, ", "),
    )
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The short words in `code` that are not in a path, each once. This runs unoptimised on all that is generated.
fn words_in(code: &str) -> Set<&str> {
    const LONGEST: usize = 10;
    let bytes = code.as_bytes();
    let mut words = Set::new();
    // Most words have been met before, and this finds them quickly.
    let mut recent = [""; 256];
    let mut at = 0;
    while at < bytes.len() {
        let (start, mut hash) = (at, 0u8);
        while at < bytes.len() && matches!(bytes[at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') {
            hash = hash.rotate_left(3) ^ bytes[at];
            at += 1;
        }
        if at > start && at - start <= LONGEST && bytes[start] > b'9' && (start == 0 || bytes[start - 1] != b':') {
            let word = &code[start..at];
            if recent[hash as usize] != word {
                recent[hash as usize] = word;
                words.insert(word);
            }
        }
        at += 1;
    }
    words
}

/// With a path before each `name` that has none.
fn qualified(code: &str, name: &str) -> String {
    let bytes = code.as_bytes();
    let mut result = String::new();
    let mut done = 0;
    for (at, _) in code.match_indices(name) {
        let is_inside = at > 0 && (is_word_byte(bytes[at - 1]) || bytes[at - 1] == b':')
            || bytes.get(at + name.len()).is_some_and(|&byte| is_word_byte(byte));
        result += &code[done..at];
        result += if is_inside { "" } else { "__rt::" };
        done = at;
    }
    result + &code[done..]
}
