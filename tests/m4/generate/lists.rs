//! Programs that hand long lists on with `$@`, in every way that passing by reference could change.

use fastrand::Rng;

use super::{Program, one_of, pick, some};

const QUOTES: [(&str, &str); 6] =
    [("[", "]"), ("[", "]"), ("<<", ">>"), ("<", "<>"), ("[:", "]"), (" [", "]")];
/// Here `{` and `}` stand for the quotes.
const ITEMS: &str = "a|b|{}|{c,d}|{(}|{)}|{{e}}|{ f}|{x}|{{x}}|1|{#}|{\n}|(g,h)";
const ODD_ITEMS: &str = "# }\n|# {\n|defn({len})|}|{:}|{>}|{<}";
const LISTS: &str =
    "$@|$@|$@|shift($@)|shift($@)|shift(shift($@))|{$@}|{{$@}}|($@)|$*|$1|{$2}|$#|{$13}";
const NEIGHBOURS: &str = "|||||||| |x|,|,|{y},|,{z}|{}|defn({len})|\n|<|:";
const UPSETS: &str = "changequote changequote(`[',`]')|changequote({<},{>})|changecom({,},{b})|changecom({[},{]})\
                      |changecom|changecom({)},{x})|define({a},{A})|dnl |divert(1)|undivert";
const WRAPPERS: &str = "show(@)|show(@)|walk(@)|count(@)|next(@)|next(@)|{@}|@|len({@})|ifelse(@)|ifelse({@},{$@},same,other)\
                        |ifelse(1,1,{next(@)})|ifdef({@},,{show(@)})|indir({next},@)|builtin({shift},@)|define({kept},{@})kept";
const LIBRARY: &str = "define({x},{X})define({count},{$#})define({show},{$#:$1:$2:$12:{$@}})\
                       define({walk},{ifelse({$#},{1},{{$1}},{{$1}.walk(shift($@))})})";

pub fn list_program(rng: &mut Rng) -> Program {
    let mut text = LIBRARY.to_owned();
    for (name, next) in [("one", "two"), ("two", "three"), ("three", "show")] {
        let body = some(rng, 2, use_of_list) + &use_of_list(rng);
        text += &format!("define({{{name}}},{{{}}})", body.replace("next", next));
    }
    for _ in 0..3 {
        let odd = if rng.u8(..4) == 0 { ODD_ITEMS } else { ITEMS };
        let item = |rng: &mut Rng| {
            let choices = if rng.u8(..20) == 0 { odd } else { ITEMS };
            one_of(rng, choices)
        };
        let items: Vec<_> = (0..rng.usize(12..60)).map(|_| item(rng)).collect();
        text += &format!("one({})\n", items.join(","));
    }
    let (open, close) = pick(rng, &QUOTES);
    let input = format!("changequote(`{{',`}}'){text}").replace('{', open).replace('}', close);
    let arguments = pick(rng, &[&[][..], &[], &["-s"], &["-daeqt"], &["-daeq", "-tshow"]]).to_vec();
    Program { arguments, ..Program::reading(input) }
}

fn use_of_list(rng: &mut Rng) -> String {
    let mut list = || {
        let upset = if rng.u8(..30) == 0 { one_of(rng, UPSETS) } else { "" };
        [upset, one_of(rng, NEIGHBOURS), one_of(rng, LISTS), one_of(rng, NEIGHBOURS)].concat()
    };
    let lists = [list(), list()];
    let list = if rng.u8(..6) == 0 { lists.join(",") } else { lists[0].clone() };
    // A wrapper's own `$@` is not its hole.
    let wrapper = one_of(rng, WRAPPERS).replace("$@", "\0");
    format!(" {}", wrapper.replace('@', &list).replace('\0', "$@"))
}
