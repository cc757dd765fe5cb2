//! The sizes past which a grammar is refused. `docs/limits.md` lists them for users.

/// Bytes in a grammar file.
pub const SOURCE_BYTES: usize = 16 << 20;
/// Groups, repeats and rule arguments inside one another; brackets and operators in a Rust type.
pub const NESTING: usize = 64;
/// Symbols in one alternative, after `%inline` rules are substituted.
pub const ALTERNATIVE_LENGTH: usize = 256;
pub const TOKENS: usize = 20_000;
/// Distinct uses of rules with parameters.
pub const INSTANCES: usize = 5_000;
/// Symbols in the whole grammar, after parameters and `%inline` rules are substituted.
pub const SYMBOLS: usize = 1_000_000;
/// Sequences that one alternative may expand to.
pub const EXPANSIONS: usize = 4_096;
/// Reductions that it takes a rule to match nothing.
pub const EMPTY_TREE: usize = 10_000;
/// Bytes that `%fragment`s add to patterns.
pub const FRAGMENT_BYTES: usize = 1 << 20;
pub const NFA_STATES: usize = 200_000;
pub const DFA_STATES: usize = 20_000;
/// NFA states visited and table cells filled while building the lexer.
pub const DFA_STEPS: usize = 20_000_000;
pub const LR_STATES: usize = 200_000;
/// Items and transitions handled while building an LR automaton.
pub const LR_STEPS: usize = 50_000_000;
/// Bits in all the token sets of one analysis.
pub const SET_BITS: u64 = 1 << 33;

/// Steps in the search for one conflict's example, and for all of them. Past these, a conflict that
/// is an ambiguity may be shown by two inputs and not by one.
pub const CONFLICT_STEPS: usize = 40_000;
pub const SEARCH_STEPS: usize = 400_000;
/// Bytes and transitions of all the changed grammars that are checked in the search for fixes.
pub const FIX_STEPS: usize = 3_000_000;
/// Causes of conflicts that are explained in one run. The rest are counted.
pub const CONFLICT_MESSAGES: usize = 100;
/// Other diagnostics with one code that are shown. The rest are counted.
pub const MESSAGES_OF_A_KIND: usize = 100;

/// How deep a parser's input may nest, unless `%max_depth` says otherwise.
pub const DEFAULT_MAX_DEPTH: u32 = 1_000;
/// What the stack that recursive descent may use grows by for each level of `%max_depth` beyond the default.
pub const STACK_BYTES_PER_EXTRA_LEVEL: u64 = 8 << 10;
