//! `grammar!`: the macro's tokens are laid out as text, so that one front end reads both forms.

use ll1gen_base::diagnostic::{Diagnostic, Label};
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_emit::{Origin, span_in};
use proc_macro2::{Delimiter, Group, Literal, Spacing, TokenStream, TokenTree};
use quote::quote_spanned;

/// Where a token starts: its line and column from 1.
pub type Locate = fn(proc_macro2::Span) -> (usize, usize);

/// The items for the grammar in `input`, or its errors. `file` is where the macro is used.
pub fn expand(input: TokenStream, file: &str, locate: Locate) -> TokenStream {
    let mut layout = Layout { text: String::new(), map: Vec::new(), line: 1, column: 1, is_joined: true, locate };
    layout.add_all(input);
    let source = Source::new(file, Notation::Native, &layout.text);
    let mut diagnostics = Vec::new();
    match ll1gen_pipeline::check(ll1gen_pipeline::native, &source, None, &mut diagnostics) {
        Some(checked) => {
            ll1gen_emit::parser(&source, &checked.grammar, &checked.lexer, &checked.plan, Origin::Macro(&layout.map))
                .tokens
        }
        None => diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .map(|error| layout.errors(error, &source))
            .collect(),
    }
}

struct Layout {
    text: String,
    map: Vec<(Span, TokenTree)>,
    /// Where the text ends. It keeps the lines and columns of the user's file where it can, since
    /// fixes quote it.
    line: usize,
    column: usize,
    /// Whether the next token must touch the last.
    is_joined: bool,
    locate: Locate,
}

impl Layout {
    fn add_all(&mut self, input: TokenStream) {
        // The tokens still to come at each level, and the index in the map of the group that holds them.
        let mut open: Vec<(proc_macro2::token_stream::IntoIter, Option<(usize, Group)>)> =
            vec![(input.into_iter(), None)];
        while let Some((trees, _)) = open.last_mut() {
            match trees.next() {
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                    open.push((group.stream().into_iter(), None))
                }
                Some(TokenTree::Group(group)) => {
                    let span = self.add(brackets(&group)[0], group.span_open(), false);
                    self.map.push((span, group.clone().into()));
                    open.push((group.stream().into_iter(), Some((self.map.len() - 1, group))));
                }
                Some(leaf) => {
                    let is_joint = matches!(&leaf, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
                    let span = self.add(&leaf.to_string().replace("\r\n", "\n"), leaf.span(), is_joint);
                    self.map.push((span, leaf));
                }
                None => {
                    if let Some((_, Some((index, group)))) = open.pop() {
                        self.map[index].0.end = self.add(brackets(&group)[1], group.span_close(), false).end;
                    }
                }
            }
        }
    }

    fn add(&mut self, word: &str, span: proc_macro2::Span, is_joint: bool) -> Span {
        let (line, column) = (self.locate)(span);
        if !self.is_joined || self.text.is_empty() {
            if line > self.line {
                self.text.extend(std::iter::repeat_n('\n', line - self.line));
                (self.line, self.column) = (line, 1);
            }
            // A doc comment, or a token from another macro, is not where its span says.
            let gap = if line == self.line && column >= self.column { column - self.column } else { 1 };
            let would_fuse = gap == 0
                && self.text.ends_with(|c: char| c.is_alphanumeric() || c == '"')
                && word.starts_with(|c: char| c.is_alphanumeric() || c == '"');
            self.text.extend(std::iter::repeat_n(' ', gap + usize::from(would_fuse)));
            self.column += gap;
        }
        self.is_joined = is_joint;
        self.text += word;
        self.line += word.matches('\n').count();
        self.column =
            word.rsplit_once('\n').map_or(self.column + word.chars().count(), |(_, last)| last.chars().count() + 1);
        Span::new(self.text.len() - word.len(), self.text.len())
    }

    /// A stable macro can give an error only one place and no notes. So those go in its text, and each
    /// further place is one more error.
    fn errors(&self, diagnostic: &Diagnostic, source: &Source) -> TokenStream {
        let code = diagnostic.code.id();
        let mut first = format!("[{code}] {}", diagnostic.message);
        let label = diagnostic.labels.first().map(|label| &label.text).filter(|text| !text.is_empty());
        let notes = diagnostic
            .notes
            .iter()
            .map(|note| ("note", note))
            .chain(diagnostic.helps.iter().map(|help| ("help", help)));
        for (kind, text) in label.map(|text| (lead_in(text), text)).into_iter().chain(notes) {
            first += &format!("\n{kind}: {}", text.replace('\n', "\n      "));
        }
        for fix in &diagnostic.fixes {
            first += &format!("\n{}", ll1gen_pipeline::render::render_fix(fix, source));
        }
        let others = diagnostic.labels.iter().skip(1).filter(|label| !label.text.is_empty());
        let others = others.map(|Label { span, text }| {
            self.error(*span, &format!("[{code}] {} (continued)\n{}: {text}", diagnostic.message, lead_in(text)))
        });
        [self.error(diagnostic.span(), &first)].into_iter().chain(others).collect()
    }

    /// rustc underlines from the macro's name to its braces.
    fn error(&self, span: Span, message: &str) -> TokenStream {
        let start = span_in(&self.map, span.start);
        let ends_here = self.map.iter().find(|(place, _)| place.end == span.end && place.start >= span.start);
        let end = ends_here.map_or(start, |(_, tree)| tree.span());
        let mut text = Literal::string(message);
        text.set_span(end);
        let mut braces = Group::new(Delimiter::Brace, TokenTree::from(text).into());
        braces.set_span(end);
        quote_spanned!(start=> ::core::compile_error! #braces)
    }
}

/// What to put before a label's text, which rustc will not show beside its place.
fn lead_in(label: &str) -> &'static str {
    if label.split(' ').any(|word| word == "here") { "note" } else { "here" }
}

fn brackets(group: &Group) -> [&'static str; 2] {
    match group.delimiter() {
        Delimiter::Parenthesis => ["(", ")"],
        Delimiter::Bracket => ["[", "]"],
        Delimiter::Brace | Delimiter::None => ["{", "}"],
    }
}
