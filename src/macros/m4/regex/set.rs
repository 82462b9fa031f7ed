//! Characters, which are bytes or UTF-8 sequences, and sets of them.

use std::ops::RangeInclusive;

use super::super::search::{is_space, is_word_byte};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Character {
    Byte(u8),
    Wide(char),
}

impl Character {
    #[inline]
    pub fn first_of(text: &[u8], utf8: bool) -> Option<Self> {
        let byte = *text.first()?;
        if !utf8 || byte.is_ascii() {
            return Some(Character::Byte(byte));
        }
        let valid = text[..text.len().min(4)].utf8_chunks().next()?.valid();
        Some(valid.chars().next().map_or(Character::Byte(byte), Character::Wide))
    }

    pub fn last_of(text: &[u8], utf8: bool) -> Option<Self> {
        let ending = |length| {
            let character =
                Character::first_of(text.get(text.len().checked_sub(length)?..)?, utf8)?;
            (character.length() == length).then_some(character)
        };
        (2..=4).find_map(ending).or_else(|| ending(1))
    }

    pub fn length(self) -> usize {
        match self {
            Character::Byte(_) => 1,
            Character::Wide(wide) => wide.len_utf8(),
        }
    }

    pub fn code(self) -> u32 {
        match self {
            Character::Byte(byte) => byte.into(),
            Character::Wide(wide) => wide.into(),
        }
    }

    pub fn is_word(self) -> bool {
        match self {
            Character::Byte(byte) => is_word_byte(byte),
            Character::Wide(wide) => wide.is_alphabetic(),
        }
    }

    pub fn is_space(self) -> bool {
        match self {
            Character::Byte(byte) => is_space(byte),
            // C's locales do not count the spaces that forbid a break, or the old next-line control.
            Character::Wide(wide) => {
                wide.is_whitespace() && !"\u{85}\u{A0}\u{2007}\u{202F}".contains(wide)
            }
        }
    }
}

pub struct Set {
    bytes: [bool; 256],
    ranges: Vec<RangeInclusive<u32>>,
    class: fn(Character) -> bool,
    is_negated: bool,
}

impl Set {
    /// The characters in `ranges` or `class`, or all the others. In UTF-8 a stray byte is in no set.
    pub fn new(
        ranges: Vec<RangeInclusive<u32>>,
        class: fn(Character) -> bool,
        is_negated: bool,
        utf8: bool,
    ) -> Self {
        let mut set = Set { bytes: [false; 256], ranges, class, is_negated };
        for byte in 0..=if utf8 { 0x7F } else { u8::MAX } {
            set.bytes[usize::from(byte)] = set.decide(Character::Byte(byte));
        }
        set
    }

    #[inline]
    pub fn has_byte(&self, byte: u8) -> bool {
        self.bytes[usize::from(byte)]
    }

    #[inline]
    pub fn has(&self, character: Character) -> bool {
        match character {
            Character::Byte(byte) => self.has_byte(byte),
            Character::Wide(_) => self.decide(character),
        }
    }

    fn decide(&self, character: Character) -> bool {
        let is_listed = self.ranges.iter().any(|range| range.contains(&character.code()));
        (is_listed || (self.class)(character)) != self.is_negated
    }
}
