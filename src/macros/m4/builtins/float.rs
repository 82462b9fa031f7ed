//! Floating-point numbers as C reads and prints them, for `format`.

use super::super::search::is_word_byte;
use super::number::{Reading, count_digits, leading_integer, read_sign};

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const FRACTION_HEX_DIGITS: usize = FRACTION_BITS as usize / 4;
const LEAST_EXPONENT: i64 = f64::MIN_EXP as i64 - 1;
/// No double has a digit other than 0 past this many.
const MOST_DIGITS: usize = 1100;

/// A number without its sign, how many bytes spelled it, and whether it is out of range.
type Magnitude = (f64, usize, bool);

/// The number at the start of `text`, or 0.
pub fn read_float(text: &[u8]) -> (f64, Reading) {
    let (is_negative, unsigned) = read_sign(text);
    let lower = unsigned.to_ascii_lowercase();
    match read_word(&lower).or_else(|| read_hexadecimal(&lower)).or_else(|| read_decimal(&lower)) {
        None => (0.0, Reading::of(text, text, false)),
        Some((value, length, is_out_of_range)) => (
            if is_negative { -value } else { value },
            Reading::of(text, &unsigned[length..], is_out_of_range),
        ),
    }
}

/// Spells a value that is not negative in the style `a` (without its `0x`), `e`, `f` or `g`.
pub fn spell(value: f64, style: u8, precision: Option<usize>, keeps_point: bool) -> String {
    let decimals = precision.unwrap_or(6);
    let (mut digits, exponent) = match style {
        _ if value.is_nan() => return "nan".into(),
        _ if value.is_infinite() => return "inf".into(),
        b'a' => spell_hexadecimal(value, precision),
        b'e' => spell_scientific(value, decimals),
        b'f' => (spell_fixed(value, decimals), String::new()),
        _ => spell_general(value, decimals.max(1), keeps_point),
    };
    if keeps_point && !digits.contains('.') {
        digits.push('.');
    }
    digits + &exponent
}

fn spell_fixed(value: f64, decimals: usize) -> String {
    format!("{value:.0$}", decimals.min(MOST_DIGITS))
        + &"0".repeat(decimals.saturating_sub(MOST_DIGITS))
}

fn spell_scientific(value: f64, decimals: usize) -> (String, String) {
    let text = format!("{value:.0$e}", decimals.min(MOST_DIGITS));
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    let zeros = "0".repeat(decimals.saturating_sub(MOST_DIGITS));
    (digits.to_owned() + &zeros, format!("e{:+03}", leading_integer(exponent.as_bytes())))
}

fn spell_general(value: f64, significant: usize, keeps_zeros: bool) -> (String, String) {
    let (mut digits, mut exponent) = spell_scientific(value, significant - 1);
    let power = leading_integer(&exponent.as_bytes()[1..]);
    if (-4..significant as i64).contains(&power) {
        (digits, exponent) =
            (spell_fixed(value, (significant as i64 - 1 - power) as usize), String::new());
    }
    (if keeps_zeros { digits } else { without_last_zeros(&digits) }, exponent)
}

fn spell_hexadecimal(value: f64, precision: Option<usize>) -> (String, String) {
    let (biased, fraction) =
        (value.to_bits() >> FRACTION_BITS, value.to_bits() % (1 << FRACTION_BITS));
    let exponent = if value == 0.0 { 0 } else { biased.max(1) as i64 - 1 + LEAST_EXPONENT };
    let wanted = precision.unwrap_or(FRACTION_HEX_DIGITS);
    let kept = wanted.min(FRACTION_HEX_DIGITS);
    let mantissa = u64::from(biased > 0) << FRACTION_BITS | fraction;
    let rounded = shift_to_nearest(mantissa, 4 * (FRACTION_HEX_DIGITS - kept) as u32);
    let mut digits = format!("{rounded:0width$x}", width = kept + 1) + &"0".repeat(wanted - kept);
    if wanted > 0 {
        digits.insert(1, '.');
    }
    (
        if precision.is_some() { digits } else { without_last_zeros(&digits) },
        format!("p{exponent:+}"),
    )
}

fn without_last_zeros(digits: &str) -> String {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
        .into()
}

/// Drops low bits, rounding a tie to even.
fn shift_to_nearest(bits: u64, count: u32) -> u64 {
    let (bits, unit) = (u128::from(bits), 1_u128 << count.min(u64::BITS + 1));
    let (kept, dropped) = (bits / unit, bits % unit);
    (kept + u128::from(2 * dropped + kept % 2 > unit)) as u64
}

fn read_word(text: &[u8]) -> Option<Magnitude> {
    if let Some(rest) = text.strip_prefix(b"nan") {
        let inside = rest.iter().skip(1).take_while(|&&byte| is_word_byte(byte)).count();
        let has_payload = rest.first() == Some(&b'(') && rest.get(inside + 1) == Some(&b')');
        return Some((f64::NAN, if has_payload { inside + 5 } else { 3 }, false));
    }
    let word = ["infinity", "inf"].into_iter().find(|word| text.starts_with(word.as_bytes()))?;
    Some((f64::INFINITY, word.len(), false))
}

fn read_decimal(text: &[u8]) -> Option<Magnitude> {
    let digits = mantissa_at(text, u8::is_ascii_digit)?;
    let length = digits.len() + exponent_at(&text[digits.len()..], b'e').len();
    let value: f64 = str::from_utf8(&text[..length]).ok()?.parse().ok()?;
    let is_zero = digits.iter().all(|byte| b"0.".contains(byte));
    Some((value, length, !value.is_normal() && !is_zero))
}

fn read_hexadecimal(text: &[u8]) -> Option<Magnitude> {
    let digits = mantissa_at(text.strip_prefix(b"0x")?, u8::is_ascii_hexdigit)?;
    let suffix = exponent_at(&text[2 + digits.len()..], b'p');
    let places = digits.iter().position(|&byte| byte == b'.').map_or(0, |at| digits.len() - at - 1);
    let written = leading_integer(suffix.get(1..).unwrap_or_default());
    let mut exponent = written.clamp(i32::MIN.into(), i32::MAX.into()) - 4 * places as i64;
    let mut mantissa = 0_u64;
    for digit in digits.iter().filter_map(|&byte| char::from(byte).to_digit(16)) {
        if mantissa.leading_zeros() >= 4 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            // Digits past the precision can only break a tie.
            (mantissa, exponent) = (mantissa | u64::from(digit != 0), exponent + 4);
        }
    }
    let (value, is_out_of_range) = compose(mantissa, exponent);
    Some((value, 2 + digits.len() + suffix.len(), is_out_of_range))
}

/// The double nearest to `mantissa` times two to the `exponent`, and whether that is out of range.
fn compose(mantissa: u64, exponent: i64) -> (f64, bool) {
    let Some(top) = mantissa.checked_ilog2() else { return (0.0, false) };
    let leading = (exponent + i64::from(top)).max(LEAST_EXPONENT);
    if leading >= f64::MAX_EXP.into() {
        return (f64::INFINITY, true);
    }
    let (bits, is_exact) = match leading - i64::from(FRACTION_BITS) - exponent {
        excess @ ..=0 => (mantissa << -excess, true),
        excess => {
            let count = excess.min(u32::MAX.into()) as u32;
            (shift_to_nearest(mantissa, count), mantissa.trailing_zeros() >= count)
        }
    };
    // The leading bit, and any carry from rounding, add themselves to the exponent.
    let value = f64::from_bits((((leading - LEAST_EXPONENT) as u64) << FRACTION_BITS) + bits);
    (value, value.is_infinite() || !value.is_normal() && !is_exact)
}

/// The digits at the start of `text`, with at most one point among them.
fn mantissa_at(text: &[u8], is_digit: fn(&u8) -> bool) -> Option<&[u8]> {
    let count = |text: &[u8]| text.iter().take_while(|byte| is_digit(byte)).count();
    let whole = count(text);
    let fraction = text[whole..].strip_prefix(b".").map(count);
    (whole + fraction.unwrap_or(0) > 0).then(|| &text[..whole + fraction.map_or(0, |n| n + 1)])
}

/// The exponent at the start of `text`, with its `letter`, or nothing.
fn exponent_at(text: &[u8], letter: u8) -> &[u8] {
    let start = match *text {
        [first, b'+' | b'-', ..] if first == letter => 2,
        [first, ..] if first == letter => 1,
        _ => return b"",
    };
    match count_digits(&text[start..]) {
        0 => b"",
        count => &text[..start + count],
    }
}
