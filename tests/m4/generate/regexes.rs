//! Calls of `regexp` and `patsubst`, with patterns that are sound and patterns that are not.

use fastrand::Rng;

use super::{Program, one_of, pick, some};

const CHARACTERS: &str = "a|a|a|b|b|c| |\n|_|-|é|*";
const ATOMS: &str = r"a|a|b|b|c| |.|.|é|[ab]|[^a]|[a-c]|[]é-]|\w|\W|\s|\S|\*";
const ANCHORS: &str = r"^|$|\<|\>|\b|\`|\'";
const SYNTAX: [&str; 22] = [
    "a", "b", "[", "[", "]", "]", "^", "$", "-", "-", "*", "+", "?", r"\", r"\(", r"\)", r"\|",
    r"\1", "[.", ".]", "[=a=]", r"\{",
];

pub fn regex_program(rng: &mut Rng) -> Program {
    let calls: String = (0..100).map(|_| call(rng)).collect();
    let locale = pick(rng, &["C", "C.UTF-8"]);
    Program { locale, ..Program::reading(format!("changequote(`@<', `@>'){calls}")) }
}

fn call(rng: &mut Rng) -> String {
    let text = some(rng, 10, |rng| one_of(rng, CHARACTERS));
    let (pattern, replacement) = match rng.u8(..8) {
        0 => (some(rng, 6, |rng| pick(rng, &SYNTAX)), r"\&"),
        1 => (format!(r"\({}\){}\1", sequence(rng, 0), sequence(rng, 0)), r"\&"),
        _ => (anchored(rng), r"\&,\1,\2"),
    };
    let name = one_of(rng, "regexp|patsubst");
    format!("@<{pattern} on {text:?}:@> {name}(@<{text}@>,@<{pattern}@>,@<{{{replacement}}}@>)\n")
}

fn anchored(rng: &mut Rng) -> String {
    let mut anchor = || if rng.u8(..4) == 0 { one_of(rng, ANCHORS) } else { "" };
    let (before, after) = (anchor(), anchor());
    [before, &alternatives(rng, 2), after].concat()
}

fn alternatives(rng: &mut Rng, depth: u8) -> String {
    let branches: Vec<_> = (0..pick(rng, &[1, 1, 2, 3])).map(|_| sequence(rng, depth)).collect();
    branches.join(r"\|")
}

fn sequence(rng: &mut Rng, depth: u8) -> String {
    some(rng, 3, |rng| match rng.u8(..4) {
        // What a group holds after an empty repetition is an accident of GNU's matcher.
        0 if depth > 0 => {
            let repeat = one_of(rng, "||*|+|?");
            let solid = if repeat.is_empty() { "" } else { one_of(rng, ATOMS) };
            let inner = if repeat.is_empty() {
                alternatives(rng, depth - 1)
            } else {
                sequence(rng, depth - 1)
            };
            format!(r"\({solid}{inner}\){repeat}")
        }
        _ => [one_of(rng, ATOMS), one_of(rng, "|||*|+|?")].concat(),
    })
}
