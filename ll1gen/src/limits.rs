//! The sizes past which a grammar is refused. `docs/limits.md` lists them for users.

/// Bytes in a grammar file.
pub(crate) const SOURCE_BYTES: usize = 16 << 20;
/// Groups, repeats and rule arguments inside one another; brackets and operators in a Rust type.
pub(crate) const NESTING: usize = 64;
/// Symbols in one alternative, after `%inline` rules are substituted.
pub(crate) const ALTERNATIVE_LENGTH: usize = 256;
pub(crate) const TOKENS: usize = 20_000;
/// Distinct uses of rules with parameters.
pub(crate) const INSTANCES: usize = 5_000;
/// Symbols in the whole grammar, after parameters and `%inline` rules are substituted.
pub(crate) const SYMBOLS: usize = 1_000_000;
/// Sequences that one alternative may expand to.
pub(crate) const EXPANSIONS: usize = 4_096;
/// Reductions that it takes a rule to match nothing.
pub(crate) const EMPTY_TREE: usize = 10_000;
/// Bytes that `%fragment`s add to patterns.
pub(crate) const FRAGMENT_BYTES: usize = 1 << 20;
pub(crate) const NFA_STATES: usize = 200_000;
pub(crate) const DFA_STATES: usize = 20_000;
/// NFA states visited and table cells filled while building the lexer.
pub(crate) const DFA_STEPS: usize = 20_000_000;
pub(crate) const LR_STATES: usize = 200_000;
/// Items and transitions handled while building an LR automaton.
pub(crate) const LR_STEPS: usize = 50_000_000;
/// Bits in all the token sets of one analysis.
pub(crate) const SET_BITS: u64 = 1 << 33;

/// Steps in the search for one conflict's example, and for all of them. Past these, a conflict that
/// is an ambiguity may be shown by two inputs and not by one.
pub(crate) const CONFLICT_STEPS: usize = 40_000;
pub(crate) const SEARCH_STEPS: usize = 400_000;
/// Bytes and transitions of all the changed grammars that are checked in the search for fixes.
pub(crate) const FIX_STEPS: usize = 3_000_000;
/// Causes of conflicts that are explained in one run. The rest are counted.
pub(crate) const CONFLICT_MESSAGES: usize = 100;

/// How deep a parser's input may nest, unless `%max_depth` says otherwise.
pub(crate) const DEFAULT_MAX_DEPTH: u32 = 1_000;
/// How much of its thread's stack recursive descent may use, which leaves room in Rust's default of 2 MiB.
pub(crate) const STACK_BYTES: u64 = 1536 << 10;
/// What that grows by for each level of `%max_depth` beyond the default.
pub(crate) const STACK_BYTES_PER_EXTRA_LEVEL: u64 = 8 << 10;
