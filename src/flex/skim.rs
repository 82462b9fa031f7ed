//! Finds the names that a program might define as procedures, far faster than its tokens can be read.
//!
//! Comments and literals are not told from code, so it finds too many, and never too few.

use super::constant::is_name_part;
use super::names::{ByName, Names};
use crate::source::File;

/// What follows the one `INCLUDE` that is known to define no procedure.
const PACKAGE: &[u8] = b" 'mp.flex'";

/// The names that stand between a heading's keyword and its parameters. None if an include may hold more.
pub fn possible_procedures(files: &[File], names: &mut Names) -> Option<ByName<bool>> {
    let mut found = ByName::default();
    for text in files.iter().map(|file| file.text.as_slice()) {
        // Each keyword is sought by its rarest letter.
        let by_u = [("FUNCTION", 1), ("SUBROUTINE", 1), ("INCLUDE", 4)];
        for (letter, keywords) in [(b'U', &by_u[..]), (b'Y', &[("ENTRY", 4)])] {
            let mut done = 0;
            for at in memchr::memchr2_iter(letter, letter.to_ascii_lowercase(), text) {
                let start = keywords.iter().find_map(|&(keyword, offset)| {
                    at.checked_sub(offset).filter(|&start| starts_with(&text[start..], keyword))
                });
                if let Some(start) = start.filter(|_| at >= done) {
                    done = start + mark_words(&text[start..], names, &mut found)?;
                }
            }
        }
    }
    Some(found)
}

/// Marks the words before the first `(` or `;` that no `%` hides, and returns the length of that text.
fn mark_words(text: &[u8], names: &mut Names, found: &mut ByName<bool>) -> Option<usize> {
    let (mut at, mut may_be_comment) = (0, false);
    while let Some(&byte) = text.get(at) {
        let length = text[at..].iter().take_while(|&&byte| is_name_part(byte)).count();
        let (word, after) = text[at..].split_at(length);
        match byte {
            b'(' | b';' if !may_be_comment => break,
            b'%' | b'\n' => may_be_comment = byte == b'%',
            _ if word.eq_ignore_ascii_case(b"INCLUDE") && !after.starts_with(PACKAGE) => {
                return None;
            }
            _ if length > 0 => found[names.intern(word)] = true,
            _ => {}
        }
        at += length.max(1);
    }
    Some(at)
}

/// The keyword is in upper case.
fn starts_with(text: &[u8], keyword: &str) -> bool {
    let is_same = |(byte, letter): (&u8, u8)| byte & !b' ' == letter;
    text.len() >= keyword.len() && text.iter().zip(keyword.bytes()).all(is_same)
}
