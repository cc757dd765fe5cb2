//! Converts LALRPOP and grmtools grammars, with their actions. Their readers do the translation, and give a draft.

mod advice;
mod priorities;
mod writer;

use super::class::{self, Fit};
use super::{Options, Written};
use ll1gen_base::diagnostic::{Diagnostic, has_errors};
use ll1gen_base::source::Source;
use ll1gen_grammar::ast::Class;
use ll1gen_notations::draft::Draft;
use ll1gen_notations::{grmtools, lalrpop};
use writer::Writer;

pub(super) fn from_lalrpop(
    source: &Source,
    options: &Options<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Written> {
    let read = |purpose, diagnostics: &mut Vec<Diagnostic>| {
        lalrpop::read(&source.text, options.features, purpose, diagnostics)
    };
    check_names(source, &read(lalrpop::Purpose::Analysis, diagnostics)?, diagnostics)?;
    let mut draft = read(lalrpop::Purpose::IdiomaticConversion, &mut Vec::new())?;
    diagnostics.append(&mut draft.obstacles);
    if has_errors(diagnostics) {
        return None;
    }
    let writer = Writer::new(&draft);
    if let Some(fit) = fit(&writer, options.class) {
        return Some(written(source, options, &writer, Some(fit)));
    }
    // A list that is written out can share its start with another rule, where `sep1` would not.
    let draft = read(lalrpop::Purpose::PlainConversion, &mut Vec::new())?;
    let writer = Writer::new(&draft);
    Some(written(source, options, &writer, fit(&writer, options.class)))
}

pub(super) fn from_grmtools(
    source: &Source,
    options: &Options<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Written> {
    check_names(source, &grmtools::read(&source.text, grmtools::Purpose::Analysis, diagnostics)?, diagnostics)?;
    let mut draft = grmtools::read(&source.text, grmtools::Purpose::Conversion(options.lexer), diagnostics)?;
    diagnostics.append(&mut draft.obstacles);
    if has_errors(diagnostics) {
        return None;
    }
    let writer = Writer::new(&draft);
    // A build script can allow conflicts too, so the result expects all that there are.
    let fit =
        fit(&writer, options.class).or_else(|| class::with_conflicts(&writer.text(Fit::default()), options.class));
    Some(written(source, options, &writer, fit))
}

/// Reports what is undefined or defined twice, at its place in the original.
fn check_names(source: &Source, draft: &Draft, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
    let mut found = Vec::new();
    ll1gen_grammar::resolve(source, &draft.to_file(), &mut found);
    diagnostics.extend(found.into_iter().filter(Diagnostic::is_error));
    (!has_errors(diagnostics)).then_some(())
}

/// The class to declare, if there is one with no conflicts.
fn fit(writer: &Writer<'_>, chosen: Option<Class>) -> Option<Fit> {
    let text = writer.text(Fit::default());
    match chosen {
        Some(_) => class::with_conflicts(&text, chosen).filter(|fit| fit.shift_reduce + fit.reduce_reduce == 0),
        None => class::weakest(&text),
    }
}

fn written(source: &Source, options: &Options<'_>, writer: &Writer<'_>, fit: Option<Fit>) -> Written {
    let unfit = Fit { class: options.class.or(Some(Class::Lr1)), ..Fit::default() };
    let steps = advice::steps(source, options, writer.draft, fit.unwrap_or(unfit));
    let mut text = writer.text(fit.unwrap_or(unfit));
    text += "\n// To finish the move, make these changes, and then delete this note.\n//\n";
    text.extend(steps.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n"));
    let advice = format!("{} is converted. To finish the move:\n\n{}", source.name, steps.trim_end());
    Written { text, advice, fits_its_class: fit.is_some() }
}
