//! Gives each long or case-sensitive name a Fortran name of its own, for the whole run.
//!
//! A short name in small letters is Fortran's already, and may be an intrinsic or a routine from elsewhere, so it is
//! left alone. Every other name gets one that no such name can have: in fixed form six characters that end in `0`,
//! and in free form its own spelling, made longer if need be.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::vocabulary;
use crate::fortran::Form;

const SHORT: usize = 6;
/// Fortran allows 63 characters, and a suffix may be needed.
const LONGEST_STEM: usize = 54;

pub type Name = Rc<str>;

/// A name as the program wrote it.
pub struct Word {
    pub spelling: String,
    /// Without its underscores, which do not count.
    pub key: String,
}

impl Word {
    pub fn new(spelling: &[u8]) -> Self {
        let spelling = String::from_utf8_lossy(spelling).into_owned();
        Word { key: spelling.replace('_', ""), spelling }
    }
}

#[derive(Default)]
pub struct Names {
    form: Form,
    by_key: HashMap<String, Name>,
    /// The Fortran names given out, in small letters.
    taken: HashSet<String>,
    /// Fortran's own words, which would capture a name that kept its spelling.
    reserved: HashSet<&'static str>,
    /// Where the search for a free name stopped, for each stem.
    last_short: HashMap<[u8; SHORT], [u8; SHORT]>,
    last_number: HashMap<String, usize>,
    /// The readable names that only this unit needs.
    lent: Vec<String>,
}

impl Names {
    pub fn new(form: Form) -> Self {
        let by_key = vocabulary::long_keywords().map(|word| (word.into(), word.into())).collect();
        let reserved = vocabulary::long_keywords().chain(vocabulary::intrinsics()).collect();
        Names { form, by_key, reserved, ..Names::default() }
    }

    /// Whether a name without underscores is written as it is.
    pub fn is_plain(&self, key: &[u8]) -> bool {
        let is_like_ours = self.form == Form::F77 && key.len() == SHORT && key.ends_with(b"0");
        key.len() <= SHORT
            && !is_like_ours
            && key.iter().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit())
    }

    pub fn is_reserved(&self, name: &str) -> bool {
        self.reserved.contains(name.to_ascii_lowercase().as_str())
    }

    /// The Fortran name of a word, if none has to be chosen.
    pub fn known(&self, word: &Word) -> Option<Name> {
        let plain = self.is_plain(word.key.as_bytes()).then(|| word.key.as_str().into());
        plain.or_else(|| self.by_key.get(&word.key).cloned())
    }

    pub fn fortran(&mut self, word: &Word) -> Name {
        if let Some(known) = self.known(word) {
            return known;
        }
        let name: Name = match self.form {
            // A `$` alone is no reason to rename, so these names agree between files without `linkage`.
            Form::F77
                if !word.key.starts_with('$')
                    && self.is_plain(word.key.replace('$', "a").as_bytes()) =>
            {
                word.key.replace('$', "_").into()
            }
            Form::F77 => self.take_short(&word.key).into(),
            Form::F90 => self.take_readable(&word.spelling).into(),
        };
        self.by_key.insert(word.key.clone(), name.clone());
        name
    }

    /// A name for a `local`, which no other name in the unit has.
    pub fn fresh(&mut self, word: &Word) -> Name {
        if self.form == Form::F77 {
            return self.take_short(&word.key).into();
        }
        let name = self.take_numbered(&readable_stem(&word.spelling));
        self.lent.push(name.to_ascii_lowercase());
        name.into()
    }

    /// A name for a variable of our own making. Only free form has room to say what it is for.
    pub fn temporary(&mut self, purpose: &str) -> Name {
        self.fresh(&Word::new(if self.form == Form::F77 { b"a" } else { purpose.as_bytes() }))
    }

    pub fn end_unit(&mut self) {
        self.lent.drain(..).for_each(|name| _ = self.taken.remove(&name));
        if self.form == Form::F90 {
            self.last_number = HashMap::default();
        }
    }

    /// The Fortran names that differ from the program's, each with the program's, in order.
    pub fn changes(&self) -> Vec<(&str, &str)> {
        let pairs = self.by_key.iter().map(|(key, name)| (&**name, key.as_str()));
        let mut changes: Vec<_> = pairs.filter(|(name, key)| name != key).collect();
        changes.sort_unstable();
        changes
    }

    fn take_short(&mut self, key: &str) -> String {
        let mut stem = *b"aaaaa0";
        for (index, byte) in key.bytes().take(SHORT - 1).enumerate() {
            stem[index] = match byte {
                b'$' if index == 0 => b'z',
                b'$' => b'_',
                _ => byte.to_ascii_lowercase(),
            };
        }
        let mut letters = self.last_short.get(&stem).copied().unwrap_or(stem);
        let name = loop {
            let name = String::from_utf8_lossy(&letters).into_owned();
            if self.taken.insert(name.clone()) {
                break name;
            } else if !advance(&mut letters[1..SHORT - 1]) {
                break self.take_numbered(&name);
            }
        };
        self.last_short.insert(stem, letters);
        name
    }

    fn take_readable(&mut self, spelling: &str) -> String {
        let mut name = readable_stem(spelling);
        if (name.len() <= SHORT && !name.contains('_')) || self.is_reserved(&name) {
            name.push('_');
        }
        if self.taken.insert(name.to_ascii_lowercase()) { name } else { self.take_numbered(&name) }
    }

    fn take_numbered(&mut self, stem: &str) -> String {
        let stem = stem.trim_end_matches('_');
        let number = self.last_number.entry(stem.to_ascii_lowercase()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}_{number}");
            if self.taken.insert(name.to_ascii_lowercase()) {
                return name;
            }
        }
    }
}

/// Counts on in letters, as an odometer does. False if they have run out.
fn advance(letters: &mut [u8]) -> bool {
    let Some(place) = letters.iter().rposition(|byte| (b'a'..=b'y').contains(byte)) else {
        return false;
    };
    letters[place] += 1;
    letters[place + 1..].fill(b'a');
    true
}

pub fn readable_stem(spelling: &str) -> String {
    let lead = if spelling.starts_with('$') { "z" } else { "" };
    format!("{lead}{}", spelling[..spelling.len().min(LONGEST_STEM)].replace('$', "_"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rename(form: Form, words: &str) -> String {
        let mut names = Names::new(form);
        let renamed = words.split(' ').map(|word| names.fortran(&Word::new(word.as_bytes())));
        renamed.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn fixed_form_counts_through_the_letters() {
        assert_eq!(
            rename(Form::F77, "Top top linecount line_counter line_count topaa0 a$b Azzzz AZZZZ"),
            "topaa0 top linec0 lined0 linec0 topab0 a_b azzzz0 azzzz0_1"
        );
    }

    #[test]
    fn free_form_keeps_the_spelling() {
        assert_eq!(
            rename(Form::F90, "Top t_op line_count linecount Line_count fraction a$b A_b $x"),
            "Top_ top line_count line_count Line_count_1 fraction_ a_b A_b_1 z_x"
        );
    }
}
