//! Random expressions with assignments inside, against a model that evaluates from left to right.

use fastrand::Rng;

const STATEMENTS: usize = 50;

const PRELUDE: &str = "\
struct cell { integer n; long real d }
integer procedure counted(k)
integer k
common(tally) integer calls
calls += 1
return(k)
end
integer procedure weighed(j, k)
integer j, k
return(2 * j - k)
end
procedure
integer x, y, z, i, a(0:3), pool(17), counted, weighed
cell r(0:3)
common(tally) integer calls
";

/// The scalars, then `a`, then `r.n`, then the `d` of the cells laid over `pool`.
const CELLS: usize = 15;

#[test]
fn operands_are_evaluated_once_and_in_order() {
    crate::check_generated(|rng| {
        let (mut source, mut expected) = (String::from(PRELUDE), String::new());
        for _ in 0..STATEMENTS {
            let mut model = Model { rng, cells: std::array::from_fn(|at| at as i32), calls: 0 };
            let (first, second) = (model.integer(3), model.logical(3));
            source += "x = 0; y = 1; z = 2; calls = 0\n";
            source +=
                "do i = 0, 3 { a(i) = i + 3; r(i).n = i + 7; pool(4*i + 2)->cell.d = i + 11 }\n";
            source += &format!("write(, {}, {})\n", first.0, second.0);
            source += "write(, {calls, x, y, z, a, do i = 0, 3 {r(i).n}, do i = 0, 3 {integer(pool(4*i + 2)->cell.d)}}:i(6))\n";
            let state: String = [model.calls]
                .iter()
                .chain(&model.cells)
                .map(|value| format!("{value:6}"))
                .collect();
            expected += &format!("{:10} {}\n{state}\n", first.1, if second.1 { 'T' } else { 'F' });
        }
        (source + "end\n", expected)
    });
}

/// Each method makes up some text, and carries it out.
struct Model<'a> {
    rng: &'a mut Rng,
    cells: [i32; CELLS],
    calls: i32,
}

impl Model<'_> {
    fn place(&mut self, depth: u32) -> (String, usize) {
        let kind = self.rng.usize(..if depth == 0 { 3 } else { 6 });
        if kind < 3 {
            return (["x", "y", "z"][kind].into(), kind);
        }
        let (text, value) = self.integer(depth - 1);
        let (subscript, index) =
            (format!("mod(abs({text}), 4)"), value.unsigned_abs() as usize % 4);
        match kind {
            3 => (format!("a({subscript})"), 3 + index),
            4 => (format!("r({subscript}).n"), 7 + index),
            _ => (format!("pool(4*{subscript} + 2)->cell.d"), 11 + index),
        }
    }

    fn integer(&mut self, depth: u32) -> (String, i32) {
        let kind = self.rng.u32(..if depth == 0 { 3 } else { 10 });
        let inner = depth.saturating_sub(1);
        let (text, cell) = match kind {
            0 => {
                return self
                    .rng
                    .choice([("1", 1), ("2", 2), ("-3", -3)])
                    .map(|(text, value)| (text.into(), value))
                    .unwrap();
            }
            1 => self.place(depth),
            2 => {
                let ((place, cell), (sign, step)) =
                    (self.place(depth), self.rng.choice([("++", 1), ("--", -1)]).unwrap());
                self.cells[cell] += step;
                (format!("({sign}{place})"), cell)
            }
            3..6 => {
                let (place, cell) = self.place(depth);
                let (old, (text, value)) = (self.cells[cell], self.integer(inner));
                let (sign, new) =
                    [("=", value), ("+=", old + value), ("-=", old - value)][kind as usize - 3];
                self.cells[cell] = new;
                (format!("({place} {sign} {text})"), cell)
            }
            6 => {
                let (text, value) = self.integer(inner);
                self.calls += 1;
                return (format!("counted(({text}))"), value);
            }
            _ => {
                let ((left, a), (right, b)) = (self.integer(inner), self.integer(inner));
                return match kind {
                    7 => (format!("({left} - {right})"), a - b),
                    8 => (format!("max({left}, {right})"), a.max(b)),
                    _ => (format!("weighed(({left}), ({right}))"), 2 * a - b),
                };
            }
        };
        (if cell < 11 { text } else { format!("integer({text})") }, self.cells[cell])
    }

    fn logical(&mut self, depth: u32) -> (String, bool) {
        let kind = self.rng.u32(..if depth == 0 { 1 } else { 4 });
        if kind == 0 {
            let ((left, a), (right, b)) = (self.integer(2), self.integer(1));
            return (format!("{left} < {right}"), a < b);
        }
        let (left, a) = self.logical(depth - 1);
        if kind == 1 {
            return (format!("~({left})"), !a);
        }
        let (before, is_and) = ((self.cells, self.calls), kind == 2);
        let (right, b) = self.logical(depth - 1);
        if a != is_and {
            (self.cells, self.calls) = before;
        }
        // An `&&` needs no parentheses, and without them it joins a longer chain.
        if is_and {
            (format!("{left} && ({right})"), a && b)
        } else {
            (format!("({left} || {right})"), a || b)
        }
    }
}
