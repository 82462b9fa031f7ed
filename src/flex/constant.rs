//! The grammar of numbers and literals.

use nom::bytes::complete::take_while;
use nom::character::complete::{char, digit0, digit1, one_of, satisfy};
use nom::combinator::{not, opt, recognize};
use nom::sequence::terminated;
use nom::{IResult, Parser};

use super::modes::Type;

/// The spelling of a constant without its suffix, and its type or its fault.
type Number<'a> = (&'a [u8], Result<Type, &'static str>);

const NAME_PARTS: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] = is_letter(byte) || byte.is_ascii_digit();
        byte += 1;
    }
    table
};

pub const fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || matches!(byte, b'$' | b'#' | b'@' | b'_')
}

#[inline]
pub fn is_name_part(byte: u8) -> bool {
    NAME_PARTS[usize::from(byte)]
}

/// Reads a number. The input starts with a digit, or with a period and a digit.
pub fn number(input: &[u8]) -> IResult<&[u8], Number<'_>, ()> {
    let (rest, digits) = digit0(input)?;
    if rest.first().is_none_or(|&next| next != b'.' && !next.is_ascii_alphabetic()) {
        return Ok((rest, (digits, Ok(Type::Integer4))));
    }
    let (rest, (fraction, exponent)) = (opt(fraction), opt(exponent)).parse(rest)?;
    let spelling = &input[..input.len() - rest.len()];
    if fraction.is_some() && matches!(rest, [b'.', ..]) {
        let (rest, _) = take_while(|byte: u8| byte == b'.' || byte.is_ascii_digit())(rest)?;
        return Ok((rest, (spelling, Err("this number has more than one period"))));
    }
    let (rest, suffix) = opt(suffix).parse(rest)?;
    let is_whole = fraction.is_none() && exponent.is_none();
    let kind = match (exponent, suffix) {
        (_, Some('S')) if is_whole => Ok(Type::Integer2),
        (_, Some('S')) => Err("`S` marks a short integer, and this number is not whole"),
        (Some('D'), Some(_)) => Ok(Type::Complex16),
        (_, Some(_)) => Ok(Type::Complex8),
        (Some('D'), None) => Ok(Type::Real8),
        _ if is_whole => Ok(Type::Integer4),
        _ => Ok(Type::Real4),
    };
    Ok((rest, (spelling, kind)))
}

fn fraction(input: &[u8]) -> IResult<&[u8], &[u8], ()> {
    recognize((char('.'), digit0)).parse(input)
}

fn exponent(input: &[u8]) -> IResult<&[u8], char, ()> {
    let letter = one_of(&b"EeDd"[..]).map(|letter| letter.to_ascii_uppercase());
    terminated(letter, (opt(one_of("+-")), digit1)).parse(input)
}

/// A letter that starts a word is no suffix: `CASE 1IN`.
fn suffix(input: &[u8]) -> IResult<&[u8], char, ()> {
    let letter = one_of(&b"SsIi"[..]).map(|letter| letter.to_ascii_uppercase());
    terminated(letter, not(satisfy(|next| is_name_part(next as u8)))).parse(input)
}

/// Appends the characters of the literal that starts the input. Returns its length, and any fault.
pub fn literal(input: &[u8], out: &mut Vec<u8>) -> (usize, Option<&'static str>) {
    let quote = input[0];
    let mut at = 1;
    let mut fault = None;
    loop {
        match input[at..] {
            [] | [b'\n', ..] => {
                return (at, fault.or(Some("this literal is not closed on its line")));
            }
            [first, second, ..] if first == second && (first == quote || first == b'%') => {
                out.push(first);
                at += 1;
            }
            [byte, ..] if byte == quote => return (at + 1, fault),
            [b'%', ..] => fault = Some("`%` ends the line, even in a literal: write `%%`"),
            [byte, ..] => out.push(byte),
        }
        at += 1;
    }
}
