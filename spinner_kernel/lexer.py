"""Highlighting for Pygments, which nbconvert and `jupyter console` use."""

from typing import Any, ClassVar

from pygments.lexer import RegexLexer, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text

from spinner.base.lexemes import WORD
from spinner.language.parse.scanner import CONSTANT_WORDS, KEYWORDS, TYPE_WORDS
from spinner.runtime.builtins import BUILTINS


class SpinnerLexer(RegexLexer):  # type: ignore[misc]
    name = "SPINNER"
    aliases = ("spinner",)
    filenames = ("*.spinner",)
    mimetypes = ("text/x-spinner",)

    tokens: ClassVar[dict[str, list[Any]]] = {
        "root": [
            (r"^[^\S\n]*%[a-z]+[^;\n]*$", Comment.Preproc),
            (r"\n|[^\S\n]+", Text.Whitespace),
            (r"//.*", Comment.Single),
            (r"/\*[\s\S]*?(\*/|\Z)", Comment.Multiline),
            (r"\"[^\"\n]*\"?|'[^'\n]*'?", String),
            (r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", Number),
            (words(TYPE_WORDS, suffix=r"\b"), Keyword.Type),
            (words(CONSTANT_WORDS, suffix=r"\b"), Keyword.Constant),
            (words((*KEYWORDS, "continue"), suffix=r"\b"), Keyword),
            (words(tuple(BUILTINS), suffix=r"(?=\s*\()"), Name.Builtin),
            (rf"{WORD}(?=\s*\()", Name.Function),
            (WORD, Name),
            (r":=|\|\||[-+*/%<>=!?]", Operator),
            (r"[(){}\[\];,]", Punctuation),
            (r".", Text),
        ]
    }
