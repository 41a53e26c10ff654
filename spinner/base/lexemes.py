"""What the text of all our languages has in common."""

#: Patterns to build a language from. The range in WORD holds ligatures, such as a PDF's "fl".
WORD = r"[A-Za-z_\ufb00-\ufb06][A-Za-z0-9_\ufb00-\ufb06]*"
QUOTED = r'"(?:""|[^"\n])*+"|[“”„](?:[“”]{2}|[^“”"\n])*+[“”"]'
LINE_COMMENT = r"//[^\n\x0b\x85\u2028\u2029]*"
BLOCK_COMMENT = r"/\*[\s\S]*?\*/"

#: What word processors make of spaces and signs, one character for one.
PLAIN_CHARACTERS = str.maketrans(
    dict.fromkeys("\x1c\x1d\x1e\x1f\xa0\u2007\u202f\u200b\u2060\ufeff", " ")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
    | {"\u2217": "*"}
)
