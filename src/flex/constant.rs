//! The grammar of numbers and literals.

use nom::bytes::complete::take_while;
use nom::character::complete::{char, digit0, digit1, one_of, satisfy};
use nom::combinator::{not, opt, recognize};
use nom::sequence::terminated;
use nom::{IResult, Parser};

use super::modes::Type;
use super::text::{Buffer, Excerpt};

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

/// The length of the number that starts the input, if it is plainly nothing but digits.
#[inline(always)]
pub fn plain_integer(input: &[u8]) -> Option<usize> {
    let length = input.iter().position(|byte| !byte.is_ascii_digit())?;
    (input[length] != b'.' && !input[length].is_ascii_alphabetic()).then_some(length)
}

/// The value of some digits, unless it is too large.
pub fn integer_value(digits: &[u8]) -> Option<u64> {
    let add = |value: u64, digit: &u8| value.checked_mul(10)?.checked_add((digit - b'0').into());
    digits.iter().try_fold(0, add)
}

/// Reads a number. The input starts with a digit, or with a period and a digit.
pub fn number(input: &[u8]) -> IResult<&[u8], Number<'_>, ()> {
    let (rest, (_, fraction, exponent)) = (digit0, opt(fraction), opt(exponent)).parse(input)?;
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
pub fn literal(input: &[u8], out: &mut Buffer) -> (usize, Option<&'static str>) {
    let quote = input[0];
    let mut at = 1;
    let mut fault = None;
    loop {
        let rest = &input[at..];
        let is_special = |&byte: &u8| byte == quote || byte == b'%' || byte == b'\n';
        let plain = rest.iter().position(is_special).unwrap_or(rest.len());
        out.add_excerpt(Excerpt::start_of(rest, plain));
        at += plain;
        match input[at..] {
            [] | [b'\n', ..] => {
                return (at, fault.or(Some("this literal is not closed on its line")));
            }
            [first, second, ..] if first == second => {
                out.add(&[first]);
                at += 1;
            }
            [b'%', ..] => fault = Some("`%` ends the line, even in a literal: write `%%`"),
            _ => return (at + 1, fault),
        }
        at += 1;
    }
}
