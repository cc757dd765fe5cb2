pub(crate) struct Lexer;
pub(crate) fn build(
    _: &crate::source::Source,
    _: &crate::grammar::Grammar,
    _: &mut Vec<crate::diagnostic::Diagnostic>,
) -> Option<Lexer> {
    Some(Lexer)
}
