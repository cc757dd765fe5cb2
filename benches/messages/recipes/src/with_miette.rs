use ll1gen_runtime::ParseError;
use miette::{LabeledSpan, MietteDiagnostic, NamedSource, Report};
use std::fmt::Display;

pub fn report(error: &ParseError<impl Display>, file: &str, source: &str) -> Report {
    // miette draws no label at the very end of the source.
    let last = source.char_indices().next_back().map_or(0, |(at, _)| at);
    let span = error.span().start.min(last)..error.span().end;
    let fault = LabeledSpan::new_primary_with_span(Some("here".into()), span);
    let opener = error.opener().map(|span| LabeledSpan::at(span, "opened here"));
    let diagnostic = MietteDiagnostic::new(error.message().to_string()).with_label(fault).and_labels(opener);
    Report::new(diagnostic).with_source_code(NamedSource::new(file, source.to_owned()))
}
