//! Names the characters that word processors and web pages slip into code.

use super::first_character;

/// A message for the character at the start of `bytes`, which has no place in code, and its length.
pub fn describe_stray(bytes: &[u8]) -> (String, usize) {
    let (mut character, length) = first_character(bytes);
    if length == 1 {
        character = from_windows_1252(character);
    }
    let code = u32::from(character);
    let (name, advice) = match character {
        '\u{A0}' | '\u{202F}' => ("a no-break space", "write a plain space"),
        '\u{2000}'..='\u{200A}' | '\u{3000}' => ("a typographic space", "write a plain space"),
        '\u{200B}'..='\u{200D}' | '\u{2060}' | '\u{FEFF}' => ("a zero-width space", "delete it"),
        '\u{AD}' => ("a soft hyphen", "delete it"),
        '‘' | '’' | '‚' => ("a curly quote", "write '"),
        '“' | '”' | '„' => ("a curly quote", "write \""),
        '\u{2010}'..='\u{2015}' | '−' => ("a typographic dash", "write -"),
        '\r' => ("a carriage return", "give all lines the same kind of end"),
        _ if character.is_control() => ("a control character", "delete it"),
        _ => {
            let message =
                format!("`{character}` (U+{code:04X}) may stand only in a string or a comment");
            return (message, length);
        }
    };
    (format!("{name} (U+{code:04X}) in code; {advice}"), length)
}

fn from_windows_1252(latin1: char) -> char {
    match latin1 {
        '\u{91}' => '‘',
        '\u{92}' => '’',
        '\u{93}' => '“',
        '\u{94}' => '”',
        '\u{96}' => '–',
        '\u{97}' => '—',
        other => other,
    }
}
