//! Reads Fortran text, as far as the writer and the lowerings must: literals, names, and the labels jumped to.

#[inline]
pub fn is_name_byte(byte: u8) -> bool {
    const NAME_BYTES: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
            byte += 1;
        }
        table
    };
    NAME_BYTES[usize::from(byte)]
}

/// Appends the first `length` bytes of `text`. Most are few, and a copy of fixed size is then much cheaper than a call.
#[inline]
pub fn append_prefix(out: &mut Vec<u8>, text: &[u8], length: usize) {
    match text.first_chunk::<32>() {
        Some(chunk) if length <= chunk.len() => {
            let end = out.len() + length;
            out.extend_from_slice(chunk);
            out.truncate(end);
        }
        _ => out.extend_from_slice(&text[..length]),
    }
}

/// Appends `text` as a string between apostrophes.
pub fn push_string(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'\'');
    for part in text.split_inclusive(|&byte| byte == b'\'') {
        out.extend_from_slice(part);
        if part.ends_with(b"'") {
            out.push(b'\'');
        }
    }
    out.push(b'\'');
}

/// The first two letters of some words, in either case, by which most other words are turned away.
pub struct Initials([u32; 32]);

impl Initials {
    /// `pairs` has a blank between each two.
    pub const fn of(pairs: &[u8]) -> Self {
        let (mut seconds, mut at) = ([0; 32], 0);
        while at < pairs.len() {
            seconds[(pairs[at] % 32) as usize] |= 1 << (pairs[at + 1] % 32);
            at += 3;
        }
        Initials(seconds)
    }

    #[inline]
    pub fn may_start(&self, text: &[u8]) -> bool {
        matches!(text, [first, second, ..] if self.0[usize::from(first % 32)] >> (second % 32) & 1 == 1)
    }
}

pub fn is_name(text: &[u8]) -> bool {
    text.first().is_some_and(u8::is_ascii_alphabetic) && text.iter().all(|&byte| is_name_byte(byte))
}

pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| !is_name_byte(byte)).filter(|word| !word.is_empty())
}

/// The length of the string, Hollerith constant or embedded comment that starts at `at`, or 0.
#[inline]
pub fn literal_length(text: &[u8], at: usize) -> usize {
    if matches!(text[at], b'\r' | b'"' | b'\'' | b'1'..=b'9') {
        measure_literal(text, at)
    } else {
        0
    }
}

fn measure_literal(text: &[u8], at: usize) -> usize {
    let rest = &text[at..];
    match rest[0] {
        b'\r' => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
        quote @ (b'"' | b'\'') => {
            let mut end = 0;
            while rest.get(end) == Some(&quote) {
                end = memchr::memchr(quote, &rest[end + 1..])
                    .map_or(rest.len(), |close| end + close + 2);
            }
            end
        }
        _ if at == 0 || !is_name_byte(text[at - 1]) => hollerith_length(rest).unwrap_or(0),
        _ => 0,
    }
}

fn hollerith_length(text: &[u8]) -> Option<usize> {
    // A huge number is asked about once for each line that it is broken into.
    let head = &text[..text.len().min(16)];
    let (Some(count), [b'h' | b'H', after @ ..]) = leading_number(head) else { return None };
    Some(head.len() - after.len() + count as usize).filter(|&length| length <= text.len())
}

/// The offsets of the bytes of `text`, less all but the first of each literal.
pub fn outside_literals(text: &[u8]) -> impl Iterator<Item = usize> {
    let next =
        |&at: &usize| Some(at + literal_length(text, at).max(1)).filter(|&next| next < text.len());
    std::iter::successors((!text.is_empty()).then_some(0), next)
}

/// The offset of the `)` that matches the `(` with which `text` starts.
pub fn closing_parenthesis(text: &[u8]) -> Option<usize> {
    text.starts_with(b"(").then_some(())?;
    let (mut at, mut depth) = (0, 0);
    loop {
        match *text.get(at)? {
            b'(' => depth += 1,
            b')' if depth == 1 => return Some(at),
            b')' => depth -= 1,
            // Most of a list is names, and no literal starts with a letter.
            b'A'.. | b',' => {}
            _ => at += literal_length(text, at).saturating_sub(1),
        }
        at += 1;
    }
}

/// The opposite of a condition. Comparisons are not turned round, which would be wrong for a NaN.
pub fn negate(condition: &[u8]) -> Vec<u8> {
    let is_group =
        |text: &[u8]| closing_parenthesis(text).is_some_and(|close| close + 1 == text.len());
    match strip_word(condition, ".not.") {
        Some(operand) if is_name(operand) => operand.to_vec(),
        Some(operand) if is_group(operand) => operand[1..operand.len() - 1].to_vec(),
        _ if is_name(condition) || is_group(condition) => [b".not. ", condition].concat(),
        _ => [b".not. (", condition, b")"].concat(),
    }
}

/// Calls `visit` with each label to which a statement may jump.
pub fn for_each_jump(statement: &[u8], visit: &mut impl FnMut(u32)) {
    const TRANSFERS: [&str; 11] = [
        "call",
        "read",
        "write",
        "open",
        "close",
        "inquire",
        "rewind",
        "backspace",
        "end",
        "flush",
        "wait",
    ];
    const STARTS: Initials = Initials::of(b"if go as ca re wr op cl in ba en fl wa");
    let mut text = statement.trim_ascii_start();
    if !STARTS.may_start(text) && !text.first().is_some_and(u8::is_ascii_digit) {
        return;
    }
    let name = text.iter().take_while(|&&byte| is_name_byte(byte)).count();
    if skip_space(&text[name..]).starts_with(b"=") {
        return;
    }
    if let Some(condition) = strip_word(text, "if")
        && let Some(close) = closing_parenthesis(condition)
    {
        text = condition[close + 1..].trim_ascii_start();
    }
    if text.first().is_some_and(u8::is_ascii_digit) {
        visit_list(text, visit);
    } else if let Some(target) = strip_word(text, "go").and_then(|rest| strip_word(rest, "to")) {
        visit_list(memchr::memchr(b'(', target).map_or(target, |open| &target[open + 1..]), visit);
    } else if let Some(label) = strip_word(text, "assign") {
        visit_list(label, visit);
    } else if TRANSFERS.iter().any(|word| strip_word(text, word).is_some())
        && text.iter().fold(false, |found, byte| found | matches!(byte, b'*' | b'&' | b'$' | b'='))
    {
        let arguments = outside_literals(text).filter(|&at| matches!(text[at], b'(' | b','));
        arguments.filter_map(|at| alternate_exit(skip_space(&text[at + 1..]))).for_each(visit);
    }
}

/// The label in an argument such as `*10` or `err=10`.
fn alternate_exit(argument: &[u8]) -> Option<u32> {
    let label = match argument {
        [b'*' | b'&' | b'$', label @ ..] => label,
        _ => ["err", "end", "eor"]
            .iter()
            .find_map(|word| strip_word(argument, word))?
            .strip_prefix(b"=")?,
    };
    leading_number(label.trim_ascii_start()).0
}

fn visit_list(mut text: &[u8], visit: &mut impl FnMut(u32)) {
    while let (Some(label), rest) = leading_number(skip_space(text)) {
        visit(label);
        text = skip_space(rest).strip_prefix(b",").unwrap_or_default();
    }
}

/// Skips blanks, line breaks and embedded comments.
#[inline]
pub fn skip_space(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\n' | b'\r', ..] = text {
        text = &text[literal_length(text, 0).max(1)..];
    }
    text
}

pub fn leading_number(text: &[u8]) -> (Option<u32>, &[u8]) {
    let (digits, rest) =
        text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let number = digits.iter().try_fold(0_u32, |number, digit| {
        number.checked_mul(10)?.checked_add(u32::from(digit - b'0'))
    });
    (number.filter(|_| !digits.is_empty()), rest)
}

/// What follows `word`, in any case, and the blanks after it.
#[inline]
pub fn strip_word<'a>(text: &'a [u8], word: &str) -> Option<&'a [u8]> {
    let (head, rest) = text.split_at_checked(word.len())?;
    head.eq_ignore_ascii_case(word.as_bytes()).then(|| rest.trim_ascii_start())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_every_kind_of_jump() {
        for (statement, labels) in [
            ("go to 10", &[10][..]),
            ("GOTO (1, 2,\r note\n3), k", &[1, 2, 3]),
            ("if (f(x, ')')) 4,5,6", &[4, 5, 6]),
            ("if (x) call s(a*7, *8, '(*9')", &[8]),
            ("read(5, 10, end = 20, err=30) x", &[20, 30]),
            ("assign 40 to k", &[40]),
            ("gotox = 3", &[]),
        ] {
            let mut found = Vec::new();
            for_each_jump(statement.as_bytes(), &mut |label| found.push(label));
            assert_eq!(found, labels, "{statement}");
        }
    }

    #[test]
    fn negation_keeps_grouping() {
        for (condition, opposite) in [
            (".not. a", "a"),
            (".not.(a .or. b)", "a .or. b"),
            (".not.(a) .or. (b)", ".not. (.not.(a) .or. (b))"),
        ] {
            assert_eq!(negate(condition.as_bytes()), opposite.as_bytes());
        }
    }
}
