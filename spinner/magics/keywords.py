"""The help on each of SPINNER's keywords."""

#: What a word of the language means, and an example.
KEYWORD_HELP = {
    "double": ("A number. A variable starts at 0.", "double speed := 1.5;"),
    "boolean": ("True or false. A variable starts at false.", "boolean done := false;"),
    "text": (
        "A name or some words. It can be passed on and compared, but is never a number.",
        'text sound := "kick"; setFile(1, sound);',
    ),
    "any": (
        "Runs branches until the first of them ends. The others are dropped where they stand.",
        "any { wait(2000); } || { while (true) { seek(1, random(), 100); wait(100); } }",
    ),
    "in": (
        "Makes one round of a `for` loop for each element of a list or an array.",
        "for (double d in {1, 3, 5}) { setSpeed(d, 1); }",
    ),
    "func": (
        "Defines a function. Before it stands what that gives: double, boolean, text or void "
        "(nothing).",
        "double func twice(double x) { return 2 * x; }",
    ),
    "if": (
        "Does something only when a condition is true.",
        "if (1 < 2) { wait(1); } else { wait(2); }",
    ),
    "while": ("Repeats as long as a condition is true.", "while (getTime() < 500) { wait(100); }"),
    "repeat": (
        "Repeats until a condition is true.",
        "repeat { wait(100); } until (getTime() >= 500)",
    ),
    "for": (
        "Counts through a loop. With `||` before the block, all rounds run at the same time.",
        "for (double d := 1; d <= 6; d++) || { seek(d, d, 1000); wait(1000); }",
    ),
    "all": ("Stands for every disc.", "setSpeed(all, 0.5);"),
    "master": ("Stands for the whole installation's gain.", "setGain(master, 0.8);"),
    "null": (
        "The value of a setting or an element that has not been set.",
        "print(getGain(1) = null);",
    ),
    "true": ("The boolean value for yes.", "boolean done := true;"),
    "false": ("The boolean value for no.", "boolean done := false;"),
    "and": ("True if the conditions on both sides are true.", "print(1 < 2 and 2 < 3);"),
    "or": ("True if at least one of the two conditions is true.", "print(1 > 2 or 2 < 3);"),
    "not": ("True if the condition after it is false.", "print(not 1 > 2);"),
    "else": (
        "Follows an `if`, and does something only when its condition is false.",
        "if (1 > 2) { wait(1); } else { wait(2); }",
    ),
    "then": (
        "May follow the condition of an `if`. It changes nothing.",
        "if (1 < 2) then { wait(1); }",
    ),
    "do": (
        "May follow the condition of a `while`. It changes nothing.",
        "while (getTime() < 500) do { wait(100); }",
    ),
    "until": (
        "Gives the condition that ends a `repeat`. It is tested after each round.",
        "repeat { wait(100); } until (getTime() >= 500)",
    ),
    "break": (
        "Leaves the innermost loop at once.",
        "while (true) { wait(100); if (getTime() >= 500) { break; } }",
    ),
    "continue": (
        "Skips the rest of this round of the innermost loop.",
        "for (double d := 1; d <= 3; d++) { if (d = 2) { continue; } setSpeed(d, 1); }",
    ),
    "return": (
        "Ends a function. The value after it is the function's result.",
        "double func half(double x) { return x / 2; }",
    ),
    "void": (
        "Stands before a function that gives no value.",
        "void func rest() { wait(500); }",
    ),
}
