//! A grammar as text.

use crate::{Alternative, Grammar, Item, Symbol, Term};

impl Grammar {
    /// As a `.g` with no actions. The rules are `r0`, `r1` and so on.
    pub fn text(&self) -> String {
        self.write("", false, &|_, _, _| String::new())
    }

    /// As a `.g` whose rules have the type `value`. The item at place `n` is bound to `xn`, and `action` is given the
    /// numbers of a rule and of an alternative in it.
    pub fn text_with_actions(&self, value: &str, action: &dyn Fn(usize, usize, &Alternative) -> String) -> String {
        self.write(&format!(" -> {value}"), true, action)
    }

    /// In textbook notation, with spaces between all symbols and without precedence.
    pub fn textbook(&self) -> String {
        let mut text = String::new();
        for (rule, alternatives) in self.plain().rules.iter().enumerate() {
            let alternatives: Vec<String> = alternatives.iter().map(|symbols| self.letters(symbols)).collect();
            text += &format!("{} -> {}\n", self.letter(Symbol::Rule(rule)), alternatives.join(" | "));
        }
        text
    }

    /// As a `.y`, with the names of [`Grammar::letter`].
    pub fn yacc(&self) -> String {
        let mut text = format!("%token {}\n", self.tokens.join(" "));
        for level in &self.levels {
            let tokens: Vec<&str> = level.tokens.iter().map(|&token| self.tokens[token]).collect();
            text += &format!("%{} {}\n", level.directive, tokens.join(" "));
        }
        text += "%%\n";
        for (rule, alternatives) in self.plain().rules.iter().enumerate() {
            for (number, symbols) in alternatives.iter().enumerate() {
                let prec = self.rules.get(rule).and_then(|rule| rule.alternatives[number].prec);
                let prec = prec.map_or(String::new(), |token| format!(" %prec {}", self.tokens[token]));
                text += &format!("{}: {}{prec};\n", self.letter(Symbol::Rule(rule)), self.letters(symbols));
            }
        }
        text
    }

    /// A symbol's name in textbook notation, where the rules are `S`, `A`, `B`, `C`, then `R4` and so on.
    pub fn letter(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.tokens[token].to_owned(),
            Symbol::Rule(rule @ 0..4) => ["S", "A", "B", "C"][rule].to_owned(),
            Symbol::Rule(rule) => format!("R{rule}"),
        }
    }

    fn letters(&self, symbols: &[Symbol]) -> String {
        symbols.iter().map(|&symbol| self.letter(symbol)).collect::<Vec<_>>().join(" ")
    }

    fn write(&self, arrow: &str, binds: bool, action: &dyn Fn(usize, usize, &Alternative) -> String) -> String {
        let mut text = String::new();
        for level in &self.levels {
            let tokens: Vec<String> = level.tokens.iter().map(|&token| self.quoted(token)).collect();
            text += &format!("%{} {};\n", level.directive, tokens.join(" "));
        }
        for (index, rule) in self.rules.iter().enumerate() {
            let mut alternatives = Vec::new();
            for (number, alternative) in rule.alternatives.iter().enumerate() {
                let symbols = self.sequence(&alternative.items, binds);
                let prec = alternative.prec.map_or(String::new(), |token| format!(" %prec {}", self.quoted(token)));
                alternatives.push(format!("{symbols}{prec}{}", action(index, number, alternative)));
            }
            let modifier = match index {
                0 => "pub ",
                _ if rule.inline => "%inline ",
                _ => "",
            };
            text += &format!("{modifier}r{index}{arrow}\n  = {};\n", alternatives.join("\n  | "));
        }
        text
    }

    fn quoted(&self, token: usize) -> String {
        format!("{:?}", self.tokens[token])
    }

    fn sequence(&self, items: &[Item], binds: bool) -> String {
        let item = |(at, item): (usize, &Item)| {
            let term = self.term(&item.term, binds);
            if binds && item.bound { format!("x{at}:{term}") } else { term }
        };
        items.iter().enumerate().map(item).collect::<Vec<_>>().join(" ")
    }

    fn term(&self, term: &Term, binds: bool) -> String {
        let inner = |term: &Term| self.term(term, binds);
        match term {
            Term::Token(token) => self.quoted(*token),
            Term::Rule(rule) => format!("r{rule}"),
            Term::Group(alternatives) => {
                let alternatives: Vec<String> = alternatives.iter().map(|items| self.sequence(items, binds)).collect();
                format!("({})", alternatives.join(" | "))
            }
            Term::Optional(term) => format!("{}?", inner(term)),
            Term::Greedy(term) => format!("{} %greedy", inner(term)),
            Term::List { element, separator: None, may_be_empty, .. } => {
                format!("{}{}", inner(element), if *may_be_empty { '*' } else { '+' })
            }
            Term::List { element, separator: Some(separator), may_be_empty, may_trail } => {
                let name = match (may_trail, may_be_empty) {
                    (true, _) => "sep_trailing",
                    (false, true) => "sep0",
                    (false, false) => "sep1",
                };
                format!("{name}<{}, {}>", inner(element), inner(separator))
            }
        }
    }
}
