//! Random output lists, with loops whose lengths are not known until the program runs.

use fastrand::Rng;

const STATEMENTS: usize = 120;

enum Item {
    Text(char),
    /// The innermost loop's variable, or 0, in this many columns.
    Counter(usize),
    /// The same and a half, with the `f` format or the scaled `e`.
    Fixed,
    Scaled,
    /// `++k`.
    Bump,
    Skip(usize),
    Line,
    /// From 1 to a constant, to `n`, which is 2, to `zero`, or to the variable of the loop around it.
    Loop(&'static str, Vec<Item>),
}

#[test]
fn records_come_out_as_listed() {
    crate::check_generated(|rng| {
        let mut source =
            String::from("procedure\ninteger i0 = 0, i1, i2, i3, k, n = 2, zero = 0\n");
        let mut expected = String::new();
        for _ in 0..STATEMENTS {
            let items = generate(0, rng);
            source += &format!("k = 0; write(, {})\n", print(&items, 0));
            model(&items, 0, &mut 0, &mut expected);
            expected += "\n";
        }
        (source + "end\n", expected)
    });
}

fn generate(depth: usize, rng: &mut Rng) -> Vec<Item> {
    let count = rng.usize(1..4);
    let item = |_| match rng.u32(..if depth < 3 { 18 } else { 12 }) {
        0..2 => Item::Text(rng.lowercase()),
        2..6 => Item::Counter(rng.usize(2..4)),
        6 => Item::Fixed,
        7 => Item::Scaled,
        8 => Item::Bump,
        9..11 => Item::Skip(rng.usize(..3)),
        11 => Item::Line,
        _ => Item::Loop(
            rng.choice(["0", "1", "3", "n", "n", "zero", "outer"]).unwrap(),
            generate(depth + 1, rng),
        ),
    };
    (0..count).map(item).collect()
}

fn print(items: &[Item], depth: usize) -> String {
    let print_one = |item: &Item| match item {
        Item::Text(letter) => format!("'{letter}'"),
        Item::Counter(width) => format!("i{depth}:i({width})"),
        Item::Fixed => format!("i{depth} + 1.5:f(4,1)"),
        Item::Scaled => format!("i{depth} + 1.5:e(9,1)"),
        Item::Bump => "++k:i(3)".into(),
        Item::Skip(count) => format!(":x({count})"),
        Item::Line => ":s(1)".into(),
        Item::Loop(last, inner) => {
            format!(
                "do i{} = 1, {} {{ {} }}",
                depth + 1,
                last.replace("outer", &format!("i{depth}")),
                print(inner, depth + 1)
            )
        }
    };
    items.iter().map(print_one).collect::<Vec<_>>().join(", ")
}

fn model(items: &[Item], counter: usize, bumps: &mut usize, out: &mut String) {
    for item in items {
        match item {
            Item::Text(letter) => out.push(*letter),
            Item::Counter(width) => *out += &format!("{counter:width$}"),
            Item::Fixed => *out += &format!(" {}.5", counter + 1),
            Item::Scaled => *out += &format!("  {}.5E+00", counter + 1),
            Item::Bump => {
                *bumps += 1;
                *out += &format!("{bumps:3}");
            }
            Item::Skip(count) => *out += &" ".repeat(*count),
            Item::Line => out.push('\n'),
            Item::Loop(last, inner) => {
                let last = match *last {
                    "n" => 2,
                    "outer" => counter,
                    other => other.parse().unwrap_or(0),
                };
                (1..=last).for_each(|counter| model(inner, counter, bumps, out));
            }
        }
    }
}
