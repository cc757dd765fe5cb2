//! The Rust after a grammar's second `%%`.

use crate::draft::{Entry, EntryKind};
use crate::rust::{self, Rust};

const CRATES: [&str; 3] = ["cfgrammar", "lrlex", "lrpar"];

/// Without the `use` items for grmtools that neither it nor the `rest` of the grammar needs any more.
pub(super) fn without_idle_imports(code: &str, rest: &str) -> String {
    let mut rust = Rust::new(code);
    let items: Vec<_> =
        use_items(&rust).into_iter().filter(|item| CRATES.contains(&rust.word(item.start + 1))).collect();
    let mut others = Rust::new(code);
    items.iter().for_each(|item| others.remove(item.clone()));
    let others = others.finish() + " " + rest;
    // A trait is used without being named, through the methods of these.
    let has_values = ["lexer", "lexeme", "DefaultLexeme", "Lexed"].iter().any(|word| rust::mentions(&others, word));
    for item in items {
        let mut names = (item.start + 2..item.end).map(|at| rust.word(at));
        if !has_values
            && !names.any(|name| name == "*" || name.starts_with(char::is_uppercase) && rust::mentions(&others, name))
        {
            rust.remove(item);
        }
    }
    rust.finish().trim().to_owned()
}

/// Whether the code brings in something of grmtools by that name.
pub(super) fn imports_name(code: &str, name: &str) -> bool {
    let rust = Rust::new(code);
    let mut items = use_items(&rust).into_iter().filter(|item| CRATES.contains(&rust.word(item.start + 1)));
    items.any(|item| rust::mentions(rust.slice(item), name))
}

/// The path by which a grammar's `text`, whose `code` this is, knows the type `Span`.
pub(super) fn span_type(text: &str, code: &str) -> &'static str {
    match () {
        _ if imports_name(code, "Span") => "Span",
        _ if text.contains("lrpar::Span") => "lrpar::Span",
        _ => "cfgrammar::Span",
    }
}

/// Whether a `%parse-param` of this type is surely not `Copy`. grmtools clones it for each action, and `.g` lends it.
pub(super) fn is_cloned(ty: &str) -> bool {
    let outermost = ty.split('<').next().and_then(|path| path.rsplit("::").next());
    outermost
        .is_some_and(|name| ["Rc", "Arc", "Box", "Vec", "String", "PathBuf", "HashMap", "BTreeMap"].contains(&name))
}

/// The crates of grmtools that some code names.
pub(super) fn crates_in(code: &str) -> Vec<&'static str> {
    CRATES.into_iter().filter(|name| rust::mentions(code, name)).collect()
}

fn use_items(rust: &Rust<'_>) -> Vec<std::ops::Range<usize>> {
    let starts = rust
        .trees(0..rust.len())
        .filter(|&at| rust.word(at) == "use" && matches!(rust.word_before(at), "" | ";" | "}"));
    starts.filter_map(|at| Some(at..rust.trees(at..rust.len()).find(|&end| rust.word(end) == ";")? + 1)).collect()
}

/// Plain `use` items, if that is all that there is. They go first, and any other code last.
pub(super) fn imports(code: &str) -> Option<Vec<Entry>> {
    let mut rust = Rust::new(code);
    let items = use_items(&rust);
    let entries = items.iter().map(|item| EntryKind::Use(rust.slice(item.clone()).to_owned()).into()).collect();
    items.into_iter().for_each(|item| rust.remove(item));
    rust.finish().trim().is_empty().then_some(entries)
}
