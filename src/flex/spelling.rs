//! Gives each FLEX name a Fortran name that is valid, and that no other has.

use super::modes::Type;
use super::names::{ByName, Name, Names};

/// Fortran allows 63 characters. The rest is room to tell long names apart.
const MAX_LENGTH: usize = 56;
const LIBRARY_PREFIX: &[u8] = b"flex_";
const LIBRARY_ROUTINES: [(&str, Type); 10] = [
    ("i2", Type::Integer2),
    ("i4", Type::Integer4),
    ("r4", Type::Real4),
    ("r8", Type::Real8),
    ("c8", Type::Complex8),
    ("c16", Type::Complex16),
    ("l1", Type::Logical1),
    ("l4", Type::Logical4),
    ("ch", Type::String),
    ("im", Type::Integer4),
];

/// What has a name.
#[derive(Clone, Copy)]
pub enum Bearer {
    Variable,
    Procedure,
}

#[derive(Default)]
pub struct Spellings {
    usual: ByName<Option<Name>>,
    /// Indexed by `Bearer`.
    other: [ByName<Option<Name>>; 2],
    is_taken: ByName<bool>,
    temporaries: Vec<Name>,
}

impl Spellings {
    #[inline]
    pub fn usual(&mut self, name: Name, names: &mut Names) -> Name {
        self.usual[name].unwrap_or_else(|| self.choose(name, names))
    }

    #[cold]
    fn choose(&mut self, name: Name, names: &mut Names) -> Name {
        let chosen = self.claim(fortran_spelling(names.bytes(name)), names);
        *self.usual[name].insert(chosen)
    }

    /// A second Fortran name, for when the usual one means something else.
    pub fn other(&mut self, name: Name, bearer: Bearer, names: &mut Names) -> Name {
        if let Some(known) = self.other[bearer as usize][name] {
            return known;
        }
        let usual = self.usual(name, names);
        let chosen = self.claim([names.bytes(usual), b"_"].concat(), names);
        *self.other[bearer as usize][name].insert(chosen)
    }

    /// The name of a procedure's temporary, counted from 0.
    pub fn temporary(&mut self, index: usize, names: &mut Names) -> Name {
        while self.temporaries.len() <= index {
            let chosen = self.claim(format!("tmp{}", self.temporaries.len() + 1).into(), names);
            self.temporaries.push(chosen);
        }
        self.temporaries[index]
    }

    pub fn claim(&mut self, mut spelling: Vec<u8>, names: &mut Names) -> Name {
        let mut name = names.intern(&spelling);
        spelling.truncate(MAX_LENGTH);
        let mut count = 1;
        while self.is_taken[name] {
            count += 1;
            name = names.intern(&[&spelling, format!("_{count}").as_bytes()].concat());
        }
        self.is_taken[name] = true;
        name
    }
}

/// The run-time library's `IO$I4` is Fortran's `flex_i4`, and no other name starts that way.
fn fortran_spelling(name: &[u8]) -> Vec<u8> {
    if let Some((suffix, _)) = library_routine(name) {
        return [LIBRARY_PREFIX, suffix.as_bytes()].concat();
    }
    let mut spelling = legal_spelling(name, true);
    if spelling
        .get(..LIBRARY_PREFIX.len())
        .is_some_and(|it| it.eq_ignore_ascii_case(LIBRARY_PREFIX))
    {
        spelling.insert(1, b'_');
    }
    if spelling.len() > MAX_LENGTH {
        // The same name must get the same spelling in every file.
        let digest = name.iter().fold(0_u32, |digest, byte| {
            digest.wrapping_mul(31).wrapping_add(byte.to_ascii_uppercase().into())
        });
        spelling.truncate(MAX_LENGTH - 8);
        spelling.extend_from_slice(format!("{digest:08x}").as_bytes());
    }
    spelling
}

/// What follows `IO$`, and the type of the argument, if this is one of the run-time library's I/O routines.
pub fn library_routine(name: &[u8]) -> Option<(&'static str, Type)> {
    let (_, suffix) = name.split_at_checked(3).filter(|(it, _)| it.eq_ignore_ascii_case(b"io$"))?;
    LIBRARY_ROUTINES.into_iter().find(|(known, _)| suffix.eq_ignore_ascii_case(known.as_bytes()))
}

/// Part of a name, in Fortran's characters. A `z` in front keeps the implicit type of `$`, which is real.
pub fn legal_spelling(part: &[u8], is_first: bool) -> Vec<u8> {
    let prefix = (is_first && !part[0].is_ascii_alphabetic()).then_some(b'z');
    let legal = part.iter().map(|&byte| if byte.is_ascii_alphanumeric() { byte } else { b'_' });
    prefix.into_iter().chain(legal).collect()
}
