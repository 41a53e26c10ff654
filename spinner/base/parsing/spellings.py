"""How other languages spell common things, so that each of ours can hint at its own way."""

AND = ("and", "&&", "&", "AND", "And")
OR = ("or", "||", "|", "OR", "Or")
NOT = ("not", "!", "NOT", "Not")
AT_LEAST = (">=", "=>")
AT_MOST = ("<=", "=<")
UNEQUAL = ("!=", "<>", "!==")
FUNCTION = ("def", "func", "function")
BOOLEAN = ("bool", "boolean")
WHOLE_NUMBER = ("int", "long")
FRACTION = ("double", "float", "number", "real")
TEXT = ("string", "String", "str", "char")


def translations(own_words: dict[str, tuple[str, ...]]) -> dict[str, str]:
    """From a language's word for each thing, return its word for each foreign spelling."""
    return {
        foreign: own
        for own, spellings in own_words.items()
        for foreign in spellings
        if foreign not in own_words
    }
