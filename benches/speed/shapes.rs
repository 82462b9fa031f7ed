//! Programs of one extreme shape: a command, and the head, repeated body and tail of its input.

pub type Shape = (&'static str, [&'static str; 3]);

/// Labels would run out in fixed form.
pub const HUGE_UNIT: &[Shape] = &[
    (
        "ratfor --emit f90",
        ["integer i, n\n", "for (i = 1; i < @@; i = i + 1)\n\tif (n > i) n = n - i\n", "end\n"],
    ),
    (
        "ratfor --dialect swt --emit f90",
        ["integer i, n\n", "for (i = 1; i < @@; i += 1)\n\tif (n > i) n -= i\n", "end\n"],
    ),
    (
        "efl --emit f90",
        ["procedure\ninteger i, n\n", "for (i = 1, i < @@, ++i)\n\tif (n > i) n -= i\n", "end\n"],
    ),
    (
        "flexfor --emit f90",
        [
            "PROGRAM; INTEGER I, N;\n",
            "DO I := 1 TO @@;\n\tIF N > I THEN N := N - I FI END;\n",
            "ENDPROC\n",
        ],
    ),
];

pub const HUGE_LINE: &[Shape] = &[
    ("ratfor", ["n = 0", " + weight(@@)", "\nend\n"]),
    ("ratfor --dialect swt", ["n = 0", " + weight(@@)", "\nend\n"]),
    ("efl", ["procedure\ninteger n, weight(9999999)\nn = 0", " + weight(@@)", "\nend\n"]),
    ("flexfor", ["PROGRAM; INTEGER N, WEIGHT(9999999);\nN := 0", " + WEIGHT(@@)", "\nENDPROC\n"]),
    ("ratpp", ["define(weight, w)\nn = 0", " + weight(@@)", "\nend\n"]),
    ("ratm4", ["define(`weight', `w[$1]')\nn = 0", " + weight(@@)", "\n"]),
];

pub const MACROS: &[Shape] = &[
    ("ratfor", ["", "define(NAME@@, @@)\ncall s(NAME@@)\n", "end\n"]),
    ("efl", ["", "define NAME@@ @@\n", "procedure\ncall s(NAME1)\nend\n"]),
    (
        "flexfor",
        ["", "OPERATOR NAME@@ (INTEGER) = INTEGER ('&1 + @@');\n", "PROGRAM; STOP ENDPROC\n"],
    ),
    ("ratpp", ["", "define(NAME@@, @@)\ncall s(NAME@@)\n", "end\n"]),
    ("ratm4", ["", "define(`NAME@@', `@@')dnl\ncall s(NAME@@)\n", ""]),
];

pub const ARMS: &[Shape] = &[
    ("ratfor --emit f90", RATFOR_ARMS),
    ("ratfor --dialect swt --emit f90", RATFOR_ARMS),
    ("efl --emit f90", ["procedure\ninteger k, n\nif (n == 0) k = 0\n", RATFOR_ARMS[1], "end\n"]),
    (
        "flexfor --emit f90",
        [
            "PROGRAM; INTEGER K, N;\nIF N = 0 THEN K := 0\n",
            "ELSEIF N = @@ THEN K := @@\n",
            "FI ENDPROC\n",
        ],
    ),
];

const RATFOR_ARMS: [&str; 3] = ["if (n == 0) k = 0\n", "else if (n == @@) k = @@\n", "end\n"];
