//! A parser for Lua 5.4. The grammar is `lua.g`.
//!
//! ```
//! let chunk = example_lua::parse_chunk(b"local x = 1 print(x)")?;
//! assert_eq!(chunk.stats.len(), 2);
//! # Ok::<(), ll1gen_runtime::ParseError>(())
//! ```

pub mod ast;
mod long_bracket;

ll1gen_runtime::include_parser!("lua");
