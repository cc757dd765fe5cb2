//! Typed indices, so that a token's number cannot be used as a state's.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        // Inlined by force because build scripts run unoptimised.
        impl $name {
            #[inline(always)]
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            #[allow(dead_code)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                &self.as_slice()[id.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self.as_mut_slice()[id.0 as usize]
            }
        }
    )*};
}

ids! {
    /// A terminal symbol.
    TokenId;
    /// A rule of the user's, or a helper made for an EBNF form. The user's come first, so the same
    /// number serves in the grammar and in each of its lowerings.
    RuleId;
    /// One alternative of a lowered rule.
    ProductionId;
    /// One place in the grammar where a symbol or an EBNF form is written.
    TermId;
    /// A function made from an action.
    ActionId;
    /// A state of an LR automaton.
    StateId;
}

impl TokenId {
    /// The end of the input, `$end`.
    pub const END: TokenId = TokenId(0);
}
