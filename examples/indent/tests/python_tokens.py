"""Prints a line for each file of the standard library: its path, a tab, and each token's kind and length in bytes."""

import io
import pathlib
import sysconfig
import tokenize


def tokens(text):
    """The kinds and texts. From Python 3.12 on an f-string comes in parts, which are joined again here."""
    lines = io.StringIO(text, newline="").readlines()
    starts = []
    for token in tokenize.generate_tokens(iter(lines + [""]).__next__):
        kind = tokenize.tok_name[token.type]
        if kind in ("ERRORTOKEN", "TSTRING_START"):
            raise SyntaxError("not a token of Python 3.11")
        if any(outer.string.lstrip("fFrR") in token.string for outer in starts) and kind in ("STRING", "FSTRING_START"):
            raise SyntaxError("an f-string that holds its own quotes")
        if kind == "FSTRING_START":
            starts.append(token)
        elif kind == "FSTRING_END":
            start = starts.pop().start
            spanned = lines[start[0] - 1 : token.end[0]]
            spanned[-1] = spanned[-1][: token.end[1]]
            if not starts:
                yield "STRING", "".join(spanned)[start[1] :]
        elif starts:
            if kind in ("NL", "COMMENT") and len(starts[-1].string.lstrip("fFrR")) == 1:
                raise SyntaxError("a line end inside an f-string")
        elif kind in ("NEWLINE", "INDENT", "DEDENT"):
            yield kind, ""
        elif kind == "NAME" and not token.string.isidentifier() or kind == "OP" and token.type == token.exact_type:
            raise SyntaxError("a character that only the parser would refuse")
        elif kind not in ("COMMENT", "NL", "ENDMARKER"):
            yield kind, token.string


for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")):
    if "site-packages" in path.parts:
        continue
    try:
        found = [f"{kind}:{len(text.encode())}" for kind, text in tokens(path.read_bytes().decode("utf-8-sig"))]
    except (SyntaxError, UnicodeError, tokenize.TokenError):
        # Python's own tests hold files that are wrong on purpose, or in other encodings.
        continue
    print(path, " ".join(found), sep="\t")
