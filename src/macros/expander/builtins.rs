//! The built-ins: where each is live, and the conditionals, arithmetic and string functions.

use std::ops::RangeInclusive;

use super::arguments::{Arguments, trim_argument, unquoted};
use super::definition::{Definition, bare_name};
use super::pending::Action;
use super::{Expander, Kind};
use crate::macros::eval::{Arithmetic, evaluate};
use crate::macros::strings::substring;
use crate::macros::syntax::{Syntax, is_blank, is_line_end, quoted};
use crate::source::Origin;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Define,
    Undefine,
    Include,
    MDefine,
    Template,
    IfElse,
    IfDef,
    IfNotDef,
    Incr,
    Arith,
    Eval,
    Substr,
    Len,
    Stringify,
    File,
    Line,
    /// The keywords that bound a scope in EFL or in Georgia Tech Ratfor.
    Procedure,
    End,
    Local,
    Forward,
}

use Builtin::*;

const ANY: RangeInclusive<usize> = 1..=usize::MAX;

impl Builtin {
    /// Its name, and how many arguments it takes.
    fn signature(self) -> (&'static str, RangeInclusive<usize>) {
        match self {
            Define => ("define", ANY),
            Undefine => ("undefine", ANY),
            Include => ("include", ANY),
            MDefine => ("mdefine", ANY),
            Template => ("template", 2..=usize::MAX),
            IfElse => ("ifelse", 3..=4),
            IfDef => ("ifdef", 2..=3),
            IfNotDef => ("ifnotdef", 2..=3),
            Incr => ("incr", 1..=1),
            Arith => ("arith", 3..=3),
            Eval => ("eval", 1..=1),
            Substr => ("substr", 2..=3),
            Len => ("len", ANY),
            Stringify => ("__STRING__", ANY),
            File => ("__FILE__", ANY),
            Line => ("__LINE__", ANY),
            Procedure => ("procedure", ANY),
            End => ("end", ANY),
            Local => ("local", ANY),
            Forward => ("forward", ANY),
        }
    }

    pub fn name(self) -> &'static str {
        self.signature().0
    }

    pub fn all_of(syntax: Syntax) -> &'static [Builtin] {
        match syntax {
            Syntax::Ratfor | Syntax::Text => &[
                Define, Undefine, Include, MDefine, Template, IfElse, IfDef, IfNotDef, Incr, Arith,
                Eval, Substr, Len, Stringify, File, Line,
            ],
            Syntax::Swt => &[
                Define, Undefine, Include, Template, IfElse, IfDef, IfNotDef, Procedure, End,
                Local, Forward,
            ],
            Syntax::Efl => &[Define, Include, Procedure, End],
        }
    }

    /// These are keywords of Ratfor, where case does not count in keywords.
    pub fn keyword_in_any_case(word: &[u8]) -> Option<Builtin> {
        let builtin = match word.len() {
            6 => Define,
            7 => Include,
            8 => Undefine,
            _ => return None,
        };
        let name = builtin.name().as_bytes();
        (word.eq_ignore_ascii_case(name) && word != name).then_some(builtin)
    }

    /// Whether a program could have an array or a function of this name.
    pub fn can_capture(self) -> bool {
        !matches!(self, Stringify | File | Line)
    }

    pub fn gives_plain_value(self) -> bool {
        matches!(self, Incr | Arith | Eval | Substr | Len)
    }
}

impl Expander<'_> {
    pub(super) fn define_builtins(&mut self) {
        for &builtin in Builtin::all_of(self.syntax) {
            self.enter(builtin.name().as_bytes(), Definition::Builtin(builtin));
        }
        if self.syntax == Syntax::Efl {
            for synonym in ["function", "subroutine", "blockdata"] {
                self.enter(synonym.as_bytes(), Definition::Builtin(Procedure));
            }
        }
    }

    pub(super) fn call_builtin(&mut self, builtin: Builtin, length: usize, is_macro_text: bool) {
        if !self.is_live(builtin, length, is_macro_text) {
            return self.copy(length);
        }
        let at = self.origin();
        match builtin {
            File | Line => {
                self.skip(length);
                self.apply(builtin, &Arguments::default(), &[], at);
            }
            Procedure | End | Local | Forward if self.syntax == Syntax::Swt => {
                self.bound_names(builtin, length)
            }
            Procedure | End => self.bound_scope(builtin, length),
            _ if self.syntax != Syntax::Efl && self.move_to_parenthesis(length) => {
                if let Some(arguments) = self.read_arguments(builtin.name().as_bytes(), at) {
                    self.take_builtin_arguments(builtin, arguments, at);
                }
            }
            Define | Undefine | Include
                if self.syntax.is_program() && self.is_at_statement_start() =>
            {
                self.read_bare_directive(builtin, length, at);
            }
            _ => self.copy(length),
        }
    }

    fn is_live(&mut self, builtin: Builtin, length: usize, is_macro_text: bool) -> bool {
        if !self.syntax.is_program() || !builtin.can_capture() {
            return true;
        } else if builtin.gives_plain_value() {
            return is_macro_text;
        }
        let (text, position) = self.top();
        let is_ordinary_word = self.syntax == Syntax::Swt && matches!(builtin, Template | Local);
        let is_placed_well = matches!(builtin, Procedure | End | Forward)
            || (is_macro_text && !is_ordinary_word)
            || self.is_at_statement_start();
        is_placed_well && !self.syntax.is_assigned(&text[position + length..])
    }

    fn take_builtin_arguments(&mut self, builtin: Builtin, arguments: Arguments, at: Origin) {
        let (name, counts) = builtin.signature();
        let given = arguments.ranges.len();
        if !counts.contains(&given) {
            let (least, most) = counts.into_inner();
            let wanted =
                if most == least + 1 { format!("{least} or {most}") } else { least.to_string() };
            let noun = if most == 1 { "argument" } else { "arguments" };
            let hint =
                (given > most).then(|| "put $( and $) round an argument that holds commas".into());
            let message = format!("`{name}` takes {wanted} {noun}, but is given {given}");
            return self.sources.error_with_notes(at, message, hint.into_iter().collect());
        }
        if !builtin.gives_plain_value() && builtin != Stringify {
            self.note_directive(builtin == Include);
        }
        let needed: Vec<&[u8]> = match builtin {
            IfElse => vec![arguments.get(0), arguments.get(1)],
            Incr | Arith | Eval | Substr => (0..given).map(|index| arguments.get(index)).collect(),
            Len | Include => vec![arguments.tail(0)],
            MDefine => vec![arguments.tail(1)],
            _ => return self.apply(builtin, &arguments, &[], at),
        };
        let texts =
            needed.iter().map(|text| (trim_argument(text, self.syntax).to_vec(), true)).collect();
        let inside = self.enter_builtin(builtin, at);
        self.expand_then(Action::Builtin(builtin, arguments), texts, inside);
    }

    pub(super) fn enter_builtin(&mut self, builtin: Builtin, at: Origin) -> Origin {
        match at.context.is_call() {
            true => at,
            false => self.enter_call(
                u32::MAX - builtin as u32,
                &builtin.name().as_bytes().into(),
                Origin::default(),
                at,
            ),
        }
    }

    /// Does a built-in's work. `values` are the expansions of the arguments that it needs.
    pub(super) fn apply(
        &mut self,
        builtin: Builtin,
        arguments: &Arguments,
        values: &[Vec<u8>],
        at: Origin,
    ) {
        let result = match builtin {
            IfElse => {
                return self.choose(
                    builtin,
                    arguments,
                    if values[0] == values[1] { 2 } else { 3 },
                    at,
                );
            }
            IfDef | IfNotDef => {
                let is_defined =
                    matches!(self.find(bare_name(arguments.get(0))), Some(Definition::Macro(_)));
                return self.choose(
                    builtin,
                    arguments,
                    if is_defined == (builtin == IfDef) { 1 } else { 2 },
                    at,
                );
            }
            Incr => arithmetic(&values[0], b"+", b"1").map(decimal),
            Arith => arithmetic(&values[0], &values[1], &values[2]).map(decimal),
            Eval => integer(&values[0]).map(decimal),
            Substr => substring_of_characters(values),
            Len => Ok(decimal(character_starts(&values[0]).count() as i64)),
            Stringify => Ok(quoted(&without_marks(arguments.tail(0).trim_ascii()))),
            File => {
                let name = self.sources.file_name(at.context);
                let name = name.as_os_str().as_encoded_bytes();
                Ok(if self.syntax.is_program() { quoted(name) } else { name.to_vec() })
            }
            Line => Ok(decimal(at.line.into())),
            _ => return self.apply_directive(builtin, arguments, values, at),
        };
        match result {
            Ok(text) => {
                self.trace(builtin.name().as_bytes(), values, &text, at);
                let inside = self.enter_builtin(builtin, at);
                self.write(&text, inside);
            }
            // A loop that cannot count would never end.
            Err(fault) if self.is_in_macro_text() => {
                self.sources.fatal(at, format!("`{}` {fault}", builtin.name()))
            }
            Err(fault) => self.sources.error(at, format!("`{}` {fault}", builtin.name())),
        }
    }

    fn choose(&mut self, builtin: Builtin, arguments: &Arguments, index: usize, at: Origin) {
        let branch = unquoted(arguments.get(index).trim_ascii_start());
        self.trace(builtin.name().as_bytes(), &[], branch, at);
        if !branch.is_empty() {
            let text = self.stack.build(|text| text.extend_from_slice(branch));
            self.push(
                text,
                if arguments.is_macro_text { Kind::Macro } else { Kind::Branch },
                arguments.origin_of(branch),
            );
        } else if self.is_at_lone_body() {
            self.write(b";", at);
        }
    }

    /// Whether this is the end of a line such as `if (c)`, which left empty would take the next line for its body.
    fn is_at_lone_body(&mut self) -> bool {
        let before = self.out.text.iter().rposition(|&byte| !is_blank(byte));
        let before = &self.out.text[..before.map_or(0, |last| last + 1)];
        let is_after_else =
            before.last_chunk().is_some_and(|word: &[u8; 4]| word.eq_ignore_ascii_case(b"else"));
        if !self.syntax.is_program() || !(before.ends_with(b")") || is_after_else) {
            return false;
        }
        let mut frames = self.stack.frames().iter().rev();
        let next = frames.find(|it| it.tag.kind == Kind::Argument || !it.rest().is_empty());
        next.is_some_and(|it| it.tag.kind != Kind::Argument && is_line_end(it.rest()))
            && self.is_at_statement_start()
    }
}

type Outcome<T> = Result<T, String>;

fn decimal(number: i64) -> Vec<u8> {
    number.to_string().into_bytes()
}

fn integer(expression: &[u8]) -> Outcome<i64> {
    let shown = || String::from_utf8_lossy(expression.trim_ascii());
    evaluate(expression, Arithmetic::Checked)
        .map_err(|fault| format!("cannot work out `{}`: {fault}", shown()))
}

fn arithmetic(left: &[u8], operator: &[u8], right: &[u8]) -> Outcome<i64> {
    match str::from_utf8(operator.trim_ascii()) {
        Ok(operator @ ("+" | "-" | "*" | "/" | "%" | "**")) => {
            integer(format!("({}) {operator} ({})", integer(left)?, integer(right)?).as_bytes())
        }
        _ => Err("takes one of + - * / % ** as its second argument".into()),
    }
}

/// Text that is not UTF-8 has a character in each byte.
fn character_starts(text: &[u8]) -> impl Iterator<Item = usize> {
    let is_utf8 = str::from_utf8(text).is_ok();
    (0..text.len()).filter(move |&at| !is_utf8 || text[at] & 0xC0 != 0x80)
}

fn substring_of_characters(values: &[Vec<u8>]) -> Outcome<Vec<u8>> {
    let offset = |text: &[u8], characters: i64| match usize::try_from(characters) {
        Ok(characters) => character_starts(text).nth(characters).unwrap_or(text.len()) as i64,
        Err(_) => -1,
    };
    let tail =
        substring(&values[0], offset(&values[0], integer(&values[1])?.saturating_sub(1)), None);
    let length = values
        .get(2)
        .filter(|length| !length.is_empty())
        .map(|length| integer(length))
        .transpose()?;
    Ok(substring(tail, 0, length.map(|length| offset(tail, length))).to_vec())
}

/// `text` without the marks that the expander has put in it.
fn without_marks(text: &[u8]) -> Vec<u8> {
    let mut pieces = text.split(|&byte| byte == 0);
    let first = pieces.next().unwrap_or_default();
    first
        .iter()
        .chain(pieces.flat_map(|piece| piece.strip_prefix(b"P").unwrap_or(piece)))
        .copied()
        .collect()
}
