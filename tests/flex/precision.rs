//! Multiple precision, beside an independent library.

use fastrand::Rng;
use num_bigint::BigInt;

use crate::Program;
use crate::support::compare;

const CALCULATOR: &str = "
INCLUDE 'mp.flex';
PROGRAM;
   INTEGER*M A, B; INTEGER W, E, I, N;
   READ (5) N;
   DO I := 1 TO N;
      READ (5) A, B, W, E;
      WRITE (6) A + B, A - B, A * B, A / B, A // B, -A, A ** E;
      WRITE (6) A + W, W + A, A - W, W - A, A * W, W * A, A / W, W / B, A // W, W // B;
      WRITE (6) A = B, A ¬= B, A < B, A <= B, A > B, A >= B, A ¬< B, A ¬> B;
      WRITE (6) A = W, A ¬= W, A < W, A <= W, A > W, A >= W, A ¬< W, A ¬> W;
      WRITE (6) W = A, W ¬= A, W < A, W <= A, W > A, W >= A, W ¬< A, W ¬> A
   END
ENDPROC";

/// Runs of nines and of zeros are what test the carries, and the estimates in long division.
fn operand(rng: &mut Rng) -> BigInt {
    let mut digits = String::from(if rng.bool() { "-0" } else { "0" });
    for _ in 0..rng.choice([0, 1, 1, 2, 3, 5, 9, 40]).unwrap() {
        let group = [0, 1, 500_000_000, 999_999_999, rng.u32(..1000), rng.u32(..1_000_000_000)];
        digits += &format!("{:09}", rng.choice(group).unwrap());
    }
    digits.parse().unwrap()
}

fn words(text: &str) -> String {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect()
}

fn comparisons(a: &BigInt, b: &BigInt) -> String {
    let truths = [a == b, a != b, a < b, a <= b, a > b, a >= b, a >= b, a <= b];
    truths.map(|truth| if truth { "T " } else { "F " }).concat() + "\n"
}

fn line(numbers: &[BigInt]) -> String {
    numbers.iter().map(|number| format!("{number} ")).collect::<String>() + "\n"
}

#[test]
fn agrees_with_num_bigint() {
    const COUNT: usize = 3000;
    let mut rng = Rng::with_seed(8);
    let (mut input, mut expected) = (format!("{COUNT}\n"), String::new());
    for _ in 0..COUNT {
        let b = &std::iter::repeat_with(|| operand(&mut rng)).find(|b| *b != BigInt::ZERO).unwrap();
        let w = [1, -1, i32::MAX, i32::MIN, 1_000_000_000, rng.i32(1..), rng.i32(..0)];
        let (w, e) = (&BigInt::from(rng.choice(w).unwrap()), rng.u32(..6));
        let a = &match rng.u32(..8) {
            0 => b.clone(),
            1 => w.clone(),
            2 | 3 => b * operand(&mut rng) + rng.i32(-1..=1),
            _ => operand(&mut rng),
        };
        input += &format!("{a} {b} {w} {e}\n");
        expected += &line(&[a + b, a - b, a * b, a / b, a % b, -a, a.pow(e)]);
        expected += &line(&[a + w, w + a, a - w, w - a, a * w, w * a, a / w, w / b, a % w, w % b]);
        expected += &[comparisons(a, b), comparisons(a, w), comparisons(w, a)].concat();
    }
    let printed = Program::build(CALCULATOR).run(&input).output();
    compare(&words(&expected), &words(&printed)).unwrap();
}

/// Each pass makes several numbers of 40 kB, so any that is kept exceeds the limit of 100 MB.
#[test]
fn temporaries_are_reclaimed() {
    let program = Program::build(
        "INCLUDE 'mp.flex';
         OPERATOR TWICE(INTEGER*M) = INTEGER*M;
         FUNCTION INTEGER*M TWICE(X); INTEGER*M X, Y; Y := X; TWICE := Y + X ENDPROC;
         PROGRAM;
            INTEGER*M A; INTEGER I;
            A := MP 1000000000 ** 10000;
            DO I := 1 TO 3000 WHILE -A < 0; A := TWICE(A + 1) / 2; WRITE, -A:I(0) END;
            WRITE, A // 10000:I(4)
         ENDPROC",
    );
    assert_eq!(program.0.shell("ulimit -v 100000; ./x").output(), "3000\n");
}
