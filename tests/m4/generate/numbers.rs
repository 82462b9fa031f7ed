//! Calls of `eval` and `format`, with arguments that are sound and arguments that are not.

use fastrand::Rng;

use super::{Program, one_of, pick, some};

const OPERANDS: &str =
    "0|0|1|2|3|7|31|32|010|0x1F|0b101|0r3:12|0r1:011|2147483647|2147483648|99999999999";
const OPERATORS: [&str; 21] = [
    "+", "-", "*", "/", "%", "<<", ">>", "<", "<=", ">", ">=", "==", "=", "!=", "&", "|", "^",
    "&&", "||", "&&", "||",
];
const FAULTS: &str = "x| 1|09|++|+=|?|0r40:1|~|=";
const VALUES: &str = "0|1|-1|65|255|256|-129|70000|2147483648|-99999999999|99999999999999999999|| 7|7x|+3|text\
                      |0.5|1.5|2.5|-0.0|.1|1e-5|123456.789|999999.4|1e21|1e999|1e-320|inf|-nan|0x1.8p1|0x.1|0x1p-1074|0x|1e|0x1.fffffffffffff8p3";

pub fn number_program(rng: &mut Rng) -> Program {
    let calls = (0..100).map(|_| if rng.bool() { eval(rng) } else { format(rng) });
    let lines: String = calls.map(|call| format!("[{call}] gives {call}\n")).collect();
    Program::reading(format!("changequote([,])changecom {lines}"))
}

fn eval(rng: &mut Rng) -> String {
    let mut text = expression(rng, 3);
    if rng.u8(..6) == 0 {
        let fault = if rng.bool() { one_of(rng, FAULTS) } else { one_of(rng, "(|)") };
        text.insert_str(rng.usize(..=text.len()), fault);
    }
    format!("eval([{text}]{})", one_of(rng, "||||,2|,16,5|,36|,,3|,10,0|,37|,8,-1|,x"))
}

fn expression(rng: &mut Rng, depth: u8) -> String {
    match if depth == 0 { 0 } else { rng.u8(..9) } {
        0 | 1 => one_of(rng, OPERANDS).into(),
        2 => format!("({})", expression(rng, depth - 1)),
        3 => format!("{}{}", one_of(rng, "-|+|!|~|- "), expression(rng, depth - 1)),
        // GNU m4 takes time in proportion to an exponent.
        4 => format!("({} ** {} )", expression(rng, depth - 1), one_of(rng, "0|1|2|33|-1|2 ** 2")),
        _ => [expression(rng, depth - 1), pick(rng, &OPERATORS).into(), expression(rng, depth - 1)]
            .concat(),
    }
}

fn format(rng: &mut Rng) -> String {
    let flags = some(rng, 2, |rng| one_of(rng, "-|+| |0|#|'|||"));
    let (width, precision) = (one_of(rng, "||1|9|25|*"), one_of(rng, "|||.|.0|.1|.3|.20|.*"));
    let size = one_of(rng, "|||||l|h|hh");
    let conversion = one_of(rng, "a|A|c|d|e|E|f|F|g|G|i|o|s|u|x|X|%|p|");
    let counts = [width, precision].into_iter().filter(|part| part.ends_with('*'));
    let counts: String = counts.map(|_| one_of(rng, ",0|,4|,-6|,|,x")).collect();
    let value = one_of(rng, VALUES);
    format!("format([<%{flags}{width}{precision}{size}{conversion}>%s]{counts},[{value}])")
}
