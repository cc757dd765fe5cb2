//! The notations in which a grammar can be written.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `.g` files and `grammar!`.
    Native,
    Bnf,
    Ebnf,
    /// Bison's dialect, and that of grmtools.
    Yacc,
    Lalrpop,
}

impl Notation {
    pub const ALL: &[Notation] = &[Notation::Native, Notation::Bnf, Notation::Ebnf, Notation::Yacc, Notation::Lalrpop];

    /// What `--notation` calls it, and then any other spellings.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Notation::Native => &["g"],
            Notation::Bnf => &["bnf"],
            Notation::Ebnf => &["ebnf"],
            Notation::Yacc => &["y", "yacc", "grmtools"],
            Notation::Lalrpop => &["lalrpop"],
        }
    }

    pub fn of_path(path: &std::path::Path) -> Self {
        let extension = path.extension().map(|text| text.to_string_lossy().to_lowercase());
        match extension.as_deref() {
            Some("bnf") => Notation::Bnf,
            Some("ebnf") => Notation::Ebnf,
            Some("lalrpop") => Notation::Lalrpop,
            Some("y" | "yy" | "ypp" | "yacc") => Notation::Yacc,
            _ => Notation::Native,
        }
    }
}
