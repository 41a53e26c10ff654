"""Highlighting for Pygments, which nbconvert and `jupyter console` use."""

from typing import Any, ClassVar

from pygments.lexer import RegexLexer, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text

from spinner.base.parsing.lexemes import WORD
from spinner.guests.table import GUESTS, Guest
from spinner.language.parse.scanner import CONSTANT_WORDS, KEYWORDS, SOFT_KEYWORDS, TYPE_WORDS
from spinner.runtime.builtins import BUILTINS

_COMMENTS = [
    (r"\n|[^\S\n]+", Text.Whitespace),
    (r"//.*", Comment.Single),
    (r"/\*[\s\S]*?(\*/|\Z)", Comment.Multiline),
]
_LITERALS = [
    (r"\"[^\"\n]*\"?|'[^'\n]*'?", String),
    (r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", Number),
]
_THE_REST = [
    (rf"{WORD}(?=\s*\()", Name.Function),
    (WORD, Name),
    (r":=|\|\||&&|[-+*/%<>=!?]", Operator),
    (r"[(){}\[\];,]", Punctuation),
    (r".", Text),
]


def _rules_of(guest: Guest) -> list[Any]:
    keywords = words(tuple(guest.keywords.split()), suffix=r"\b")
    return [*_COMMENTS, *_LITERALS, (keywords, Keyword), *_THE_REST]


class SpinnerLexer(RegexLexer):  # type: ignore[misc]
    name = "SPINNER"
    aliases = ("spinner",)
    filenames = ("*.spinner",)
    mimetypes = ("text/x-spinner",)

    tokens: ClassVar[dict[str, list[Any]]] = {
        "root": [
            *((rf"\A\s*%%{guest.name}\b.*", Comment.Preproc, guest.name) for guest in GUESTS),
            (r"^[^\S\n]*%[a-z]+[^;\n]*$", Comment.Preproc),
            *_COMMENTS,
            *_LITERALS,
            (words(TYPE_WORDS, suffix=r"\b"), Keyword.Type),
            (words(CONSTANT_WORDS, suffix=r"\b"), Keyword.Constant),
            (words((*KEYWORDS, "continue"), suffix=r"\b"), Keyword),
            *(
                (rf"{word}(?={following})", Keyword.Type if word == "text" else Keyword)
                for word, following in SOFT_KEYWORDS.items()
            ),
            (words(tuple(BUILTINS), suffix=r"(?=\s*\()"), Name.Builtin),
            *_THE_REST,
        ],
        **{guest.name: _rules_of(guest) for guest in GUESTS},
    }
