//! Programs that define and call macros, under any options and delimiters.

use fastrand::Rng;

use super::{Program, one_of, pick, some};

/// Pushes a program's text across the boundary between two pieces of its file.
pub const PADDING: char = '.';
const PIECE_SIZE: usize = 64 << 10;

const NAMES: [&str; 8] = ["x1", "_h", "g", "f", "ab", "c", "b", "a"];
const TEXTS: &str = " | |  |\n|\n|\t|.|-|1|23|word|é|(,)|()|# a `b\n|/*a\n*/|/|<|$|$$";
const PARAMETERS: &str = "$0|$1|$1|$2|$3|$10|$#|$*|$@|$@";
const STRAYS: &str = "(|)|,|`|'|[|]|<<|>>|#|\0";
const NUMBERS: &str = "0|1|1|2|3|-1|10|| 2|x";
const QUOTES: [(&str, &str); 7] =
    [("`", "'"), ("[", "]"), ("<<", ">>"), ("[[", "]]"), ("\"", "\""), ("(:", ":)"), ("{", "}\n")];
const OPTIONS: [&[&str]; 16] = [
    &["-s"],
    &["-s"],
    &["-dV"],
    &["-daeqt", "-l5"],
    &["-dflt", "--debugfile=traces"],
    &["-daeq", "-ta", "-tdefine", "-tifelse"],
    &["-dip"],
    &["-E"],
    &["-EE"],
    &["-Q"],
    &["-G"],
    &["-L3"],
    &["-Db=<$1>", "-Ulen"],
    &["--warn-macro-sequence"],
    &["first.m4", "-Da=late", "-"],
    &["-", "-s", "second.m4"],
];

/// Each built-in's arguments: `n` a name, `q` quoted text, `t` any text, `#` a number, `f` a file,
/// `b` a built-in's name, `d` its `defn`, `=` and `:` a name and its quoted or unquoted text,
/// `r` a set of characters, `g` debug flags, `c` a comment's delimiter.
#[rustfmt::skip]
const SIGNATURES: [(&str, &str); 40] = [
    ("define", "="), ("define", "="), ("define", ":"), ("pushdef", "="), ("pushdef", "="),
    ("define", "nd"), ("popdef", "n"), ("undefine", "n"), ("defn", "n"), ("defn", "nn"),
    ("indir", "ntt"), ("indir", "bnq"), ("builtin", "btt"), ("ifdef", "nqq"), ("ifelse", "ttqq"),
    ("ifelse", "##q##qq"), ("shift", "ttt"), ("dnl", ""), ("m4wrap", "q"), ("len", "t"),
    ("index", "tt"), ("substr", "t##"), ("translit", "trr"), ("incr", "#"), ("decr", "#"),
    ("divert", "#"), ("divert", ""), ("undivert", "#"), ("undivert", "f"), ("divnum", ""),
    ("include", "f"), ("sinclude", "f"), ("__line__", ""), ("__file__", ""), ("errprint", "tt"),
    ("dumpdef", "nb"), ("traceon", "nb"), ("traceoff", "n"), ("debugmode", "g"), ("changecom", "cc"),
];

pub fn macro_program(rng: &mut Rng) -> Program {
    let mut writer = Writer { rng, quotes: QUOTES[0], is_in_quotes: false, callable: 0 };
    let files = ["first.m4", "folder/second.m4"].map(|name| (name, writer.text(2))).to_vec();
    writer.callable = NAMES.len();
    let statements: String = (0..25).map(|_| writer.statement()).collect();
    let padding = if rng.u8(..8) == 0 { PIECE_SIZE - rng.usize(..=statements.len()) } else { 0 };
    let mut arguments = vec!["-I", "folder/"];
    (0..rng.u8(..3)).for_each(|_| arguments.extend(pick(rng, &OPTIONS)));
    let input = PADDING.to_string().repeat(padding) + &statements;
    Program { arguments, files, ..Program::reading(input) }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    quotes: (&'static str, &'static str),
    is_in_quotes: bool,
    /// How many of the names may be called here. Mostly calling earlier ones keeps recursion rare.
    callable: usize,
}

impl Writer<'_> {
    fn statement(&mut self) -> String {
        match self.rng.u8(..40) {
            0 => {
                self.quotes = pick(self.rng, &QUOTES);
                format!(" changequote changequote(`{}', {})", self.quotes.0, self.quotes.1)
                    .replace("changequote(``', ')", "")
                    .replace(", :))", ", `:)')")
            }
            1..=10 => format!(" define({})", self.definition('q', 3)),
            _ => self.text(3) + "\n",
        }
    }

    fn definition(&mut self, kind: char, depth: u8) -> String {
        let (outer, index) = (self.callable, self.rng.usize(..NAMES.len()));
        self.callable = index.min(outer);
        let body = self.argument(kind, depth);
        self.callable = outer;
        format!("{}{}{},{body}", self.quotes.0, NAMES[index], self.quotes.1)
    }

    fn callee(&mut self) -> &'static str {
        NAMES[..self.callable].get(self.rng.usize(..=self.callable)).unwrap_or(&"other")
    }

    fn text(&mut self, depth: u8) -> String {
        (0..self.rng.usize(..5)).map(|_| self.piece(depth)).collect()
    }

    fn piece(&mut self, depth: u8) -> String {
        match self.rng.u8(..if depth == 0 { 50 } else { 100 }) {
            0 if self.rng.u8(..4) == 0 => one_of(self.rng, STRAYS).into(),
            0..=14 if self.is_in_quotes => one_of(self.rng, PARAMETERS).into(),
            0..=36 => {
                one_of(self.rng, TEXTS).replace('`', if self.is_in_quotes { "" } else { "`" })
            }
            37..=49 => self.callee().into(),
            50..=59 => self.argument('q', depth - 1),
            60..=74 => {
                let (name, kinds) = (self.callee(), one_of(self.rng, "t|tt|qq|tqt|d"));
                self.call(name, kinds, depth - 1)
            }
            _ => {
                let (name, kinds) = pick(self.rng, &SIGNATURES);
                self.call(name, kinds, depth - 1)
            }
        }
    }

    fn call(&mut self, name: &str, kinds: &str, depth: u8) -> String {
        let mut arguments: Vec<_> = kinds.chars().map(|kind| self.argument(kind, depth)).collect();
        match self.rng.u8(..20) {
            0 => drop(arguments.pop()),
            1 => arguments.push(self.text(depth)),
            _ => {}
        }
        let (space, comma) = (one_of(self.rng, " | | |"), one_of(self.rng, ",|, |,\n  "));
        match arguments.is_empty() {
            true => format!("{space}{name}"),
            false => format!("{space}{name}({})", arguments.join(comma)),
        }
    }

    fn argument(&mut self, kind: char, depth: u8) -> String {
        let content = match kind {
            't' => return self.text(depth),
            '#' => return one_of(self.rng, NUMBERS).into(),
            '=' => return self.definition('q', depth),
            ':' => return self.definition('t', depth),
            'd' => return self.call("defn", "b", depth),
            'n' => self.callee().into(),
            'b' => pick(self.rng, &SIGNATURES).0.into(),
            'f' if self.callable == 0 => "missing".into(),
            'f' => one_of(self.rng, "first.m4|second.m4|missing|folder|").into(),
            'r' => some(self.rng, 4, |rng| one_of(rng, "a|d|-|-|1|z| |w")),
            'g' => one_of(self.rng, "|+t|-t|aeq|+cx|-q|+fl|?").into(),
            'c' => one_of(self.rng, "/*|*/|#|\n|\n||<|wo| |,|(").into(),
            _ => {
                let was_in_quotes = std::mem::replace(&mut self.is_in_quotes, true);
                let text = self.text(depth);
                self.is_in_quotes = was_in_quotes;
                text
            }
        };
        [self.quotes.0, &content, self.quotes.1].concat()
    }
}
