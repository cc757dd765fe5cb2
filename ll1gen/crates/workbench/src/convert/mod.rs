//! Grammars in other notations, written as `.g` text.
