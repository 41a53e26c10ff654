"""Recognises what people bring along from other languages and from everyday writing."""

import re

from spinner.base.offers import Edit, Offer
from spinner.base.parsing import spellings
from spinner.base.parsing.lexemes import PLAIN_SIGNS, WORD
from spinner.base.parsing.peg import Mistake
from spinner.language import wording
from spinner.language.parse.failure import BrokenStatement, Token
from spinner.language.parse.scanner import END_OF_CELL, RESERVED
from spinner.runtime.builtins import BUILTINS, Kind

FUNCTION_FORM = "void func spin(double disc) { … }"

_OUR_TYPES = ("double", "boolean", "text")
_TYPES = spellings.translations(
    {
        "double": (*spellings.WHOLE_NUMBER, *spellings.FRACTION, "var", "let", "const"),
        "boolean": spellings.BOOLEAN,
        "text": spellings.TEXT,
    }
)
_SIGNS = PLAIN_SIGNS | spellings.translations(
    {
        "and": spellings.AND,
        "or": spellings.OR,
        "||": (),  # It is no foreign `or` here: it starts a branch.
        "not": spellings.NOT,
        ">=": spellings.AT_LEAST,
        "<=": spellings.AT_MOST,
        "!=": spellings.UNEQUAL,
        "=": ("===",),
        "pi()": ("π",),
    }
)
_MILLISECONDS_IN = {
    **dict.fromkeys(("ms", "msec", "millisecond", "milliseconds"), 1),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1000),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60_000),
    **dict.fromkeys(("h", "hour", "hours"), 3_600_000),
}
_NUMBER = r"[0-9]+\.?[0-9]*|\.[0-9]+"
_BODY = r"\s*(?:[{:]|$)"


def recognise(failure: BrokenStatement) -> Mistake | None:
    habits = (
        *(_magic_without_percent, _python, _counting_loop, _head_without_brackets),
        *(_branches_without_bars, _text_without_quotes, _name_with_space, _comma_in_number),
        *(_dot, _square_list, _named_argument, _unit),
        *(_short_assignment, _power, _foreign_sign, _foreign_word),
    )
    return next(filter(None, (habit(failure) for habit in habits)), None)


# Whole lines


def _magic_without_percent(failure: BrokenStatement) -> Mistake | None:
    first = failure.first
    line = failure.match(r"\w+(?:\s+([^;=(\[{]*?))?\s*$", first)
    if first.text not in wording.MAGIC_NAMES or not line:
        return None
    hint = wording.about_magic(first.text, line[1] or "")
    return first.mistake(f"`{first.text}` is not a statement", hint)


def _python(failure: BrokenStatement) -> Mistake | None:
    first = failure.first
    if file := failure.match(r"""import\s+(?:["']([^"']*)["']|(\S+\.spinner))\s*;?""", first):
        offer = failure.write(Edit(*file.span(), f'import("{file[1] or file[2]}");'))
        return first.mistake("`import` needs a file name in brackets and quotes", offer)
    if failure.match(r"import\s+[\w.]|from\s+[\w.]+\s+import\b", first):
        hint = 'Mathematics is built in. To use a SPINNER file, write `import("moves.spinner");`.'
        return first.mistake("this is not Python: SPINNER has no modules to import", hint)
    if failure.match(r"!\s*[\w./]|(?:pip|conda)\s+install\b", first):
        hint = "Run the command in a terminal."
        return first.mistake("this is not Python: SPINNER runs no shell commands", hint)
    return None


def _counting_loop(failure: BrokenStatement) -> Mistake | None:
    keyword = failure.latest("repeat", "for")
    if not keyword:
        return None
    each = rf"for\s*\(?\s*(?:\w+\s+)?({WORD})(?:\s+(?:in|of)\s+|\s*:\s*)"
    if head := failure.match(rf"repeat\s*\(?\s*([\w.]+)\s*\)?(?:\s*times)?{_BODY}", keyword):
        message = "`repeat` takes no count: it goes on `until` a condition is true"
        counter = "j" if head[1] == "i" else "i"
        start, test = "1", f"<= {head[1]}"
    elif head := failure.match(rf"{each}range\((?:([^,]+),)?([^,]+?)\)\s*\)?{_BODY}", keyword):
        message = "this is not Python: SPINNER has no `range`"
        counter, start, test = head[1], head[2] or "0", f"< {head[3].strip()}"
    elif head := failure.match(rf"{each}(\w+)\s*\.\.+\s*(\w+)\s*\)?{_BODY}", keyword):
        message = "SPINNER has no `..`"
        counter, start, test = head[1], head[2], f"<= {head[3]}"
    elif failure.match(rf"for\s*\(\s*(?:double|boolean|text)\s+{WORD}\s+in\b", keyword):
        return None  # The slip comes later.
    elif head := failure.match(rf"{each}({WORD}|[\[{{][^\]}}]*[\]}}])(\s*\)|{_BODY})", keyword):
        over = f"{{{head[2][1:-1]}}}" if head[2][0] == "[" else head[2]
        type = (
            "text" if re.search(r"(?i)[\"']|\((text|str|string)\s+(?!in\b)", head[0]) else "double"
        )
        loop = f"for ({type} {head[1]} in {over})"
        message = "a loop through a list needs brackets, a type and `in`"
        if head[3].endswith(")"):
            return keyword.mistake(message, failure.write(Edit(*head.span(), loop)))
        return keyword.mistake(message, _with_block(failure, head, loop))
    else:
        return None
    loop = f"for (double {counter} := {start}; {counter} {test}; {counter}++)"
    return keyword.mistake(message, _with_block(failure, head, loop))


def _with_block(failure: BrokenStatement, head: re.Match[str], ours: str) -> Offer:
    """Offer our head for a foreign one. A block that is only indented gets its braces."""
    text = failure.text
    if head[0].endswith("{"):
        return failure.write(Edit(*head.span(), f"{ours} {{"))
    if text[head.end() :].lstrip().startswith("{"):
        return failure.write(Edit(*head.span(), ours))
    line = text[text.rfind("\n", 0, head.start()) + 1 : head.end()]
    deeper = rf"\n\s*?^[ \t]{{{len(line) - len(line.lstrip()) + 1},}}\S[^\n{END_OF_CELL}]*"
    body = re.compile(rf"(?m)[^\n{END_OF_CELL}]*(?:{deeper})*").match(text, head.end())
    assert body
    opening = failure.write(Edit(*head.span(), f"{ours} {{"))
    closing = Edit(body.end(), body.end(), "\n}")
    return Offer(f"{opening} End the block with `}}`.", *opening.edits, closing)


def _head_without_brackets(failure: BrokenStatement) -> Mistake | None:
    keyword = failure.last
    head = failure.match(r"(?:if|while)\s+([^:{;]+?)\s*(?:\{|:(?!=))", keyword)
    if keyword.text not in ("if", "while") or not head:
        return None
    hint = _with_block(failure, head, f"{keyword.text} ({head[1]})")
    return Mistake(f"a `(` is missing after `{keyword.text}`", keyword.end, keyword.end + 1, hint)


def _branches_without_bars(failure: BrokenStatement) -> Mistake | None:
    """Recognise `{ … } | { … }` and `for (…) and { … }`."""
    sign = failure.found
    if sign.text == "||" or sign.text not in (*spellings.OR, *spellings.AND):
        return None
    follows_block = failure.text[: sign.start].rstrip().endswith("}")
    follows_head = failure.first.text in ("for", "any") and not failure.opener
    if (follows_block or follows_head) and [each.text for each in failure.ahead[:1]] == ["{"]:
        message = f"branches that run side by side have `||` between them, not `{sign.text}`"
        return sign.mistake(message, failure.write(sign.becomes("||")))
    return None


# Values


def _text_without_quotes(failure: BrokenStatement) -> Mistake | None:
    """Recognise `setFile(1, drums/kick.wav)` and `print(hello world)`."""
    opener = failure.opener
    if not opener or opener.text != "(" or opener is failure.first:
        return None
    name = failure.read[failure.read.index(opener) - 1].text
    kinds = [each.kind for each in BUILTINS[name].parameters] if name in BUILTINS else []
    if Kind.TUNE in kinds:
        call = failure.match(r"""\([^,;]*,\s*([^"'(),;]+?)\s*,[^,;]*\)""", opener)
    elif kinds[-1:] == [Kind.TEXT]:
        others = r"[^,]*," * (len(kinds) - 1)
        call = failure.match(rf"""\({others}\s*([^"'();]+?)\s*\)""", opener)
    else:
        words = r"\(\s*([^\W\d]+(?: [^\W\d]+)+[.!?]*|[^\W\d]+[.!?]+)\s*\)"
        call = failure.match(words, opener) if name == "print" else None
    if not call or not call.start(1) <= failure.found.start < call.end(1):
        return None
    hint = failure.write(Edit(*call.span(1), f'"{call[1]}"'))
    return Mistake("text needs quotes", *call.span(1), hint)


def _name_with_space(failure: BrokenStatement) -> Mistake | None:
    """Recognise `double my speed := 3;`, `void func slow-turn()` and `set speed(1, 2);`."""
    first = failure.last
    name = failure.match(rf"{WORD}(?:(?: +|-)\w+)+(?=\s*(:=|[=;,()\[]|$))", first)
    if not name or not first.is_name:
        return None
    start, *others = re.split(r"[ -]+", name[0])
    if not RESERVED.isdisjoint(others) or "text" in others[:-1]:  # A `;` is missing before it.
        return None
    joined = start + "".join(word[0].upper() + word[1:] for word in others)
    before = failure.read[-2].text if failure.read[1:] else ""
    if name[1] == "(":
        is_one_name = before == "func" or joined in BUILTINS
    else:
        # In `speed x := 3;`, the first word may as well be a type of another language.
        is_declared = re.search(rf"\b(?:{'|'.join(_OUR_TYPES)})\s+{joined}\b", failure.text)
        is_one_name = before in _OUR_TYPES or bool(is_declared)
    if not is_one_name:
        return None
    hint = failure.write(Edit(*name.span(), joined))
    return Mistake(
        f"a name has no {'`-`' if '-' in name[0] else 'space'} in it", *name.span(), hint
    )


def _comma_in_number(failure: BrokenStatement) -> Mistake | None:
    comma = failure.found
    if comma.text == "," and (edit := wording.comma_in_number(failure.text, comma.start)):
        return comma.mistake(wording.COMMA_IN_NUMBER, failure.write(edit))
    return None


def _dot(failure: BrokenStatement) -> Mistake | None:
    dot = failure.found
    member = failure.match(rf"\.({WORD})(\s*\(\s*\))?", dot)
    owner = failure.operand_before(dot)
    if not member or not owner.text or owner.text[0].isdigit():
        return None
    if member[1] in ("length", "size", "len", "count"):
        replacement = Edit(owner.start, member.end(), f"getSize({owner.text})")
    elif member[1].lower() == "pi":
        replacement = Edit(owner.start, member.end(), "pi()")
    elif (owner.text, member[1]) == ("console", "log"):
        replacement = Edit(owner.start, member.end(1), "print")
    elif owner.text in ("Math", "math", "np", "numpy", "random"):
        replacement = Edit(owner.start, dot.end, "")
    else:
        hint = "A function takes what it works on as an argument, as in `setSpeed(1, 0.5);`."
        return dot.mistake("SPINNER has no `.` after a name", hint)
    message = f"SPINNER has no `{owner.text}.{member[1]}`"
    return Mistake(message, owner.start, member.end(1), failure.write(replacement))


def _square_list(failure: BrokenStatement) -> Mistake | None:
    if failure.found.text != "[" or failure.last.text not in (":=", "(", ",", "in"):
        return None
    values = failure.value_after(failure.last)
    edits = [values.becomes(_in_braces(values.text))]
    if [each.text for each in failure.read[2:]] == [":="] and failure.read[1].is_name:
        name, depth = failure.read[1], len(values.text) - len(values.text.lstrip("["))
        edits.insert(0, name.becomes(name.text + "[]" * depth))
    return values.mistake("a list of values stands in `{ }`", failure.write(*edits))


def _in_braces(text: str) -> str:
    """Change the brackets of lists, and leave those of elements such as `a[1]`."""
    closers, changed = [], ""
    for character in text:
        if character == "[":
            is_index = bool(re.search(r"[\w\]]\Z", changed))
            closers.append("]" if is_index else "}")
            character = "[" if is_index else "{"
        elif character == "]" and closers:
            character = closers.pop()
        changed += character
    return changed


def _named_argument(failure: BrokenStatement) -> Mistake | None:
    opener, name = failure.opener, failure.last
    if not opener or opener.text != "(" or failure.found.text not in (":", ":="):
        return None
    before_opener = failure.read[failure.read.index(opener) - 1]
    if not (before_opener.is_name and name.is_name and failure.read[-2].text in ("(", ",")):
        return None
    if failure.latest("func"):
        return None
    rest = failure.match(r"[^;]*", name)
    assert rest
    hint = failure.write(Edit(*rest.span(), re.sub(rf"{WORD}\s*:=?\s*", "", rest[0])))
    return name.mistake("arguments have no names: their order says which is which", hint)


def _unit(failure: BrokenStatement) -> Mistake | None:
    number, word = failure.last, failure.found
    if not re.fullmatch(_NUMBER, number.text) or not failure.is_on_same_line:
        return None
    if word.text in _MILLISECONDS_IN:
        time = wording.in_milliseconds(float(number.text), _MILLISECONDS_IN[word.text])
        hint = failure.write(Edit(number.start, word.end, time))
        return Mistake("a time has no unit: it is in milliseconds", number.start, word.end, hint)
    if word.text in ("°", "deg", "degrees"):
        hint = failure.write(Edit(number.end, word.end, " / 360"))
        message = "a position has no unit: it is in revolutions"
        return Mistake(message, number.start, word.end, hint)
    if number.end == word.start and (word.is_name or word.text == "("):
        if failure.read[-2:-1] and failure.read[-2].text in ("double", "boolean", "func"):
            return None
        hint = failure.write(Edit(number.end, number.end, " * "))
        return Mistake("an operator is missing here", number.end, number.end + 1, hint)
    return None


# Signs and words


def _joined(failure: BrokenStatement) -> Token:
    """Return the last token and the found one as one, if they touch."""
    last, found = failure.last, failure.found
    text = last.text + found.text if last.end == found.start else ""
    return Token(text, last.start, found.end)


def _short_assignment(failure: BrokenStatement) -> Mistake | None:
    sign = _joined(failure)
    if sign.text not in ("+=", "-=", "*=", "/=", "%="):
        return None
    target, value = failure.operand_before(sign), failure.value_after(sign)
    is_single = re.fullmatch(r"-?[\w.]*(\([^()]*\)|\[[^\]]*\])*", value.text)
    operand = value.text if is_single else f"({value.text})"
    written_out = Edit(target.end, value.end, f" := {target.text} {sign.text[0]} {operand}")
    return sign.mistake(f"SPINNER has no `{sign.text}`", failure.write(written_out))


def _power(failure: BrokenStatement) -> Mistake | None:
    sign = failure.found if failure.found.text == "^" else _joined(failure)
    if sign.text not in ("^", "**"):
        return None
    base, power = failure.operand_before(sign), failure.value_after(sign, stops="+-*/%<>=!")
    call = Edit(base.start, power.end, f"pow({base.text}, {power.text})")
    return sign.mistake(f"SPINNER has no `{sign.text}`", failure.write(call))


def _foreign_sign(failure: BrokenStatement) -> Mistake | None:
    for sign in failure.found, failure.last, _joined(failure):
        if hint := _hint_for_sign(failure, sign):
            return sign.mistake(f"SPINNER has no `{sign.text}`", hint)
    return None


def _hint_for_sign(failure: BrokenStatement, sign: Token) -> str:
    if sign.text in ("#", "\\"):
        return failure.write(sign.becomes("//"), lead="A comment starts with `//`. Write")
    if sign.text == ":":
        return "To give a variable a value, write `:=`. A block goes in `{ }`."
    if sign.text not in _SIGNS:
        return ""
    ours = _SIGNS[sign.text]
    # A word needs spaces where a sign does not.
    if ours in ("and", "or") and failure.text[sign.start - 1] != " ":
        ours = f" {ours}"
    if ours[-1].isalpha() and not failure.text.startswith(" ", sign.end):
        ours = f"{ours} "
    return failure.write(sign.becomes(ours))


def _foreign_word(failure: BrokenStatement) -> Mistake | None:
    first, word = failure.first, failure.last
    if first.text in ("elif", "elseif", "elsif"):
        hint = failure.write(first.becomes("else if"))
        return first.mistake(f"SPINNER has no `{first.text}`", hint)
    if failure.latest("func") and failure.found.text in _TYPES and failure.ahead[:1]:
        word = failure.found if failure.ahead[0].is_name else word  # A parameter's type.
    elif not (failure.found.is_name or failure.found.text == "func"):
        return None
    if word.text in _TYPES:
        edits = [word.becomes(_TYPES[word.text])]
        edits += [each.becomes(":=") for each in failure.ahead[:1] if each.text == "="]
        return word.mistake(f"SPINNER has no type `{word.text}`", failure.write(*edits))
    if word.text in ("def", "function"):
        head = failure.match(rf"\w+\s+({WORD})\s*\(([\w\s,]*)\){_BODY}", word)
        if not head:
            return word.mistake(f"SPINNER has no `{word.text}`", f"The form is `{FUNCTION_FORM}`.")
        names = [each.split()[-1] for each in head[2].split(",") if each.strip()]
        # A `return` with a value, before the next definition.
        body = re.split(r"\b(?:def|function|func)\b", failure.text[head.end() :], maxsplit=1)[0]
        result = "double" if re.search(r"\breturn[ \t]*[^\s;}]", body) else "void"
        ours = f"{result} func {head[1]}({', '.join(f'double {name}' for name in names)})"
        return word.mistake(f"SPINNER has no `{word.text}`", _with_block(failure, head, ours))
    return None
