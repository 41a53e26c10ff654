"""What the checker can tell about the arguments of `playNote` and `playNotes`."""

from spinner.language import tree
from spinner.language.check import hints
from spinner.language.check.context import Context
from spinner.runtime.note_words import BadWord, is_pitch, read_tune

#: From here on a number is more likely a MIDI key or hertz, and milliseconds.
_HIGH_PITCH = 55
_MANY_BEATS = 100


def report_other_form(context: Context, call: tree.Call) -> bool:
    """Report a note's name where semitones are wanted, and the reverse. Say whether it was so."""
    match call.name.name, call.arguments:
        case "playNote", [_, tree.Text() as given, _]:
            name = context.span(given).text
        case "playNote", [_, tree.Name() as given, _] if _is_bare_pitch(context, given):
            name = f'"{given.name}"'
        case "playNotes", [_, tree.Values(items=[tree.Text(), *_]) as given, _]:
            hint = 'Put spaces between the notes, as in `"C D E"`.'
            context.report("E308", "`playNotes` needs one text, and not a list", given, hint)
            return True
        case "playNotes", [_, tree.Number() | tree.Values() as given, _]:
            hint = "`playNote` takes a number of semitones. For several, call it in a loop."
            context.report("E308", "`playNotes` needs the names of notes in quotes", given, hint)
            return True
        case _:
            return False
    disc, _, beats = (context.span(each).text for each in call.arguments)
    hint = hints.replacing(context, call, f"playNotes({disc}, {name}, {beats})", "For names, write")
    context.report("E308", "`playNote` needs a number of semitones for `pitch`", given, hint)
    return True


def _is_bare_pitch(context: Context, name: tree.Name) -> bool:
    return is_pitch(name.name) and not context.find(name.name)


def check_tune(context: Context, tune: tree.Text) -> None:
    try:
        read_tune(tune.value)
    except BadWord as bad:
        word = tree.Node()
        # Brackets may stand around the text. A quote within it is written twice, and is bad.
        first = context.source.text.index(tune.value.partition('"')[0], tune.start + 1)
        word.start, word.end = first + bad.start, first + bad.end
        context.report(bad.code, bad.message, word, bad.hint)


def doubt_units(context: Context, call: tree.Call) -> None:
    if call.name.name not in ("playNote", "playNotes"):
        return
    _, pitch, beats = call.arguments
    if isinstance(pitch, tree.Number) and pitch.value >= _HIGH_PITCH:
        message = f"a pitch counts semitones, so this is {pitch.value / 12:.0f} octaves up"
        context.warn(message, pitch, "0 is the sample as recorded, and 12 is an octave above it.")
    if isinstance(beats, tree.Number) and beats.value >= _MANY_BEATS:
        hint = "A scene begins at 120 beats a minute, so 1 beat is 500 ms."
        context.warn("this counts beats, and not milliseconds", beats, hint)
