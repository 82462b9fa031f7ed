//! Built-ins that measure, search, cut and transliterate text.

use std::borrow::Cow;

use memchr::memmem;

use super::{Arguments, Expansion, Flow, Machine};
use crate::macros::strings::substring;

pub fn len(_: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    out.add_number(arguments.get(1).len() as i64);
    Ok(())
}

pub fn index(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    if !m4.lacks_second(arguments, b"0", out)? {
        let found = match (arguments.get(1), arguments.get(2)) {
            (text, &[byte]) => memchr::memchr(byte, text),
            (text, part) => memmem::find(text, part),
        };
        out.add_number(found.map_or(-1, |start| start as i64));
    }
    Ok(())
}

pub fn substr(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    let text = arguments.get(1);
    if m4.lacks_second(arguments, text, out)? {
        return Ok(());
    }
    let Some(start) = m4.number_argument(arguments, 2)? else { return Ok(()) };
    let Some(length) = m4.number_argument_or(arguments, 3, i32::MAX)? else { return Ok(()) };
    out.add(substring(text, start.into(), Some(length.into())));
    Ok(())
}

pub fn translit(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    let text = arguments.get(1);
    if m4.lacks_second(arguments, text, out)? {
        return Ok(());
    }
    let (from, to) = (spell_ranges(arguments.get(2)), spell_ranges(arguments.get(3)));
    // No argument holds a NUL, so that can mean a deletion. A byte's first mention counts.
    let mut map: [u8; 256] = const { identity() };
    for (index, &byte) in from.iter().enumerate().rev() {
        map[usize::from(byte)] = to.get(index).copied().unwrap_or(0);
    }
    out.text.extend(text.iter().map(|&byte| map[usize::from(byte)]));
    if to.len() < from.len() && out.text.contains(&0) {
        out.text.retain(|&byte| byte != 0);
    }
    Ok(())
}

const fn identity() -> [u8; 256] {
    let (mut map, mut byte) = ([0; 256], 0);
    while byte < map.len() {
        map[byte] = byte as u8;
        byte += 1;
    }
    map
}

/// Spells out `a-d` and `d-a`. A dash at either end is itself.
fn spell_ranges(set: &[u8]) -> Cow<'_, [u8]> {
    if set.len() < 3 || !set[1..set.len() - 1].contains(&b'-') {
        return set.into();
    }
    let (mut spelled, mut rest) = (Vec::new(), set);
    loop {
        rest = match (spelled.last().copied(), rest) {
            (Some(from), [b'-', to, rest @ ..]) => {
                spelled.extend((from..*to).map(|byte| byte + 1).chain((*to..from).rev()));
                rest
            }
            (_, [byte, rest @ ..]) => {
                spelled.push(*byte);
                rest
            }
            (_, []) => return spelled.into(),
        };
    }
}
