//! Lays the macro's tokens out as text, so that one front end reads both forms of a grammar.

use ll1gen_base::source::Span;
use proc_macro::{Delimiter, Group, Spacing, TokenStream, TokenTree, token_stream};

/// Added, with a number, to a binding that hygiene may keep apart from another of the same name.
const APART: &str = "__from_macro_";

pub(crate) struct Layout {
    pub text: String,
    /// Each token tree, at any depth, with its place in the text. A group comes before what it holds.
    pub tokens: Vec<(Span, TokenTree)>,
    /// Where the text ends. It keeps the lines and columns of the user's file where it can, since
    /// fixes quote it.
    line: usize,
    column: usize,
    /// Whether the next token must touch the last.
    is_joined: bool,
    /// The names that have been bound, each with whether it was written inside the macro's own call.
    bindings: Vec<(String, bool)>,
}

/// A group that is being laid out.
struct Open {
    rest: std::iter::Peekable<token_stream::IntoIter>,
    /// Its index among the tokens, and its closing bracket. The whole input has none.
    end: Option<(usize, &'static str, proc_macro::Span)>,
    /// Whether it is Rust, and not grammar.
    is_code: bool,
}

impl Layout {
    pub fn of(input: TokenStream) -> Self {
        let mut layout = Layout {
            text: String::new(),
            tokens: Vec::new(),
            line: 1,
            column: 1,
            is_joined: true,
            bindings: Vec::new(),
        };
        let mut open = vec![Open { rest: input.into_iter().peekable(), end: None, is_code: false }];
        while let Some(Open { rest, is_code, .. }) = open.last_mut() {
            match rest.next() {
                Some(TokenTree::Group(group)) if is_name(&group) => {
                    let is_bound = !*is_code && is_binder(rest.peek());
                    group.stream().into_iter().for_each(|name| layout.add_leaf(name, is_bound));
                }
                Some(TokenTree::Group(group)) => {
                    let inner = layout.open(group, *is_code);
                    open.push(inner);
                }
                Some(leaf) => layout.add_leaf(leaf, !*is_code && is_binder(rest.peek())),
                None => open.pop().and_then(|group| group.end).into_iter().for_each(|end| layout.close(end)),
            }
        }
        layout
    }

    fn open(&mut self, mut group: Group, is_code: bool) -> Open {
        // rustc forgets that a macro's argument is one type, and `&dyn A + B` is not `&(dyn A + B)`.
        if group.delimiter() == Delimiter::None && is_sum_of_traits(&group) {
            let span = group.span();
            group = Group::new(Delimiter::Parenthesis, group.stream());
            group.set_span(proc_macro::Span::call_site().located_at(span));
        }
        let rest = group.stream().into_iter().peekable();
        let (opener, closer) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
            Delimiter::None => return Open { rest, end: None, is_code },
        };
        let place = self.add(opener, group.span_open(), false);
        let end = Some((self.tokens.len(), closer, group.span_close()));
        self.tokens.push((place, group.into()));
        Open { rest, end, is_code: is_code || opener == "{" }
    }

    fn close(&mut self, (index, closer, span): (usize, &str, proc_macro::Span)) {
        self.tokens[index].0.end = self.add(closer, span, false).end;
    }

    fn add_leaf(&mut self, leaf: TokenTree, is_bound: bool) {
        let is_joint = matches!(&leaf, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        let mut word = leaf.to_string().replace("\r\n", "\n");
        if word == "$crate" {
            word = "crate".to_owned();
        } else if is_bound && matches!(leaf, TokenTree::Ident(_)) {
            word = self.binding(word, is_inside_the_call(leaf.span()));
        }
        let place = self.add(&word, leaf.span(), is_joint);
        self.tokens.push((place, leaf));
    }

    /// A name that another macro handed in may be spelt like one of the grammar's own. Only rustc can tell
    /// whether they clash, so the generator is shown two names.
    fn binding(&mut self, name: String, is_own: bool) -> String {
        let may_differ = self.bindings.iter().any(|(other, other_is_own)| *other == name && !(is_own && *other_is_own));
        let shown =
            if may_differ && name != "_" { format!("{name}{APART}{}", self.tokens.len()) } else { name.clone() };
        if !self.bindings.contains(&(name.clone(), is_own)) {
            self.bindings.push((name, is_own));
        }
        shown
    }

    pub fn original_name<'a>(&self, shown: &'a str) -> &'a str {
        shown.split_once(APART).map_or(shown, |(name, _)| name)
    }

    fn add(&mut self, word: &str, span: proc_macro::Span, is_joint: bool) -> Span {
        let (line, column) = (span.line(), span.column());
        if !self.is_joined || self.text.is_empty() {
            if line > self.line {
                self.text.extend(std::iter::repeat_n('\n', line - self.line));
                self.line = line;
                self.column = 1;
            }
            // A doc comment, or a token from another macro, is not where its span says.
            let gap = if line == self.line && column >= self.column { column - self.column } else { 1 };
            let is_wordy = |c: char| c.is_alphanumeric() || c == '"' || c == '_';
            let would_fuse = gap == 0 && self.text.ends_with(is_wordy) && word.starts_with(is_wordy);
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

    /// The span of the token at `offset`, or of the last one before it.
    pub fn span_at(&self, offset: u32) -> proc_macro::Span {
        let index = self.tokens.partition_point(|(place, _)| place.start <= offset).saturating_sub(1);
        self.tokens.get(index).map_or(proc_macro::Span::call_site(), |(_, tree)| tree.span())
    }

    /// The outermost trees in `span`.
    pub fn tokens_in(&self, span: Span) -> Vec<TokenTree> {
        let first = self.tokens.partition_point(|(place, _)| place.start < span.start);
        let mut trees = Vec::new();
        let mut end = span.start;
        for (place, tree) in self.tokens[first..].iter().take_while(|(place, _)| place.start < span.end) {
            if place.start >= end {
                trees.push(tree.clone());
                end = place.end;
            }
        }
        trees
    }
}

/// Whether it makes a binding of the name before it.
fn is_binder(next: Option<&TokenTree>) -> bool {
    matches!(next, Some(TokenTree::Punct(mark)) if *mark == '@' || *mark == ':')
}

/// Whether it is a macro's argument, and just an identifier.
fn is_name(group: &Group) -> bool {
    group.delimiter() == Delimiter::None
        && matches!(group.stream().into_iter().collect::<Vec<_>>()[..], [TokenTree::Ident(_)])
}

fn is_sum_of_traits(group: &Group) -> bool {
    let mut trees = group.stream().into_iter();
    trees.next().is_some_and(|first| matches!(&*first.to_string(), "dyn" | "impl"))
        && trees.any(|tree| matches!(tree, TokenTree::Punct(mark) if mark == '+'))
}

fn is_inside_the_call(span: proc_macro::Span) -> bool {
    let call = proc_macro::Span::call_site();
    let place = |span: proc_macro::Span| (span.line(), span.column());
    span.file() == call.file() && (place(call.start())..place(call.end())).contains(&place(span))
}
