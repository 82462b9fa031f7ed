//! Built-ins that search and replace by regular expression.

use super::super::regex::Matcher;
use super::{Arguments, Expansion, Flow, Machine, message};

pub fn regexp(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    if m4.lacks_second(arguments, b"0", out)? {
        return Ok(());
    }
    let pattern = arguments.get(2);
    let regex = match m4.regexes.compile(pattern) {
        Ok(regex) => regex,
        Err(why) => return m4.warn(&message!["bad regular expression: `", pattern, "': ", why]),
    };
    let mut matcher = regex.matcher(arguments.get(1));
    match (matcher.find(0), arguments.optional(3)) {
        (found, None) => out.add_number(found.map_or(-1, |found| found.start as i64)),
        (Some(_), Some(replacement)) => replace(m4, &matcher, replacement, out)?,
        (None, Some(_)) => {}
    }
    Ok(())
}

pub fn patsubst(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    let (text, pattern) = (arguments.get(1), arguments.get(2));
    if m4.lacks_second(arguments, text, out)? {
        return Ok(());
    }
    let regex = match m4.regexes.compile(pattern) {
        Ok(regex) => regex,
        Err(why) => return m4.warn(&message!["bad regular expression `", pattern, "': ", why]),
    };
    let mut matcher = regex.matcher(text);
    let (mut copied, mut from) = (0, 0);
    while let Some(found) = matcher.find(from) {
        out.add(&text[copied..found.start]);
        replace(m4, &matcher, arguments.get(3), out)?;
        (copied, from) = (found.end, found.end + usize::from(found.is_empty()));
    }
    out.add(&text[copied..]);
    Ok(())
}

/// Adds `replacement`, with `\&` and `\1` to `\9` standing for what was last matched.
fn replace(
    m4: &mut Machine,
    matcher: &Matcher,
    mut replacement: &[u8],
    out: &mut Expansion,
) -> Flow {
    while let Some(backslash) = replacement.iter().position(|&byte| byte == b'\\') {
        out.add(&replacement[..backslash]);
        let Some(&escaped) = replacement.get(backslash + 1) else {
            return m4.warn(b"Warning: trailing \\ ignored in replacement");
        };
        if escaped == b'0' && !std::mem::replace(&mut m4.has_warned_of_group_zero, true) {
            m4.warn(b"Warning: \\0 will disappear, use \\& instead in replacements")?;
        }
        match if escaped == b'&' { b'0' } else { escaped } {
            digit @ b'0'..=b'9' => match matcher.group(usize::from(digit - b'0')) {
                Some(text) => out.add(text),
                None => m4.warn(&message!["Warning: sub-expression ", [digit], " not present"])?,
            },
            other => out.text.push(other),
        }
        m4.check_size(out.size())?;
        replacement = &replacement[backslash + 2..];
    }
    out.add(replacement);
    m4.check_size(out.size())
}
