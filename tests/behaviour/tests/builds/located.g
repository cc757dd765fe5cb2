// Type parameters, and tokens with no text.
%lexer char;
%input ();
%location u32;
%generics<T: Default>;
%recover;
%token "a" = 'a';

/// Where the second letter starts.
pub second -> (u32, T) = "a" at:@< "a"  { (at, T::default()) };
