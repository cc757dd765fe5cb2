use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use ll1gen_runtime::ParseError;
use std::{fmt::Display, io};

pub fn write(error: &ParseError<impl Display>, file: &str, source: &str, out: impl io::Write) -> io::Result<()> {
    Report::build(ReportKind::Error, (file, error.span()))
        // Spans count bytes, and ariadne would take them for characters.
        .with_config(Config::new().with_index_type(IndexType::Byte))
        .with_message(error.message())
        .with_labels(error.opener().map(|span| Label::new((file, span)).with_message("opened here")))
        .with_label(Label::new((file, error.span())).with_message("here"))
        .finish()
        .write((file, Source::from(source)), out)
}
