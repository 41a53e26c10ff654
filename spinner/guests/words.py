"""The help on each guest's words. A key may hold several words that share their help."""

_CONTROL = {
    "if else": "if (condition) { … } else { … } runs the first block if the condition is true, "
    "and otherwise the second. The else part may be left out.",
    "while": "while (condition) { … } repeats the block as long as the condition is true.",
}
_C_LIKE = _CONTROL | {
    "for": "for (first; condition; step) { … } does the first part once. Then it repeats the "
    "block and the step as long as the condition is true.",
    "return": "return ends a function. The value after it is the function's result.",
    "boolean true false": "A boolean is true or false. It starts as false.",
}

EMPATH = _C_LIKE | {
    "entity": "entity Cat { … } is the whole creature. A program is one entity.",
    "state init": "state Egg, init Chick; lists a body's states. The body starts in the one "
    "marked init, or else in the first.",
    "transition to": "transition Egg to Chick if (age > 2); changes the state in a tick in which "
    "the condition is true.",
    "function void": "function int twice(int n) { … } defines a function. With void as its type, "
    "it gives no value.",
    "event": "event feed(int count) { … } defines a function that can be delivered from outside, "
    "by a button or by --event.",
    "trigger": "trigger isOld() { … } defines a boolean function that changes nothing.",
    "label": 'state Asleep label "fast asleep"; gives the text that is shown instead of a name.',
    "tick": "tick 3 is true whenever the clock is a multiple of 3, so also at 0.",
    "output": 'output("hoo!"); adds a text to the trace.',
    "int": "An int is a whole number. It starts as 0.",
    "float": "A float is a number with a point, such as 2.5. It starts as 0.0.",
    "range": "range [0:10] energy; is an int that stays within these bounds. energy@min and "
    "energy@max ask whether it is at one.",
    "string null": 'A string is a text in quotes. It starts as "", which null means too.',
    "onEntry": "function void onEntry() { … } runs when its state is entered.",
    "onExit": "function void onExit() { … } runs when its state is left.",
    "onClockTick": "function void onClockTick() { … } runs at each tick while its state is active.",
}

VINL = _C_LIKE | {
    "forward fw": "forward 50; or fw 50; moves the turtle ahead. With the pen down, it draws.",
    "backward bw": "backward 50; or bw 50; moves the turtle back. With the pen down, it draws.",
    "left lf": "left 90; or lf 90; turns the turtle to its left by so many degrees.",
    "right rt": "right 90; or rt 90; turns the turtle to its right by so many degrees.",
    "penup pu": "penup; or pu; lifts the pen, so that moves draw nothing.",
    "pendown pd": "pendown; or pd; lowers the pen, so that moves draw.",
    "home": "home; puts the turtle back as it started, without drawing.",
    "clear cl": "clear; or cl; erases the drawing, and then goes home.",
    "status": "status; prints the turtle's place and heading.",
    "echo": "echo 1 + 2; prints a value.",
    "var": "var decimal side <- 10; creates a variable, which is a decimal or a boolean.",
    "decimal": "A decimal is a number, such as 3 or 0.5. It starts as 0.",
    "funct": "funct corner(decimal angle) { … } defines a function, outside any block.",
    "void": "void stands for no value. A function without arguments is written and called with it.",
    "break": "break; leaves the innermost loop at once.",
    "continue": "continue; skips the rest of this round of the innermost loop.",
}

TWENTE = _CONTROL | {
    "class main": "@Threaded(2) class main { … } is a whole program, here with two workers.",
    "Threaded": "@Threaded(2) { … } runs the block on two workers at once, and waits for both. "
    "Before class main, it says how many workers there are.",
    "Thread": "Thread.id is the number of the core that runs this code.",
    "Local": "Local Int x = 1; declares a variable that belongs to one thread.",
    "Shared": "Shared Int x = 1; declares a variable that all threads see.",
    "Int": "An Int is a whole number, and an Int[] is an array of them.",
    "Bool True False": "A Bool is True or False, and a Bool[] is an array of them.",
    "lock unlock": "lock(); waits for the one lock and takes it. unlock(); gives it back.",
    "Lock": "Lock is a reserved word with no use. The lock is taken with lock();",
    "printf": "printf(x); prints one Int.",
}
