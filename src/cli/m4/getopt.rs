//! Splits a command line by GNU's rules: options and files in order, and long names abbreviated.

use std::vec;

use super::table::{Meaning, Spec, Value, specs};

pub enum Word {
    File(Vec<u8>),
    /// `spelling` is the option's letter or full name, with its dashes.
    Option {
        meaning: Meaning,
        spelling: String,
        value: Option<Vec<u8>>,
    },
}

/// Yields each word, or what is wrong with it.
pub struct Words {
    arguments: vec::IntoIter<Vec<u8>>,
    /// What is left of a group of letters such as `-EEs`.
    letters: Vec<u8>,
    is_past_options: bool,
}

impl Iterator for Words {
    type Item = Result<Word, String>;

    fn next(&mut self) -> Option<Self::Item> {
        if !self.letters.is_empty() {
            return Some(self.read_letter());
        }
        let argument = self.arguments.next()?;
        match &argument[..] {
            _ if self.is_past_options => return Some(Ok(Word::File(argument))),
            b"--" => self.is_past_options = true,
            [b'-', b'-', long @ ..] => return Some(self.read_long(long)),
            [b'-', letters @ ..] if !letters.is_empty() => self.letters = letters.to_vec(),
            _ => return Some(Ok(Word::File(argument))),
        }
        self.next()
    }
}

impl Words {
    pub fn new(arguments: Vec<Vec<u8>>) -> Self {
        Words { arguments: arguments.into_iter(), letters: Vec::new(), is_past_options: false }
    }

    fn read_letter(&mut self) -> Result<Word, String> {
        let letter = self.letters.remove(0);
        let shown = letter.escape_ascii();
        let &Spec { meaning, value: kind, .. } = specs()
            .find(|spec| spec.letter.as_bytes() == [letter])
            .ok_or_else(|| format!("invalid option -- '{shown}'"))?;
        let value = match kind {
            Value::None => None,
            _ if !self.letters.is_empty() => Some(std::mem::take(&mut self.letters)),
            Value::Optional(_) => None,
            Value::Required(_) => {
                let missing = || format!("option requires an argument -- '{shown}'");
                Some(self.arguments.next().ok_or_else(missing)?)
            }
        };
        Ok(Word::Option { meaning, spelling: format!("-{shown}"), value })
    }

    fn read_long(&mut self, text: &[u8]) -> Result<Word, String> {
        let (name, attached) = split_at_equals(text);
        let &Spec { meaning, name, value: kind, .. } =
            find_long(name, &String::from_utf8_lossy(text))?;
        let value = match (kind, attached) {
            (Value::None, Some(_)) => Err(format!("option '--{name}' doesn't allow an argument"))?,
            (Value::Required(_), None) => {
                let missing = || format!("option '--{name}' requires an argument");
                Some(self.arguments.next().ok_or_else(missing)?)
            }
            _ => attached.map(<[u8]>::to_vec),
        };
        Ok(Word::Option { meaning, spelling: format!("--{name}"), value })
    }
}

pub fn split_at_equals(text: &[u8]) -> (&[u8], Option<&[u8]>) {
    memchr::memchr(b'=', text).map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

fn find_long(name: &[u8], shown: &str) -> Result<&'static Spec, String> {
    let mut found: Vec<_> = specs()
        .filter(|spec| !spec.name.is_empty() && spec.name.as_bytes().starts_with(name))
        .collect();
    if let Some(exact) = found.iter().find(|spec| spec.name.as_bytes() == name) {
        return Ok(exact);
    }
    if found.iter().any(|spec| spec.is_gnu()) {
        found.retain(|spec| spec.is_gnu());
    }
    match found[..] {
        [] => Err(format!("unrecognized option '--{shown}'")),
        [only] => Ok(only),
        _ => {
            let mut names: Vec<_> = found.iter().map(|spec| format!("'--{}'", spec.name)).collect();
            names.sort();
            Err(format!("option '--{shown}' is ambiguous; possibilities: {}", names.join(" ")))
        }
    }
}
