//! What the targets check.

use ll1gen_base::diagnostic::{self, Diagnostic};
use ll1gen_base::source::{Notation, Source};
use ll1gen_workbench::interpreter::driver::{Driver, Form};
use ll1gen_workbench::{convert, pipeline};

fn decode(name: &str, bytes: &[u8]) -> (Source, Vec<Diagnostic>) {
    let (source, fault) = Source::decode(name, Notation::of_path(name.as_ref()), bytes);
    (source, Vec::from_iter(fault))
}

fn show(source: &Source, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        assert!(
            source.column(diagnostic.span().start) > 0
                && !ll1gen_pipeline::render::render(diagnostic, source, false).is_empty()
        );
    }
}

/// Reads a grammar in the notation of the file `name`. It gives a grammar or an error.
pub fn read(name: &str, bytes: &[u8]) {
    let (source, mut diagnostics) = decode(name, bytes);
    let read = diagnostics.is_empty().then(|| pipeline::read(&source, &mut diagnostics)).flatten();
    assert_eq!(read.is_none(), diagnostic::has_errors(&diagnostics));
    show(&source, &diagnostics);
}

/// Reads a grammar as it is, and converts it, with the lrlex file `lexer` if there is one. It gives a `.g` or an error.
pub fn convert(name: &str, bytes: &[u8], lexer: Option<&str>) {
    read(name, bytes);
    let lexer = lexer.and_then(|text| {
        let (source, mut diagnostics) = decode("fuzz.l", text.as_bytes());
        let lexer = convert::lrlex::read(&source.text, &mut diagnostics);
        show(&source, &diagnostics);
        lexer
    });
    let (source, mut diagnostics) = decode(name, bytes);
    let options = convert::Options { lexer: lexer.as_ref(), ..convert::Options::default() };
    let converted = diagnostics.is_empty().then(|| convert::convert(&source, &options, &mut diagnostics)).flatten();
    assert_eq!(converted.is_none(), diagnostic::has_errors(&diagnostics));
    show(&source, &diagnostics);
    converted.inspect(|converted| show(&converted.grammar, &converted.errors));
}

/// Checks a `.g` grammar. If it passes, the code for it must be Rust, and its tables must run on `input`.
pub fn build(grammar: &str, input: &str) {
    let (source, mut diagnostics) = decode("fuzz.g", grammar.as_bytes());
    let checked = diagnostics.is_empty().then(|| pipeline::check(&source, None, &mut diagnostics)).flatten();
    assert_eq!(checked.is_none(), diagnostic::has_errors(&diagnostics));
    show(&source, &diagnostics);
    let Some(checked) = checked else { return };
    let output = checked.parts(&source).file("fuzz.g");
    // The user's own Rust is for rustc to judge.
    if !["->", "use", "%context", "%error", "%lexer", "%finish", "%code", "%generics", "{"]
        .iter()
        .any(|mark| grammar.contains(mark))
    {
        syn::parse_file(&output).expect("generated code parses");
    }
    if let Ok(driver) = Driver::new(&source, &checked.grammar, None, 0) {
        let strict = driver
            .parse(input, Form::Text, drop)
            .err()
            .filter(|error| error.kind() != ll1gen_runtime::ErrorKind::TooDeep);
        let mut spans = Vec::new();
        driver.outline(input, Form::Text, |error| spans.push((error.span(), error.render(input))));
        assert!(strict.is_none_or(|strict| strict.span() == spans[0].0));
    }
}
