//! The tokens of a grmtools grammar. It only names them; their texts are in lrlex's file, or in a lexer of the user's.

use super::lrlex::{self, Lexer, Transition};
use super::parser::Grammar;
use crate::draft::{Entry, EntryKind, Matcher, Role, Term, TermKind, Token};
use crate::names::{Distinct, snake_case, token_name};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::Name;
use std::collections::{HashMap, HashSet};

pub(super) struct Tokens<'a> {
    grammar: &'a Grammar,
    /// As grmtools numbers them: in the order in which they first appear.
    all: Vec<&'a Name>,
    ids: HashMap<&'a str, usize>,
    /// Those that `%token` declares.
    declared: HashSet<&'a str>,
    /// Those that a rule has among its symbols.
    used: HashSet<&'a str>,
    /// Those that stand in rules as literals.
    literals: HashSet<String>,
    /// What `.g` calls each of the others, by its name in the draft.
    pub new_names: HashMap<String, String>,
}

impl<'a> Tokens<'a> {
    /// `rules` are those that will be written.
    pub fn new(grammar: &'a Grammar, rules: &[&'a super::parser::Rule]) -> Self {
        let declared: HashSet<&str> = grammar.tokens.iter().map(|name| &*name.text).collect();
        let is_token = |symbol: &&super::parser::Symbol| symbol.is_quoted || declared.contains(&*symbol.name.text);
        let symbols = rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|alternative| &alternative.symbols);
        let used = symbols.filter(is_token).map(|symbol| &*symbol.name.text).collect();
        let mut mentions: Vec<&Name> = grammar.tokens.iter().chain(&grammar.avoid_insert).collect();
        for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
            mentions.extend(
                alternative.symbols.iter().filter(is_token).map(|symbol| &symbol.name).chain(&alternative.prec),
            );
        }
        mentions.sort_by_key(|name| name.span);
        let mut seen = HashSet::new();
        mentions.retain(|name| seen.insert(&*name.text));
        let ids = mentions.iter().map(|name| &*name.text).zip(0..).collect();
        Tokens { grammar, all: mentions, ids, declared, used, literals: HashSet::new(), new_names: HashMap::new() }
    }

    pub fn id(&self, symbol: &super::parser::Symbol) -> Option<usize> {
        let name = &*symbol.name.text;
        self.ids.get(name).copied().filter(|_| symbol.is_quoted || self.declared.contains(name))
    }

    pub fn is_used(&self, name: &str) -> bool {
        self.used.contains(name)
    }

    /// Its name in the draft. Quotes keep it apart from a rule with the same name.
    fn key(&self, name: &str) -> String {
        if self.declared.contains(name) { name.to_owned() } else { format!("{name:?}") }
    }

    pub fn term(&self, name: &Name) -> Term {
        let kind = match self.literals.contains(&name.text) {
            true => TermKind::Literal(name.text.clone()),
            false => TermKind::Name(self.key(&name.text), Vec::new()),
        };
        Term { span: name.span, kind }
    }

    /// Makes sure that `.g` has a name for it.
    pub fn name(&mut self, name: &str, names: &mut Distinct) -> String {
        self.new_names.entry(self.key(name)).or_insert_with(|| names.claim(&token_name(name))).clone()
    }

    fn role(&mut self, name: &str, payload: Option<&str>, names: &mut Distinct) -> Role {
        if self.literals.contains(name) {
            return Role::Literal(name.to_owned());
        }
        let new_name = self.name(name, names);
        let label = self.grammar.labels.get(name).map_or(name, String::as_str);
        Role::Named {
            name: self.key(name),
            label: (label != new_name).then(|| label.to_owned()),
            payload: payload.map(str::to_owned),
        }
    }

    fn comments(&self, name: &str) -> Entry {
        Entry {
            comments: self.grammar.token_comments.get(name).cloned().unwrap_or_default(),
            kind: EntryKind::Comments,
        }
    }

    /// As yacc has them, with no texts.
    pub fn for_analysis(&mut self) -> Vec<Entry> {
        let quoted = self.all.iter().filter(|name| !self.declared.contains(&*name.text));
        self.literals = quoted.map(|name| name.text.clone()).collect();
        let declare = |name: &&Name| {
            let role = Role::Named {
                name: name.text.clone(),
                label: self.grammar.labels.get(&name.text).cloned(),
                payload: None,
            };
            EntryKind::Token(Token { span: name.span, role, matcher: None, rank: 0, transition: None }).into()
        };
        self.all.iter().filter(|name| self.declared.contains(&*name.text)).map(declare).collect()
    }

    /// Patterns over the lexemes of the user's own lexer, and the module of their numbers that lrlex used to write.
    pub fn for_own_lexer(&mut self, names: &mut Distinct) -> (Vec<Entry>, String) {
        let mut entries = Vec::new();
        let mut module = "/// The number of each token, for the lexer.\npub mod token_map {\n".to_owned();
        for (id, token) in self.all.clone().into_iter().enumerate() {
            let constant = format!("T_{}", self.name(&token.text, names));
            module += &format!("    pub const {constant}: super::StorageT = {id};\n");
            entries.push(self.comments(&token.text));
            if self.is_used(&token.text) {
                let role = self.role(&token.text, Some("Lexed"), names);
                let matcher = Some(Matcher::Rust(format!("(token_map::{constant}, lexeme)")));
                entries.push(
                    EntryKind::Token(Token { span: token.span, role, matcher, rank: 0, transition: None }).into(),
                );
            }
        }
        (entries, module + "}")
    }

    pub fn for_lrlex(&mut self, lexer: &Lexer, names: &mut Distinct, obstacles: &mut Vec<Diagnostic>) -> Vec<Entry> {
        let lexed: HashSet<&str> = lexer.rules.iter().filter_map(|rule| rule.token.as_deref()).collect();
        for missing in self.all.iter().filter(|name| self.is_used(&name.text) && !lexed.contains(&*name.text)) {
            let error = Diagnostic::error(Code::NotConverted, format!("the lexer has no rule for `{}`", missing.text));
            obstacles
                .push(error.at(missing.span, "").help(format!("add a line to it: `PATTERN \"{}\"`", missing.text)));
        }
        for rule in &lexer.rules {
            let (Some(name), Matcher::Literal(literal)) = (&rule.token, &rule.matcher) else { continue };
            let has_other_label = self.grammar.labels.get(name).is_some_and(|label| label != name);
            self.literals
                .extend((literal.text == *name && !literal.any_case && !has_other_label).then(|| name.clone()));
        }
        let mut mode_names = Distinct::besides(["main"]);
        let others = lexer.states[1..].iter().map(|state| mode_names.claim(&snake_case(&state.name)));
        let modes: Vec<String> = ["main".to_owned()].into_iter().chain(others).collect();
        let mut entries: Vec<Entry> = self.all.iter().map(|token| self.comments(&token.text)).collect();
        for (state, mode) in modes.iter().enumerate() {
            let inherits = lexer.extends_initial(state);
            let is_active =
                |rule: &lrlex::Rule| lexer.is_active(rule, state) && !(inherits && lexer.is_active(rule, 0));
            entries.extend(
                (state > 0).then(|| EntryKind::Mode(mode.clone() + if inherits { ": main" } else { "" }).into()),
            );
            for (rank, rule) in lexer.rules.iter().enumerate().filter(|(_, rule)| is_active(rule)) {
                let token = self.lexed(rule, rank, rank + 1 == lexer.rules.len(), &modes, names);
                let is_implied = matches!(&token.role, Role::Literal(name) if self.is_used(name)) && modes.len() == 1;
                let kind = if is_implied && token.transition.is_none() {
                    EntryKind::Comments
                } else {
                    EntryKind::Token(token)
                };
                let is_first_copy = state == rule.states.iter().copied().min().unwrap_or(0);
                entries.push(Entry { comments: if is_first_copy { rule.comments.clone() } else { Vec::new() }, kind });
            }
            entries.extend((state > 0).then(|| EntryKind::ModeEnd.into()));
        }
        entries.push(Entry { comments: lexer.closing_comments.clone(), kind: EntryKind::Comments });
        entries
    }

    fn lexed(
        &mut self,
        rule: &lrlex::Rule,
        rank: usize,
        is_last: bool,
        modes: &[String],
        names: &mut Distinct,
    ) -> Token {
        let role = match &rule.token {
            None => Role::Skip,
            // The custom is to end with `. "UNMATCHED"`, so that any text is a token and the parser reports it.
            Some(name) if is_last && !self.is_used(name) && matches!(rule.matcher, Matcher::Pattern(_)) => {
                Role::Invalid
            }
            Some(name) => self.role(name, None, names),
        };
        let transition = rule.transition.map(|(transition, _)| match transition {
            Transition::Push(state) => format!("%push {}", modes[state]),
            Transition::Replace(state) => format!("%switch {}", modes[state]),
            Transition::Pop => "%pop".to_owned(),
        });
        Token { span: Span::default(), role, matcher: Some(rule.matcher.clone()), rank, transition }
    }
}
