//! `%fragment`: named parts of patterns, put in where `(?&NAME)` stands.

use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::ordered::Map;
use ll1gen_base::{limits, spelling};
use ll1gen_grammar::ast::Name;

/// Those declared so far, each with its own uses of others already put in.
#[derive(Default)]
pub(crate) struct Fragments {
    patterns: Map<String, Name>,
    /// How many bytes substitution has added to the grammar.
    added: usize,
}

impl Fragments {
    pub fn define(&mut self, name: Name, pattern: &str) -> Fallible<()> {
        // A fragment means the same wherever it is used, and a comment at its end must not take the `)`.
        let text = format!("(?-imsx:{pattern}{})", if pattern.starts_with("(?x)") { "\n" } else { "" });
        match self.patterns.insert(name.text.clone(), Name { text, span: name.span }) {
            None => Ok(()),
            Some(first) => Diagnostic::error(Code::Duplicate, format!("the fragment `{}` is defined twice", name.text))
                .at(name.span, "defined again here")
                .at(first.span, "first defined here")
                .into(),
        }
    }

    pub fn substitute(&mut self, pattern: Name) -> Fallible<Name> {
        let (mut text, mut rest, mut in_class) = (String::new(), pattern.text.as_str(), false);
        while let Some(first) = rest.chars().next() {
            if let Some((name, after)) =
                rest.strip_prefix("(?&").filter(|_| !in_class).and_then(|rest| rest.split_once(')'))
            {
                let fragment = self.patterns.get(name).ok_or_else(|| self.undefined(name, &pattern))?;
                self.added += fragment.text.len();
                if self.added > limits::FRAGMENT_BYTES {
                    let message = format!("fragments expand to more than {} MiB", limits::FRAGMENT_BYTES >> 20);
                    return Diagnostic::error(Code::Limit, message)
                        .at(pattern.span, "the limit is reached here")
                        .into();
                }
                (text, rest) = (text + &fragment.text, after);
                continue;
            }
            in_class = first == '[' || in_class && first != ']';
            let length = rest.chars().take(1 + usize::from(first == '\\')).map(char::len_utf8).sum();
            (text, rest) = (text + &rest[..length], &rest[length..]);
        }
        Ok(Name { text, span: pattern.span })
    }

    fn undefined(&self, name: &str, pattern: &Name) -> Box<Diagnostic> {
        let help = match spelling::nearest(name, self.patterns.keys().map(String::as_str)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "declare it before this pattern: `%fragment NAME = r\"…\";`".to_owned(),
        };
        let message = format!("no fragment is named `{}`", name.escape_debug());
        Box::new(Diagnostic::error(Code::UndefinedName, message).at(pattern.span, "").help(help))
    }
}
