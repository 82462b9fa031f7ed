//! All that the rewriter knows of Fortran: what a statement's first words say about its place in a program unit.

use super::keyword::lower_case_word;
use crate::fortran::{closing_parenthesis, is_name_byte, outside_literals, skip_space, strip_word};
use crate::macros::Syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape<'a> {
    Action,
    Declaration,
    /// `format`, which may stand anywhere.
    Format,
    Data,
    Heading(Procedure<'a>),
    Entry(Procedure<'a>),
    Contains,
    EndUnit,
    Opens(Block),
    Divides(Block),
    Closes(Block),
    /// `do 10 i = ...`, which reaches this far only on a `%` line.
    LabelledDo,
    Exit,
    Cycle,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Procedure<'a> {
    pub name: &'a [u8],
    /// The variable that holds a function's value.
    pub result: Option<&'a [u8]>,
    pub has_alternate_returns: bool,
}

/// Something that Fortran closes with `end WORD`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    If,
    Do,
    Select,
    Where,
    Type,
    Interface,
    /// A procedure described in an interface.
    Body,
    Other(&'static str),
}

const BLOCKS: [Block; 11] = [
    Block::If,
    Block::Do,
    Block::Select,
    Block::Where,
    Block::Type,
    Block::Interface,
    Block::Other("enum"),
    Block::Other("forall"),
    Block::Other("associate"),
    Block::Other("critical"),
    Block::Other("block"),
];
const UNITS: [&str; 7] =
    ["subroutine", "function", "program", "module", "submodule", "procedure", "blockdata"];

impl Block {
    pub fn word(self) -> &'static str {
        match self {
            Block::If => "if",
            Block::Do => "do",
            Block::Select => "select",
            Block::Where => "where",
            Block::Type => "type",
            Block::Interface => "interface",
            Block::Body => "subroutine",
            Block::Other(word) => word,
        }
    }

    /// Whether this statement may give names a new meaning until its `end`.
    pub fn opens_scope(self, text: &[u8]) -> bool {
        self == Block::Other("block") || memchr::memmem::find(text, b"=>").is_some()
    }

    pub fn is_declaration(self) -> bool {
        matches!(self, Block::Type | Block::Interface | Block::Body | Block::Other("enum"))
    }
}

impl<'a> Shape<'a> {
    #[inline]
    pub fn of(text: &'a [u8]) -> Self {
        let (word, length) = lower_case_word(text);
        let word = &word[..length];
        let rest = skip_space(&text[length..]);
        if rest.starts_with(b"=") || word == b"call" {
            return Shape::Action;
        }
        if let [b':', construct @ ..] = after_name(text)
            && !construct.starts_with(b":")
        {
            let construct = skip_space(construct);
            let (word, length) = lower_case_word(construct);
            return Shape::after_word(&word[..length], skip_space(&construct[length..]), construct);
        }
        if text.get(length).is_some_and(|&next| is_name_byte(next) || next == 0)
            && !(word == b"do" && rest.contains(&b','))
        {
            return Shape::Action;
        }
        match Shape::after_word(word, rest, text) {
            Shape::Action => Shape::Action,
            _ if Syntax::Ratfor.is_assigned(rest) => Shape::Action,
            shape => shape,
        }
    }

    fn after_word(word: &[u8], rest: &'a [u8], text: &'a [u8]) -> Self {
        let after_group = || closing_parenthesis(rest).map(|close| skip_space(&rest[close + 1..]));
        let next_is = |words: &[&str]| words.iter().any(|word| strip_name(rest, word).is_some());
        let opens = |name: &[u8]| {
            BLOCKS
                .into_iter()
                .find(|block| block.word().as_bytes() == name)
                .map_or(Shape::Action, Shape::Opens)
        };
        match word {
            b"type" | b"class" if next_is(&["is", "default"]) => Shape::Divides(Block::Select),
            b"type"
                if rest
                    .first()
                    .is_some_and(|&next| next.is_ascii_alphabetic() || b",:".contains(&next)) =>
            {
                opens(word)
            }
            b"module" if next_is(&["procedure"]) => Shape::Declaration,
            b"submodule" => unit_named(after_group().unwrap_or_default()),
            b"blockdata" => block_data_named(rest),
            b"program" | b"module" if procedure_in(text).is_none() => unit_named(rest),
            b"block" if next_is(&["data"]) => block_data_named(after_name(rest)),
            b"entry" => Shape::Entry(procedure_named(rest, true)),
            b"format" => Shape::Format,
            b"data" => Shape::Data,
            b"contains" if rest.is_empty() => Shape::Contains,
            b"exit" if rest.is_empty() => Shape::Exit,
            b"cycle" if rest.is_empty() => Shape::Cycle,
            b"abstract" => Shape::Opens(Block::Interface),
            b"select" | b"selectcase" | b"selecttype" => Shape::Opens(Block::Select),
            b"interface" | b"enum" | b"associate" => opens(word),
            b"block" | b"critical" if rest.is_empty() => opens(word),
            b"where" | b"forall" if after_group() == Some(b"") => opens(word),
            b"if" if after_group().and_then(|after| strip_name(after, "then")) == Some(b"") => {
                opens(word)
            }
            b"do" if rest.first().is_some_and(u8::is_ascii_digit) => Shape::LabelledDo,
            b"do" => opens(word),
            b"case" | b"rank" => Shape::Divides(Block::Select),
            b"elsewhere" => Shape::Divides(Block::Where),
            b"else" | b"elseif" => {
                Shape::Divides(if next_is(&["where"]) { Block::Where } else { Block::If })
            }
            [b'e', b'n', b'd', ..] => Shape::after_end(skip_space(&text[3..])),
            b"subroutine" | b"function" => Shape::Heading(procedure_in(text).unwrap_or_default()),
            _ if is_type(word) || is_prefix(word) => {
                procedure_in(text).map_or(Shape::Declaration, Shape::Heading)
            }
            _ if is_attribute(word) => Shape::Declaration,
            _ => Shape::Action,
        }
    }

    fn after_end(rest: &[u8]) -> Self {
        let is_block_data =
            strip_name(rest, "block").is_some_and(|rest| strip_name(rest, "data").is_some());
        if rest.is_empty()
            || is_block_data
            || UNITS.iter().any(|word| strip_name(rest, word).is_some())
        {
            return Shape::EndUnit;
        }
        BLOCKS
            .into_iter()
            .find(|block| strip_name(rest, block.word()).is_some())
            .map_or(Shape::Action, Shape::Closes)
    }
}

fn is_type(word: &[u8]) -> bool {
    matches!(
        word,
        b"integer"
            | b"real"
            | b"double"
            | b"doubleprecision"
            | b"complex"
            | b"doublecomplex"
            | b"logical"
            | b"character"
            | b"byte"
            | b"type"
            | b"class"
    )
}

fn is_prefix(word: &[u8]) -> bool {
    matches!(
        word,
        b"subroutine" | b"function" | b"recursive" | b"pure" | b"impure" | b"elemental" | b"module"
    )
}

fn is_attribute(word: &[u8]) -> bool {
    matches!(
        word,
        b"implicit"
            | b"use"
            | b"import"
            | b"include"
            | b"parameter"
            | b"dimension"
            | b"common"
            | b"equivalence"
            | b"external"
            | b"intrinsic"
            | b"save"
            | b"namelist"
            | b"pointer"
            | b"target"
            | b"allocatable"
            | b"optional"
            | b"intent"
            | b"value"
            | b"volatile"
            | b"asynchronous"
            | b"contiguous"
            | b"bind"
            | b"public"
            | b"private"
            | b"protected"
            | b"procedure"
            | b"generic"
            | b"final"
            | b"sequence"
            | b"enumerator"
            | b"automatic"
            | b"static"
    )
}

pub fn is_declaration(text: &[u8]) -> bool {
    matches!(Shape::of(text), Shape::Declaration | Shape::Data)
}

/// Whether `text` ends with a keyword, which in free form needs a blank before the name that follows.
pub fn ends_with_keyword(text: &[u8]) -> bool {
    let last =
        &text[text.iter().rposition(|&byte| !is_name_byte(byte)).map_or(0, |before| before + 1)..];
    let word = last.to_ascii_lowercase();
    let is_length = last.iter().all(u8::is_ascii_digit)
        && text[..text.len() - last.len()].ends_with(b"*")
        && is_declaration(text);
    let others = [
        "precision",
        "call",
        "data",
        "print",
        "read",
        "goto",
        "to",
        "do",
        "program",
        "entry",
        "stop",
        "return",
    ];
    is_length
        || is_type(&word)
        || is_prefix(&word)
        || is_attribute(&word)
        || others.iter().any(|other| other.as_bytes() == word)
}

/// Whether the `/` at the end of `text` can close a list, as in `data`, and need not be an operator.
pub fn may_end_with_slash(text: &[u8]) -> bool {
    let mut depth = 0;
    let slashes = outside_literals(text).filter(|&at| {
        depth += i32::from(text[at] == b'(') - i32::from(text[at] == b')');
        depth == 0 && text[at] == b'/'
    });
    slashes.count() % 2 == 0 && ["print", "write"].iter().all(|it| strip_word(text, it).is_none())
}

/// Whether a declaration may bring in integers wider than the default.
pub fn may_declare_wide_integers(text: &[u8]) -> bool {
    let text = strip_name(text, "implicit").unwrap_or(text);
    strip_name(text, "use").is_some()
        || strip_name(text, "integer").is_some_and(|rest| match rest {
            [b'*', size @ ..] => matches!(skip_space(size), [b'8', ..] | [b'1', b'6', ..]),
            [b'(', kind @ ..] => !kind.get(1).is_some_and(|next| b"-,".contains(next)),
            _ => false,
        })
}

/// The variables of a statement's implied `do` loops and `forall`. Unlike a keyword argument's, their `=` is
/// followed by a `:`, or by an item without an `=`.
pub fn inner_indices(text: &[u8]) -> Vec<&[u8]> {
    let mut indices = Vec::new();
    // For each open parenthesis, the name before the `=` of its current item.
    let mut keywords: Vec<Option<&[u8]>> = Vec::new();
    for at in outside_literals(text) {
        match text[at] {
            b'(' | b'[' => keywords.push(None),
            b')' | b']' => _ = keywords.pop(),
            b',' | b':' => {}
            _ => continue,
        }
        let item = skip_space(&text[at + 1..]);
        let is_keyword = matches!(after_name(item), [b'=', next, ..] if *next != b'=');
        if let Some(keyword) = keywords.last_mut().filter(|_| !b")]".contains(&text[at])) {
            let earlier =
                std::mem::replace(keyword, is_keyword.then(|| &item[..name_length(item)]));
            indices.extend(earlier.filter(|_| !is_keyword));
        }
    }
    indices.sort_unstable();
    indices.dedup();
    indices
}

/// The names of the blocks in a `common` statement.
pub fn common_blocks(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    strip_name(text, "common")
        .unwrap_or_default()
        .split(|&byte| byte == b'/')
        .skip(1)
        .step_by(2)
        .map(<[u8]>::trim_ascii)
}

/// `module procedure NAME`, which outside an interface starts a unit.
pub fn separate_procedure(text: &[u8]) -> Option<Procedure<'_>> {
    strip_name(strip_name(text, "module")?, "procedure").map(|rest| procedure_named(rest, false))
}

/// Finds `function NAME` or `subroutine NAME` after any prefixes and type.
fn procedure_in(mut text: &[u8]) -> Option<Procedure<'_>> {
    loop {
        text = match text.first()? {
            b'(' => skip_space(&text[closing_parenthesis(text)? + 1..]),
            b'*' | b'0'..=b'9' => skip_space(&text[1..]),
            first if first.is_ascii_alphabetic() => {
                let (word, rest) = text.split_at(name_length(text));
                let (is_function, rest) =
                    (word.eq_ignore_ascii_case(b"function"), skip_space(rest));
                if (is_function || word.eq_ignore_ascii_case(b"subroutine"))
                    && rest.first()?.is_ascii_alphabetic()
                {
                    return Some(procedure_named(rest, is_function));
                }
                rest
            }
            _ => return None,
        };
    }
}

fn unit_named(text: &[u8]) -> Shape<'_> {
    Shape::Heading(procedure_named(text, false))
}

fn block_data_named(text: &[u8]) -> Shape<'_> {
    unit_named(if text.is_empty() { b"blockdata" } else { text })
}

fn procedure_named(text: &[u8], is_function: bool) -> Procedure<'_> {
    let name = &text[..name_length(text)];
    let mut procedure =
        Procedure { name, result: is_function.then_some(name), has_alternate_returns: false };
    let (mut word, mut rest) = (name, after_name(text));
    while let Some(close) = closing_parenthesis(rest) {
        let inside = skip_space(&rest[1..close]);
        if word.eq_ignore_ascii_case(b"result") && word.as_ptr() != name.as_ptr() {
            procedure.result = Some(&inside[..name_length(inside)]);
        }
        procedure.has_alternate_returns |= inside.contains(&b'*') || inside.contains(&b'$');
        rest = skip_space(&rest[close + 1..]);
        (word, rest) = (&rest[..name_length(rest)], after_name(rest));
    }
    procedure
}

fn name_length(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| is_name_byte(byte) || byte == 0).count()
}

fn after_name(text: &[u8]) -> &[u8] {
    skip_space(&text[name_length(text)..])
}

/// What follows `word`, if `text` starts with it as a whole name.
#[inline]
fn strip_name<'a>(text: &'a [u8], word: &str) -> Option<&'a [u8]> {
    let is_whole = text.get(word.len()).is_none_or(|&next| !is_name_byte(next) && next != 0);
    strip_word(text, word).filter(|_| is_whole).map(skip_space)
}
