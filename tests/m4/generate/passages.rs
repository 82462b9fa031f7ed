//! Programs that hand a long text through nested calls, in every way that passing by reference could change.

use fastrand::Rng;

use super::{Program, one_of, pick, some};

const WORDS: &str = "a |b |(a, b) |1 |c.|\n";
const EDGES: &str = "||| |a|b|1|(|)|[]|[ ]|[a]";
const NEIGHBOURS: &str = "|||| | |.|-|a|b|1|ab |[]|[,]|[[q]]|]|[(]|[)]|#\n|defn([len])";
const USES: &str = "$1|$1|$1|$1|($1)|($1,$2)|[$1]|[[$1]]|$@|$*|$1$1|$1 $2|len($1)|ifelse([$1],[$2],same,[$1])|g([$1],$1)";
const UPSETS: &str = "define([b],[B])|pushdef([c],[C])|undefine([b])|changecom([.],[ ])|changecom([a ],[b])|changecom\
                      |changequote([[],[c])changequote([,])|changequote([(],[)])";

pub fn passage_program(rng: &mut Rng) -> Program {
    let mut input = "changequote([,])define([ab],[joined])define([g],[$2])".to_owned();
    for name in ["p", "q1", "r"] {
        let upset = if rng.u8(..8) == 0 { one_of(rng, UPSETS) } else { "" };
        let [before, used, after] =
            [NEIGHBOURS, USES, NEIGHBOURS].map(|choices| one_of(rng, choices));
        let body = [upset, before, used, after].concat();
        input += &format!("define([{name}],[{body}])");
    }
    for _ in 0..4 {
        let middle: String = (0..300).map(|_| one_of(rng, WORDS)).collect();
        let mut text = format!("[{}{middle}{}]", one_of(rng, EDGES), one_of(rng, EDGES));
        for _ in 0..rng.usize(1..7) {
            let [before, after] =
                [(); 2].map(|()| some(rng, 1, |rng| one_of(rng, "| |.|a |1|[]|[a]")));
            text = format!("{}({before}{text}{after})", one_of(rng, "p|q1|r"));
        }
        input += &(text + "\n");
    }
    let arguments = pick(rng, &[&[][..], &[], &["-s"], &["-daeq", "-tr"]]).to_vec();
    Program { arguments, ..Program::reading(input) }
}
