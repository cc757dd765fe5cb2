pub line = "a"* ("a" | "b")*;
