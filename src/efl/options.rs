//! The compiler options, which come from the command line and from `option` statements.

use std::sync::Arc;

use super::format::Summary;
use super::scan::count_while;
use super::types::{Metrics, Type};

const SYSTEMS: [&str; 6] = ["portable", "unix", "gcos", "gcosbcd", "cray", "ibm"];

/// What a run of `efl` is told before it reads a line.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub drops_comments: bool,
    pub(super) settings: Settings,
}

impl Options {
    /// Acts as the statement `option text` at the start of the program, or says what is wrong with it.
    pub fn set(&mut self, text: &str) -> Result<(), String> {
        self.settings.apply_all(text.as_bytes())
    }
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub has_dots: bool,
    pub compiles_debug: bool,
    pub detects_io_errors: bool,
    /// The user's default formats, by [`Type::rank`].
    pub formats: [Option<Arc<str>>; 6],
    pub metrics: Metrics,
    pub input_unit: Option<i32>,
    pub output_unit: Option<i32>,
    pub procedure_header: Option<Arc<str>>,
    pub long_complex_type: Option<Arc<str>>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            has_dots: false,
            compiles_debug: true,
            detects_io_errors: true,
            formats: Default::default(),
            metrics: Metrics::NATIVE,
            input_unit: None,
            output_unit: None,
            procedure_header: None,
            long_complex_type: None,
        }
    }
}

impl Settings {
    /// Applies a list of `name` and `name=value`.
    pub fn apply_all(&mut self, text: &[u8]) -> Result<(), String> {
        let text = String::from_utf8_lossy(text);
        let mut rest = text.trim();
        loop {
            let (name, after) =
                rest.split_at(count_while(rest.as_bytes(), u8::is_ascii_alphanumeric));
            if name.is_empty() {
                return Err("expected the name of an option".into());
            }
            let (value, after) = match after.trim_start().strip_prefix('=') {
                Some(after) => split_value(after.trim_start())?,
                None => ("", after),
            };
            let name = name.to_ascii_lowercase();
            self.apply(&name, value).map_err(|fault| format!("option `{name}` {fault}"))?;
            rest = after.trim_start();
            if rest.is_empty() {
                return Ok(());
            }
            rest = rest.strip_prefix(',').unwrap_or(rest).trim_start();
        }
    }

    fn apply(&mut self, name: &str, value: &str) -> Result<(), String> {
        let text = || Some(Arc::from(value)).filter(|_| !value.is_empty());
        match name {
            "dots" => self.has_dots = read_switch(value)?,
            "debug" => self.compiles_debug = read_switch(value)?,
            "ndebug" => self.compiles_debug = !read_switch(value)?,
            "ioerror" => {
                self.detects_io_errors = read_choice(value, &["none", "ibm", "fortran77"])? > 0;
            }
            "ftnin" => self.input_unit = Some(read_number(value, 0)?),
            "ftnout" => self.output_unit = Some(read_number(value, 0)?),
            "procheader" => self.procedure_header = text(),
            "longcomplextype" => self.long_complex_type = text(),
            "charperint" => self.metrics.characters_per_integer = read_number(value, 1)? as u64,
            "fortran77" => self.detects_io_errors |= read_switch(value)?,
            // These described compilers that are gone. They are checked, and change nothing.
            "system" => _ = read_choice(value, &SYSTEMS)?,
            "continue" => _ = read_choice(value, &["column1", "column6"])?,
            "deltastno" => _ = read_number(value, 1)?,
            "hollincall" | "dclintrinsics" | "pfort" | "ratfor" | "efl" => _ = read_switch(value)?,
            "charcomp" | "longcomplexprefix" => {}
            _ => return self.apply_to_type(name, value),
        }
        Ok(())
    }

    /// The options that are a letter for a type, and `format`, `size` or `align`.
    fn apply_to_type(&mut self, name: &str, value: &str) -> Result<(), String> {
        const PREFIXES: [(&str, Type); 6] = [
            ("zd", Type::LongComplex),
            ("z", Type::Complex),
            ("d", Type::LongReal),
            ("r", Type::Real),
            ("i", Type::Integer),
            ("l", Type::Logical),
        ];
        let split = |(prefix, ty): (&str, Type)| Some((ty, name.strip_prefix(prefix)?));
        match PREFIXES.into_iter().find_map(split) {
            Some((ty, "format")) => {
                Summary::of(value.as_bytes())
                    .and_then(|summary| summary.check_default(ty))
                    .map_err(|fault| format!("has a bad format: {fault}"))?;
                self.formats[ty.rank()] = Some(value.into());
            }
            Some((ty, "size")) if ty != Type::LongComplex => {
                self.metrics.sizes[ty.rank()] = read_number(value, 1)? as u64;
            }
            Some((ty, "align")) if ty != Type::LongComplex => {
                self.metrics.alignments[ty.rank()] = read_number(value, 1)? as u64;
            }
            _ => return Err("does not exist".into()),
        }
        Ok(())
    }
}

/// Splits off a value: a string, or text up to a blank or comma outside parentheses.
fn split_value(text: &str) -> Result<(&str, &str), String> {
    if let Some(quote) = text.chars().next().filter(|first| matches!(first, '"' | '\'')) {
        return text[1..].split_once(quote).ok_or("this string is not closed on its line".into());
    }
    let mut depth = 0;
    let is_end = |character: char| {
        depth += i64::from(character == '(') - i64::from(character == ')');
        depth == 0 && (character == ',' || character.is_whitespace())
    };
    Ok(text.split_at(text.find(is_end).unwrap_or(text.len())))
}

fn read_switch(value: &str) -> Result<bool, String> {
    match value.to_ascii_lowercase().as_str() {
        "" | "yes" | "on" | "true" | "1" => Ok(true),
        "no" | "off" | "false" | "0" => Ok(false),
        _ => Err("takes `yes` or `no`".into()),
    }
}

fn read_choice(value: &str, choices: &[&str]) -> Result<usize, String> {
    let found = choices.iter().position(|choice| choice.eq_ignore_ascii_case(value));
    found.ok_or_else(|| format!("takes one of: {}", choices.join(", ")))
}

fn read_number(value: &str, least: i32) -> Result<i32, String> {
    const MOST: i32 = 99_999;
    let number = value.parse().ok().filter(|number| (least..=MOST).contains(number));
    number.ok_or_else(|| format!("takes a number from {least} to {MOST}"))
}
