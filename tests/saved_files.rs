//! However an editor saves a program and its includes, the Fortran is the same.

pub mod support;

use support::{Form, Scratch, check_in_parallel, compare, run_fortran};

/// A program that includes the file `part`, and prints ` 6` and then its string.
#[derive(Debug)]
struct Sample {
    translator: &'static str,
    filter: Option<&'static str>,
    main: &'static str,
    part: &'static str,
}

const RATFOR: Sample = Sample {
    translator: "ratfor",
    filter: Some("ratpp"),
    main: "\
include part
# Adds up, naïvely.

integer i, n
n = 0
for (i = 1; i <= LAST; i = i + 1) {
    n = n + _
        i  # à la Gauss
}
%      continue
write(6, 10) n,
    'text'
10 format(i2, a4)
end
",
    part: "# Größe\ndefine(FIRST,\n    1)\ndefine LAST 3\n",
};

const BELL: Sample = Sample { translator: "ratfor --dialect bell", ..RATFOR };

const SWT: Sample = Sample {
    translator: "ratfor --dialect swt",
    filter: Some("ratpp --syntax swt"),
    main: "\
include \"part\"
# Adds up, naïvely.

integer i, n
n = 0
for (i = 1; i <= LAST; i += 1) {
    n += _
        i  # à la Gauss
}
write (6, 10) n,
    'text'
10 format (i2, a4)
end
",
    part: "# Größe\ndefine (LAST, 3)\n",
};

const EFL: Sample = Sample {
    translator: "efl",
    filter: Some("ratpp --syntax efl"),
    main: "\
include part
# Adds up, naïvely.

procedure
integer i, n
n = 0
for (i = 1, i <= LAST, ++i) {
    n += _
        i  # à la Gauss
}
write(, n:i(2),
    'text')
end
",
    part: "# Größe\ndefine LAST 3\n",
};

const FLEX: Sample = Sample {
    translator: "flexfor",
    filter: None,
    main: "\
INCLUDE 'part';
COMMENT Adds up,
naïvely;

PROGRAM;
INTEGER I, N;
n := 0;
DO I := 1 WHILE ¬(I > 3);
    N := N PLUS I  % à la Gauss
END;
WRITE (6) N:I(2),
    'text'
ENDPROC
",
    part: "% Größe\nOPERATOR PLUS(INTEGER, INTEGER) = INTEGER ('&1 + &2');\nPRIORITY PLUS = +;\n",
};

const SAMPLES: [Sample; 5] = [RATFOR, BELL, SWT, EFL, FLEX];

type Save = fn(&str) -> Vec<u8>;

const WAYS_TO_SAVE: [(&str, Save); 15] = [
    ("a byte-order mark", |text| marked(text).into()),
    ("UTF-16LE", |text| utf16(&marked(text), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(&marked(text), u16::to_be_bytes)),
    ("UTF-16 without a mark", |text| utf16(text, u16::to_le_bytes)),
    ("UTF-16 with CRLF", |text| utf16(&marked(&text.replace('\n', "\r\n")), u16::to_le_bytes)),
    ("Latin-1", latin1),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("a form feed on a line of its own", |text| text.replace("\n\n", "\n\x0C\n").into()),
    ("form feeds before code", |text| format!("\x0C{}", text.replace("\n\n", "\n\n\x0C")).into()),
    ("tabs", |text| text.replace("\n    ", "\n\t").replace("  #", "\t#").into()),
    ("trailing blanks", |text| text.replace('\n', " \t \n").into()),
    ("a final Ctrl-Z", |text| format!("{}\x1A", text.replace('\n', "\r\n")).into()),
    ("a Ctrl-Z in place of the last newline", |text| format!("{}\x1A", text.trim_end()).into()),
    ("no last newline", |text| text.trim_end().into()),
];

fn marked(text: &str) -> String {
    format!("\u{FEFF}{text}")
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

fn utf8(text: &str) -> Vec<u8> {
    text.into()
}

impl Sample {
    /// Saves the sample, with one piece of its main file replaced.
    fn save(&self, save: Save, (old, new): (&str, &str)) -> Scratch {
        let scratch = Scratch::with(&[]);
        scratch.write("main", save(&self.main.replacen(old, new, 1)));
        scratch.write("part", save(self.part));
        scratch
    }

    /// The lines of `sh` that translate it: whole, from standard input, and through the macro pass.
    fn command_lines(&self, form: Form) -> Vec<String> {
        let translator = format!("{} -C --emit {}", self.translator, form.name());
        let piped = self.filter.map(|filter| format!("{filter} main | {translator}"));
        [format!("{translator} main"), format!("{translator} < main")]
            .into_iter()
            .chain(piped)
            .collect()
    }

    fn with_library(&self, scratch: &Scratch, form: Form) -> Vec<u8> {
        let line = format!("{} --with-stdlib --emit {} main", self.translator, form.name());
        scratch.shell(&line).success().unwrap()
    }
}

const UNCHANGED: (&str, &str) = ("", "");

#[test]
fn the_samples_are_programs() {
    check_in_parallel(SAMPLES.into(), |sample| {
        let fortran = sample.with_library(&sample.save(utf8, UNCHANGED), Form::F77);
        compare(" 6text\n", &run_fortran(&fortran, Form::F77, b"")?)
    });
}

#[test]
fn every_way_of_saving_gives_the_same_fortran() {
    let pairs = SAMPLES.iter().flat_map(|sample| Form::BOTH.map(|form| (sample, form)));
    let mut faults = Vec::new();
    for (sample, form) in pairs {
        let lines = sample.command_lines(form);
        let clean = sample.save(utf8, UNCHANGED).shell(&lines[0]).output();
        for (way, save) in WAYS_TO_SAVE {
            let scratch = sample.save(save, UNCHANGED);
            for line in &lines {
                let fortran = scratch.shell(line).success();
                let same = fortran.and_then(|it| compare(&clean, &String::from_utf8_lossy(&it)));
                faults.extend(same.err().map(|fault| format!("{way}, `{line}`: {fault}")));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn latin1_in_a_string_is_data_and_stays() {
    for sample in SAMPLES {
        let scratch = sample.save(latin1, ("text", "tèxt"));
        for line in sample.command_lines(Form::F90) {
            let fortran = scratch.shell(&line).success().unwrap();
            assert!(fortran.windows(4).any(|bytes| bytes == b"t\xE8xt"), "{line}");
            assert!(String::from_utf8_lossy(&fortran).contains("naïvely"), "{line}");
        }
    }
}

#[test]
fn a_stray_character_in_code_is_named() {
    let strays: [(Save, _, _); 6] = [
        (utf8, ("\nn ", "\nn\u{A0}"), "a no-break space (U+00A0)"),
        (utf8, ("\nn ", "\n\u{A0}n "), "a no-break space (U+00A0)"),
        (latin1, ("\nn ", "\nn\u{A0}"), "a no-break space (U+00A0)"),
        (utf8, ("'text'", "‘text’"), "a curly quote (U+2018)"),
        (utf8, ("'text'", "“text”"), "a curly quote (U+201C)"),
        (latin1, ("'text'", "\u{93}text\u{94}"), "a curly quote (U+201C)"),
    ];
    for sample in SAMPLES {
        for (save, change, name) in strays {
            let scratch = sample.save(save, change);
            for line in sample.command_lines(Form::F77) {
                let messages = scratch.shell(&line).failure(1);
                assert!(messages.lines().next().unwrap().contains(name), "{line}: {messages}");
            }
        }
    }
}

/// Bell's strings are Hollerith constants, which cannot be written in parts.
#[test]
fn a_character_is_never_split_across_lines() {
    for sample in [RATFOR, SWT, EFL, FLEX] {
        for (form, shift) in Form::BOTH.into_iter().flat_map(|form| [0, 1, 2].map(|it| (form, it)))
        {
            let long = "x".repeat(shift) + &"é€😀".repeat(25);
            for piece in ["text", "Gauss"] {
                let scratch = sample.save(utf8, (piece, &long));
                let fortran = scratch.shell(&sample.command_lines(form)[0]).success().unwrap();
                let fortran = String::from_utf8(fortran).expect(sample.translator);
                assert_eq!(fortran.matches('😀').count(), 25, "{fortran}");
            }
        }
    }
}

#[test]
fn text_keeps_its_line_ends_and_m4_its_bytes() {
    let scratch = Scratch::with(&[]);
    scratch.write("page", b"define(N,3)N\r\ncaf\xE9 \t\rN\n\x0CN\x1A");
    for line in ["ratpp --syntax text page", "ratm4 page"] {
        assert_eq!(scratch.shell(line).success().unwrap(), b"3\r\ncaf\xE9 \t\r3\n\x0C3\x1A");
    }
    scratch.write("wide", utf16(&marked("dnl\r\n"), u16::to_le_bytes));
    assert_eq!(scratch.shell("ratm4 wide").success(), scratch.shell("m4 wide").success());
}
