pub r = r r | r "|" r | r "*" | "(" r ")" | "a";
