//! `string name "text"`: an array of character codes, ended by `EOS`.

use super::Parser;
use super::text::Until;
use crate::flow::{Section, Statement};
use crate::fortran::{closing_parenthesis, is_name_byte, outside_literals, skip_space, words};
use crate::source::Origin;

/// How many elements one `data` statement sets, which keeps it within Fortran 77's continuation lines.
const WHOLE_ARRAY: usize = 200;
const LISTED_ELEMENTS: usize = 24;

/// The parts of a `string` declaration.
struct Declaration {
    name: String,
    size: Option<String>,
    codes: Vec<u8>,
}

impl Parser<'_, '_> {
    pub(super) fn read_string_declaration(&mut self, keyword: usize, at: Origin) {
        self.reader.advance(keyword);
        let text = self.read_text(Until::StatementEnd, at);
        self.place_hoists();
        match Declaration::parse(self.unit.text(text)) {
            Some(declaration) => self.declare_string(declaration, at),
            None => self
                .sources
                .error(at, "write `string NAME \"text\"` or `string NAME(SIZE) \"text\"`"),
        }
        self.complete_declaration();
    }

    fn declare_string(&mut self, Declaration { name, size, codes }: Declaration, at: Origin) {
        let mut values: Vec<String> = codes.iter().map(u8::to_string).collect();
        values.push(self.end_of_string(at));
        let length = values.len();
        if size
            .as_deref()
            .and_then(|size| size.trim().parse().ok())
            .is_some_and(|size: usize| size < length)
        {
            self.sources.error(
                at,
                format!("`{name}` is too small: this string takes {length} elements, with its EOS"),
            );
        }
        let element_type = self.options.string_type.as_deref().unwrap_or("integer");
        let declaration = self.unit.add_text(format!(
            "{element_type} {name}({})",
            size.clone().unwrap_or(length.to_string())
        ));
        if self.has_code() {
            self.unit.declare(Section::Declarations, Statement::Other(declaration), at);
        } else {
            self.push_declaration(declaration, at);
        }
        self.fill_array(&name, &values, size.is_none(), at);
    }

    /// Gives the first elements of an array their values. With `is_full`, it has no others.
    pub(super) fn fill_array(&mut self, name: &str, values: &[String], is_full: bool, at: Origin) {
        let is_whole = is_full && (1..=WHOLE_ARRAY).contains(&values.len());
        let step = if is_whole { values.len() } else { LISTED_ELEMENTS };
        for (first, values) in (1..).step_by(step).zip(values.chunks(step)) {
            let elements = || {
                (first..first + values.len())
                    .map(|index| format!("{name}({index})"))
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            let targets = if is_whole { name.into() } else { elements() };
            let data = self.unit.add_text(format!("data {targets} /{}/", values.join(", ")));
            self.unit.declare(Section::Data, Statement::Other(data), at);
        }
    }

    fn end_of_string(&mut self, at: Origin) -> String {
        if let Some(value) = self.reader.end_of_string() {
            // `data` takes no parentheses, and `define(EOS, (-2))` is a careful way to write it.
            let number =
                crate::macros::eval::evaluate(&value, crate::macros::eval::Arithmetic::Checked);
            return number.map_or_else(
                |_| String::from_utf8_lossy(&value).into_owned(),
                |number| number.to_string(),
            );
        }
        let may_declare =
            |word: &[u8]| word.eq_ignore_ascii_case(b"eos") || word.eq_ignore_ascii_case(b"use");
        self.state.may_have_eos = self.state.may_have_eos
            || self.state.hosts > 0
            || self.unit.code().flat_map(words).any(may_declare);
        if !self.state.may_have_eos {
            self.state.may_have_eos = true;
            self.sources.error(
                at,
                "a `string` ends with EOS, which is not defined; write `define EOS 0` before it",
            );
        }
        "EOS".into()
    }
}

impl Declaration {
    fn parse(text: &[u8]) -> Option<Self> {
        let (name, mut rest) =
            text.split_at(text.iter().position(|&byte| !is_name_byte(byte) && byte != 0)?);
        rest = skip_space(rest);
        let size = closing_parenthesis(rest).map(|close| &rest[1..close]);
        rest = skip_space(&rest[size.map_or(0, |size| size.len() + 2)..]);
        let [quote @ (b'"' | b'\''), characters @ .., _] = rest else { return None };
        (name.first()?.is_ascii_alphabetic() && outside_literals(rest).count() == 1)
            .then_some(())?;
        let mut is_second_quote = false;
        let codes = characters.iter().copied().filter(|byte| {
            is_second_quote = byte == quote && !is_second_quote;
            !is_second_quote
        });
        let owned = |text: &[u8]| String::from_utf8_lossy(text).into_owned();
        Some(Declaration { name: owned(name), size: size.map(owned), codes: codes.collect() })
    }
}
