//! Random structures, kept in every kind of storage, filled in one way and examined in another.

use fastrand::Rng;

const SHAPES: usize = 14;
const TYPES: [&str; 8] = [
    "integer",
    "real",
    "long real",
    "complex",
    "long complex",
    "logical",
    "character(1)",
    "character(5)",
];

/// A basic value in a structure: its path, and the number of its type.
type Leaf = (String, usize);

#[test]
fn members_keep_their_values_wherever_they_lie() {
    crate::check_generated(|rng| {
        let (mut source, mut main, mut expected) = (String::new(), String::new(), String::new());
        for (number, ty) in TYPES.iter().enumerate() {
            source += &format!("procedure set{number}(to, from)\n{ty} to, from\nto = from\nend\n");
        }
        let mut shapes: Vec<Vec<Leaf>> = Vec::new();
        for number in 0..SHAPES {
            let leaves = declare(number, &shapes, rng, &mut source);
            source += &helpers(number, &leaves);
            source += &exercise(number, &leaves, rng);
            main += &format!("try{number}()\n");
            expected += &format!("done {number}\n");
            shapes.push(leaves);
        }
        (format!("{source}procedure\n{main}end\n"), expected)
    });
}

fn declare(number: usize, earlier: &[Vec<Leaf>], rng: &mut Rng, source: &mut String) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    *source += &format!("struct s{number}\n{{\n");
    for member in 0..rng.usize(1..5) {
        let inner = rng.usize(..3 * SHAPES);
        let (ty, own) = match earlier.get(inner).filter(|inner| inner.len() < 8) {
            Some(own) => (format!("s{inner}"), own.clone()),
            None => (TYPES[inner % TYPES.len()].into(), vec![(String::new(), inner % TYPES.len())]),
        };
        let shapes: [(_, &[_]); 3] = [
            ("", &[""]),
            ("(-1:0)", &["(-1)", "(0)"]),
            ("(2, 0:1)", &["(1,0)", "(2,0)", "(1,1)", "(2,1)"]),
        ];
        let (bounds, subscripts) = shapes[rng.usize(..5).saturating_sub(2)];
        *source += &format!("{ty} m{member}{bounds}\n");
        for subscript in subscripts {
            leaves
                .extend(own.iter().map(|(path, ty)| (format!(".m{member}{subscript}{path}"), *ty)));
        }
    }
    *source += "}\n";
    leaves
}

/// The constant for a leaf of the first or the second record.
fn value(record: usize, position: usize, ty: usize) -> String {
    let number = 100 * record + position + 1;
    let letter = char::from(b'a' + (number % 26) as u8);
    match ty {
        0 => number.to_string(),
        1 => format!("{number}.5"),
        2 => format!("{number}.1d0"),
        3 => format!("({number}., -2.)"),
        4 => format!("({number}.1d0, 3d0)"),
        5 => number.is_multiple_of(3).to_string(),
        6 => format!("'{letter}'"),
        _ => format!("'{letter}{number}'"),
    }
}

/// A statement for each leaf, made from its place, its type and its value.
fn for_each(
    place: &str,
    record: usize,
    leaves: &[Leaf],
    statement: fn(&str, usize, &str) -> String,
) -> String {
    let each = |(position, (path, ty)): (usize, &Leaf)| {
        statement(&format!("{place}{path}"), *ty, &value(record, position, *ty)) + "\n"
    };
    leaves.iter().enumerate().map(each).collect()
}

fn assign(place: &str, _: usize, value: &str) -> String {
    format!("{place} = {value}")
}

fn pass(place: &str, ty: usize, value: &str) -> String {
    format!("set{ty}({place}, {value})")
}

fn examine(place: &str, _: usize, value: &str) -> String {
    format!("if ({place} ~= {value}) write(, \"wrong: {place}\")")
}

fn helpers(number: usize, leaves: &[Leaf]) -> String {
    let helper = |name, record, statement| {
        format!(
            "procedure {name}{number}x{record}(s)\ns{number} s\n{}end\n",
            for_each("s", record, leaves, statement)
        )
    };
    [0, 1]
        .map(|record| helper("fill", record, assign) + &helper("examine", record, examine))
        .concat()
}

/// A procedure that fills two neighbouring records and then examines both.
fn exercise(number: usize, leaves: &[Leaf], rng: &mut Rng) -> String {
    let is_overlaid = rng.bool();
    let (declaration, places) = if is_overlaid {
        let (ty, start) = (TYPES[rng.choice(leaves).unwrap().1], rng.usize(1..4));
        let step = format!("(lengthof(s{number}) + lengthof({ty}) - 1) / lengthof({ty})");
        let (bounds, rest) = if rng.bool() {
            (format!("2 * {step} + 4"), "")
        } else {
            (format!("2 * {step} + 4, 2"), ", 2")
        };
        let places = [format!("k + {start}"), format!("{start} + {step}")]
            .map(|at| format!("v({at}{rest})->s{number}"));
        (format!("{ty} v({bounds})"), places)
    } else {
        (format!("s{number} v(0:1)"), ["v(k)".into(), "v(1)".into()])
    };

    let (mut initials, mut fills, mut checks) = (String::new(), String::new(), String::new());
    for (record, place) in places.iter().enumerate() {
        match rng.u32(..if is_overlaid { 3 } else { 5 }) {
            0 => fills += &for_each(place, record, leaves, assign),
            1 => fills += &for_each(place, record, leaves, pass),
            2 => fills += &format!("fill{number}x{record}({place})\n"),
            3 => initials += &for_each(&format!("initial v({record})"), record, leaves, assign),
            _ => {
                let values: Vec<_> =
                    leaves.iter().enumerate().map(|(at, leaf)| value(record, at, leaf.1)).collect();
                initials += &format!("initial v({record}) = ({})\n", values.join(",\n"));
            }
        }
        checks += &match rng.u32(..if is_overlaid { 2 } else { 3 }) {
            0 => for_each(place, record, leaves, examine),
            1 => format!("examine{number}x{record}({place})\n"),
            _ => format!(
                "rewind(9); writebin(9, {place}); rewind(9); readbin(9, copy); examine{number}x{record}(copy)\n"
            ),
        };
    }

    // One half of the work is done on a formal argument.
    let locals = format!("integer k = 0; s{number} copy\n");
    let (inner, outer) = if rng.bool() {
        (fills, format!("inner{number}(v)\n{checks}"))
    } else {
        (checks, format!("{fills}inner{number}(v)\n"))
    };
    let before = rng.choice(TYPES).unwrap();
    let storage = if rng.bool() {
        format!("common(c{number}) {before} before; common(c{number}) ")
    } else {
        String::new()
    };
    format!(
        "procedure inner{number}(v)\n{declaration}\n{locals}{inner}end\n\
         procedure try{number}\n{storage}{declaration}\n{locals}{initials}{outer}write(, 'done {number}')\nend\n"
    )
}
