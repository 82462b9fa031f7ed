//! Random expressions over every sort of template, beside their values. This is what tests grouping, the order of
//! subscripts, and the reuse of temporaries.

use fastrand::Rng;

use crate::support::{Form, check_in_parallel, command, compare, run, run_fortran};

const START: &str = "
MODE PAIR : INTEGER(2), GRID : PAIR(2), NOTE : INTEGER;
OPERATOR + (PAIR, PAIR) = PAIR ('DO &S1 K&S2=1,2; &S1 &0(K&S2)=&1(K&S2)+&2(K&S2); &0'),
         - (PAIR, PAIR) = PAIR ('&1-&2'),
         * (INTEGER, PAIR) = PAIR ('&0(1)=&1*&2(1); &0(2)=&2(2)*&1; &0'),
         FLIP (PAIR) = PAIR ('CALL TURN(&0,&1); &0'),
         ROW (GRID, INTEGER) = PAIR ('&1(&2)'),
         MAKE (INTEGER, INTEGER) = PAIR ('&0(2)=&2; &0(1)=&1; &0'),
         CROSS (PAIR, PAIR) = INTEGER ('&1(1)*&2(2)-&1(2)*&2(1)'),
         LESS (INTEGER, INTEGER) = INTEGER ('&0=&1; &0-&2'),
         LEAST (INTEGER, INTEGER) = INTEGER ('&0=&1; IF(&1.LT.&2)GOTO &S1; &0=&2; &S1 CONTINUE; &0'),
         SAME (INTEGER) = INTEGER ('&1'),
         NOTED (INTEGER) = NOTE ('&0=-&1; &0'),
         := (INTEGER, NOTE) = ('&1=-&2;'),
         NEXT (INTEGER) = INTEGER;
PRIORITY CROSS = *, LESS = +, LEAST = 550;
SUBROUTINE TURN(A, B); PAIR A, B; A(1) := B(2); A(2) := B(1) ENDPROC;
FUNCTION INTEGER NEXT(N); INTEGER N; NEXT := N + 1 ENDPROC;
PROGRAM;
INTEGER N, I, J; PAIR P; GRID G;
N := -3; P(1) := 2; P(2) := 5; G(1, 1) := 1; G(1, 2) := -2; G(2, 1) := 7; G(2, 2) := 4;
";
const GRID: [[i64; 2]; 2] = [[1, -2], [7, 4]];
const PRIMARY: u32 = 1000;

/// Source text, the priority of its loosest operator, and its value.
struct Written<T>(String, u32, T);

impl<T> Written<T> {
    fn operand(&self, priority: u32) -> String {
        if self.1 < priority { format!("({})", self.0) } else { self.0.clone() }
    }
}

fn infix<A, B, T>(
    a: &Written<A>,
    operator: &str,
    priority: u32,
    b: &Written<B>,
    value: T,
) -> Written<T> {
    Written(
        format!("{} {operator} {}", a.operand(priority), b.operand(priority + 1)),
        priority,
        value,
    )
}

fn prefix<A, T>(operator: &str, a: &Written<A>, value: T) -> Written<T> {
    Written(format!("{operator} {}", a.operand(PRIMARY)), PRIMARY, value)
}

/// Values stay small, so that nothing overflows.
fn integer(rng: &mut Rng, depth: u32) -> Written<i64> {
    std::iter::repeat_with(|| any_integer(rng, depth)).find(|it| it.2.abs() < 1000).unwrap()
}

fn pair(rng: &mut Rng, depth: u32) -> Written<[i64; 2]> {
    std::iter::repeat_with(|| any_pair(rng, depth))
        .find(|it| it.2.iter().all(|n| n.abs() < 1000))
        .unwrap()
}

/// An expression whose value is 1 or 2.
fn subscript(rng: &mut Rng, depth: u32) -> Written<usize> {
    let (inner, wanted) = (integer(rng, depth), rng.usize(..2));
    Written(format!("{} - {}", inner.operand(600), inner.2 - 1 - wanted as i64), 600, wanted)
}

fn any_integer(rng: &mut Rng, depth: u32) -> Written<i64> {
    let Some(depth) = depth.checked_sub(1) else {
        let constant = rng.i64(-4..6);
        let (text, value) =
            rng.choice([("N".into(), -3), (constant.to_string(), constant)]).unwrap();
        return Written(text, PRIMARY, value);
    };
    let (a, b) = (integer(rng, depth), integer(rng, depth / 2));
    let (a, b) = if rng.bool() { (&a, &b) } else { (&b, &a) };
    match rng.u32(..13) {
        0 => infix(a, "+", 600, b, a.2 + b.2),
        1 => infix(a, "-", 600, b, a.2 - b.2),
        2 => infix(a, "*", 700, b, a.2 * b.2),
        3 if b.2 != 0 => infix(a, "/", 700, b, a.2 / b.2),
        4 if b.2 != 0 => infix(a, "//", 700, b, a.2 % b.2),
        5 if (1..4).contains(&b.2) => infix(a, "**", 800, b, a.2.pow(b.2 as u32)),
        6 => infix(a, "LESS", 600, b, a.2 - b.2),
        7 => infix(a, "LEAST", 550, b, a.2.min(b.2)),
        8 => prefix("SAME", a, a.2),
        9 => prefix("NEXT", a, a.2 + 1),
        10 => {
            let (p, q) = (pair(rng, depth), pair(rng, depth));
            infix(&p, "CROSS", 700, &q, p.2[0] * q.2[1] - p.2[1] * q.2[0])
        }
        11 => {
            let (i, j) = (subscript(rng, depth), subscript(rng, depth));
            let forms =
                [format!("G(NOTED({}), {})", i.0, j.0), format!("G({})(NOTED({}))", i.0, j.0)];
            Written(rng.choice(forms).unwrap(), PRIMARY, GRID[i.2][j.2])
        }
        _ => prefix("-", a, -a.2),
    }
}

fn any_pair(rng: &mut Rng, depth: u32) -> Written<[i64; 2]> {
    let Some(depth) = depth.checked_sub(1) else {
        let (text, value) = rng.choice([("P", [2, 5]), ("G(2)", GRID[1])]).unwrap();
        return Written(text.into(), PRIMARY, value);
    };
    let (p, q, a) = (&pair(rng, depth), &pair(rng, depth / 2), &integer(rng, depth));
    match rng.u32(..6) {
        0 => infix(q, "+", 600, p, [0, 1].map(|k| p.2[k] + q.2[k])),
        1 => infix(p, "-", 600, q, [0, 1].map(|k| p.2[k] - q.2[k])),
        2 => infix(a, "*", 700, p, p.2.map(|n| a.2 * n)),
        3 => prefix("FLIP", p, [p.2[1], p.2[0]]),
        4 => Written(format!("MAKE({}, 3)", a.0), PRIMARY, [a.2, 3]),
        _ => {
            let i = subscript(rng, depth);
            Written(format!("ROW(G, {})", i.0), PRIMARY, GRID[i.2])
        }
    }
}

/// A statement that writes a line, and the numbers on that line.
fn statement(rng: &mut Rng) -> (String, Vec<i64>) {
    let (Written(a, _, x), Written(b, _, y)) = (integer(rng, 4), integer(rng, 3));
    match rng.u32(..6) {
        0 => (format!("WRITE (6) {a}:I(({b}) - {y} + 9)"), vec![x]),
        1 => {
            let Written(p, _, values) = pair(rng, 3);
            (format!("WRITE (6) {p}:I(({b}) - {y} + 9)"), values.into())
        }
        2 => {
            let text = format!(
                "IF N > 0 THEN STOP ELSEIF ({a}) < ({b}) THEN WRITE (6) 1 ELSE WRITE (6) {b} FI"
            );
            (text, vec![if x < y { 1 } else { y }])
        }
        3 => {
            let text =
                format!("J := 0; DO I := {a} TO {b}; J := J + ({b}) LESS I END; WRITE (6) I, J");
            (text, vec![x.max(y + 1), (x..=y).map(|i| y - i).sum()])
        }
        4 => {
            let text = format!(
                "DO I := {a} DOWNTO {b} BY 3 LESS 1 WHILE I > (({a}) LESS 5) END; WRITE (6) I"
            );
            (text, vec![(0..).map(|k| x - 2 * k).find(|&i| i < y || i <= x - 5).unwrap()])
        }
        _ => (format!("CASE NOTED(({a}) - {x} + 2) IN STOP OR WRITE (6) {b} ESAC"), vec![y]),
    }
}

#[test]
fn agree_with_their_values() {
    let seeds = std::env::var("SEEDS").map_or(2, |seeds| seeds.parse().unwrap());
    check_in_parallel((0..seeds).collect(), |&seed| {
        let mut rng = Rng::with_seed(seed);
        let (statements, lines): (Vec<_>, Vec<_>) = (0..100).map(|_| statement(&mut rng)).unzip();
        let source = format!("{START}{}\nENDPROC", statements.join(";\n"));
        let expected: String = lines.iter().map(|numbers| format!("{numbers:?}\n")).collect();
        Form::BOTH.into_iter().try_for_each(|form| {
            let mut flexfor = command(&["flexfor", "--with-stdlib", "--emit", form.name()]);
            let printed = run_fortran(&run(&mut flexfor, &source).success()?, form, b"")?;
            let list =
                |line: &str| format!("[{}]\n", Vec::from_iter(line.split_whitespace()).join(", "));
            compare(&expected, &printed.lines().map(list).collect::<String>())
        })
    });
}
