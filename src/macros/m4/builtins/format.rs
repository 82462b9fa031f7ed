//! The `format` built-in: C's `printf`, on arguments that are all text.

use std::iter;

use super::float::{self, read_float};
use super::number::{Reading, count_digits, leading_integer, read_integer};
use super::{Arguments, Expansion, Flow, Machine, message};

const CONVERSIONS: &[u8] = b"aAcdeEfFgGiosuxX";
/// Each flag or modifier, with the conversions for which C leaves it undefined.
const CONFLICTS: [(u8, &[u8]); 8] = [
    (b'\'', b"aAceEosxX"),
    (b'+', b"cosuxX"),
    (b' ', b"cosuxX"),
    (b'0', b"cs"),
    (b'#', b"cdisu"),
    (b'.', b"c"),
    (b'l', b"cs"),
    (b'h', b"aAceEfFgGs"),
];

pub fn format(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    let template = arguments.get(1);
    let mut formatter = Formatter { m4, arguments, next: 2, rest: template };
    while let Some(percent) = memchr::memchr(b'%', formatter.rest) {
        out.add(&formatter.rest[..percent]);
        formatter.rest = &formatter.rest[percent + 1..];
        if formatter.accept(b'%') {
            out.add(b"%");
        } else if let Some(specifier) = formatter.read_specifier()? {
            let size = specifier.precision.filter(|_| specifier.conversion != b's').unwrap_or(0);
            formatter.m4.check_size(out.size() + specifier.width.max(size))?;
            formatter.convert(&specifier, &mut out.text)?;
        } else {
            formatter.m4.warn(&message!["Warning: unrecognized specifier in `", template, "'"])?;
        }
    }
    out.add(formatter.rest);
    Ok(())
}

/// What stands between a `%` and the end of its conversion.
#[derive(Default)]
struct Specifier {
    /// The flags and modifiers that were given.
    marks: Vec<u8>,
    width: usize,
    precision: Option<usize>,
    /// The size of an integer.
    bits: u32,
    conversion: u8,
}

impl Specifier {
    fn has(&self, mark: u8) -> bool {
        self.marks.contains(&mark)
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match (is_negative, self.has(b'+'), self.has(b' ')) {
            (true, ..) => "-",
            (_, true, _) => "+",
            (_, _, true) => " ",
            _ => "",
        }
    }

    /// Pads to the width. Zeros, if they are allowed, go between `prefix` and `body`.
    fn pad(&self, prefix: &str, body: &[u8], allows_zeros: bool, out: &mut Vec<u8>) {
        let gap = self.width.saturating_sub(prefix.len() + body.len());
        let (before, zeros, after) = match (self.has(b'-'), allows_zeros && self.has(b'0')) {
            (true, _) => (0, 0, gap),
            (false, true) => (0, gap, 0),
            (false, false) => (gap, 0, 0),
        };
        out.extend(iter::repeat_n(b' ', before).chain(prefix.bytes()));
        out.extend(iter::repeat_n(b'0', zeros).chain(body.iter().copied()));
        out.extend(iter::repeat_n(b' ', after));
    }

    fn write_integer(&self, value: i64, out: &mut Vec<u8>) {
        let unused = i64::BITS - self.bits;
        let (signed, unsigned) = (value << unused >> unused, (value as u64) << unused >> unused);
        let is_marked = self.has(b'#') && unsigned != 0;
        let (prefix, digits) = match self.conversion {
            b'u' => ("", unsigned.to_string()),
            b'o' => ("", format!("{unsigned:o}")),
            b'x' => (if is_marked { "0x" } else { "" }, format!("{unsigned:x}")),
            b'X' => (if is_marked { "0X" } else { "" }, format!("{unsigned:X}")),
            _ => (self.sign(signed < 0), signed.unsigned_abs().to_string()),
        };
        let digits = digits.trim_start_matches('0');
        let least_zeros = usize::from(self.conversion == b'o' && self.has(b'#'));
        let zeros = self.precision.unwrap_or(1).saturating_sub(digits.len()).max(least_zeros);
        self.pad(prefix, &message!["0".repeat(zeros), digits], self.precision.is_none(), out);
    }

    fn write_float(&self, value: f64, out: &mut Vec<u8>) {
        let style = self.conversion.to_ascii_lowercase();
        let base = if style == b'a' && value.is_finite() { "0x" } else { "" };
        let mut prefix = [self.sign(value.is_sign_negative()), base].concat();
        let mut body = float::spell(value.abs(), style, self.precision, self.has(b'#'));
        if style != self.conversion {
            prefix.make_ascii_uppercase();
            body.make_ascii_uppercase();
        }
        self.pad(&prefix, body.as_bytes(), value.is_finite(), out);
    }
}

struct Formatter<'a, 'm> {
    m4: &'a mut Machine<'m>,
    arguments: &'a Arguments<'a>,
    /// The argument that the next conversion takes.
    next: usize,
    /// What is left of the template.
    rest: &'a [u8],
}

impl<'a> Formatter<'a, '_> {
    fn read_specifier(&mut self) -> Flow<Option<Specifier>> {
        let flags = self.take(self.rest.iter().take_while(|byte| b"'+ 0#-".contains(byte)).count());
        let mut specifier = Specifier { marks: flags.to_vec(), bits: 32, ..Specifier::default() };
        let width = self.read_count()?;
        specifier.width = width.unsigned_abs() as usize;
        specifier.marks.extend((width < 0).then_some(b'-'));
        if self.accept(b'.') {
            specifier.marks.push(b'.');
            specifier.precision = self.read_count()?.try_into().ok();
        }
        if self.accept(b'l') {
            specifier.marks.push(b'l');
            specifier.bits = 64;
        } else if self.accept(b'h') {
            specifier.marks.push(b'h');
            specifier.bits = if self.accept(b'h') { 8 } else { 16 };
        }
        let &[conversion] = self.take(self.rest.len().min(1)) else { return Ok(None) };
        let conflicts =
            |&(mark, with): &(u8, &[u8])| specifier.has(mark) && with.contains(&conversion);
        let is_known = CONVERSIONS.contains(&conversion) && !CONFLICTS.iter().any(conflicts);
        Ok(is_known.then_some(Specifier { conversion, ..specifier }))
    }

    /// A width or a precision, in digits or from an argument.
    fn read_count(&mut self) -> Flow<i32> {
        match self.accept(b'*') {
            true => self.next_integer(32).map(|count| count as i32),
            false => Ok(leading_integer(self.take(count_digits(self.rest))) as i32),
        }
    }

    fn convert(&mut self, specifier: &Specifier, out: &mut Vec<u8>) -> Flow {
        match specifier.conversion {
            b's' => {
                let text = self.next_argument().unwrap_or_default();
                let text = specifier.precision.and_then(|most| text.get(..most)).unwrap_or(text);
                specifier.pad("", text, false, out);
            }
            b'c' => {
                // A NUL ends what this conversion gives.
                let start = out.len();
                specifier.pad("", &[self.next_integer(32)? as u8], false, out);
                out.truncate(memchr::memchr(0, &out[start..]).map_or(out.len(), |at| start + at));
            }
            b'd' | b'i' | b'o' | b'u' | b'x' | b'X' => {
                specifier.write_integer(self.next_integer(specifier.bits)?, out);
            }
            _ => specifier.write_float(self.next_number(read_float)?, out),
        }
        Ok(())
    }

    fn next_integer(&mut self, bits: u32) -> Flow<i64> {
        self.next_number(|text| match read_integer(text) {
            (value, Reading::Exact) if bits < 64 && i32::try_from(value).is_err() => {
                (value, Reading::Overflow)
            }
            read => read,
        })
    }

    /// A missing argument is 0, without a warning.
    fn next_number<T: Default>(&mut self, read: impl Fn(&[u8]) -> (T, Reading)) -> Flow<T> {
        let Some(text) = self.next_argument() else { return Ok(T::default()) };
        let (value, reading) = read(text);
        match (reading, reading.complaint()) {
            (Reading::Partial, Some(complaint)) => self.m4.warn(&message![complaint, " ", text])?,
            (_, Some(complaint)) => self.m4.warn(complaint.as_bytes())?,
            (_, None) => {}
        }
        Ok(value)
    }

    fn next_argument(&mut self) -> Option<&'a [u8]> {
        self.next += 1;
        self.arguments.optional(self.next - 1)
    }

    fn accept(&mut self, byte: u8) -> bool {
        !self.take(usize::from(self.rest.first() == Some(&byte))).is_empty()
    }

    fn take(&mut self, count: usize) -> &'a [u8] {
        self.rest.split_off(..count).unwrap_or_default()
    }
}
