//! How a compiled program stops when its data is wrong.

use crate::Program;

const READER: &str = "
INCLUDE 'mp.flex';
PROGRAM;
   INTEGER N; INTEGER*2 S; REAL X; LOGICAL L; INTEGER*M BIG;
   WRITE (6) 'ready';
   READ (5) N;
   CASE N IN READ, N OR READ, S OR READ, X OR READ, L OR READ, BIG OR READ, N:I(3)
   OR READ, BIG; N := BIG
   OR READ, BIG; BIG := 1 / BIG
   OR OUTPUT (9) S; INPUT (9) N
   OR INPUT, N
   OR READ (6) N
   ESAC
ENDPROC";

#[test]
fn bad_data_stops_with_a_message_and_loses_no_output() {
    let program = Program::build(READER);
    for (input, message) in [
        ("", "unit 5, record 1: end of file"),
        ("1\n\n", "unit 5, record 3: end of file"),
        ("1\n1.5", "unit 5, record 2: '1.5' is not an integer"),
        ("1 -", "unit 5, record 1: '-' is not an integer"),
        ("1 2147483648", "unit 5, record 1: '2147483648' is not within the range of its variable"),
        ("2 32768", "unit 5, record 1: '32768' is not within the range of its variable"),
        ("3 1E39", "unit 5, record 1: '1E39' is not within the range of its variable"),
        ("3 .", "unit 5, record 1: '.' is not a number"),
        ("3 E5", "unit 5, record 1: 'E5' is not a number"),
        ("3 1.2.3", "unit 5, record 1: '1.2.3' is not a number"),
        ("4 yes", "unit 5, record 1: 'yes' is not a logical value"),
        ("5 12x", "unit 5, record 1: '12x' is not an integer"),
        ("6 1,2", "unit 5, record 1: '1,2' is not an integer"),
        ("7 2147483648", "a multiple-precision number is too large for an INTEGER"),
        ("8 0", "a multiple-precision number is divided by zero"),
        ("9", "unit 9, record 1: INPUT wants more than the record holds"),
        ("10", "the first INPUT and the first OUTPUT need a unit"),
        ("11", "unit 6: this unit can only be written"),
    ] {
        let finished = program.run(input);
        assert_eq!(finished.text(), "ready\n", "{input}");
        assert_eq!(finished.failure(1).lines().next().unwrap(), format!("FLEX error: {message}"));
    }
}

#[test]
fn data_may_be_saved_in_any_way() {
    let program = Program::build(
        "PROGRAM; INTEGER A, B; READ (5) A; READ (5) B:I(4); WRITE (6) A + B:I(3) ENDPROC",
    );
    let long_line = format!("{}1\n 20\n", " ".repeat(5000));
    for input in ["1\n20\n", "1\r\n20\r\n", "\u{FEFF}1\n20", "\t1\t\n  20", &long_line] {
        assert_eq!(program.run(input).output(), " 21\n", "{input:?}");
    }
}
