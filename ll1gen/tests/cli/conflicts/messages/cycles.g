pub s = a "x" ("y"?)*;
a = b | "k";
b = a;
