//! Operations on text that the built-ins of several syntaxes share.

/// Up to `length` bytes from `start`, which counts from 0. A start outside the text gives nothing.
pub fn substring(text: &[u8], start: i64, length: Option<i64>) -> &[u8] {
    let rest = usize::try_from(start).ok().and_then(|start| text.get(start..)).unwrap_or_default();
    let available = rest.len() as i64;
    &rest[..length.unwrap_or(available).clamp(0, available) as usize]
}

#[cfg(test)]
mod tests {
    use super::substring;

    #[test]
    fn a_substring_never_leaves_its_text() {
        assert_eq!(substring(b"abcde", 1, Some(2)), b"bc");
        assert_eq!(substring(b"abcde", 3, None), b"de");
        assert_eq!(substring(b"abcde", 3, Some(i64::MAX)), b"de");
        assert_eq!(substring(b"abcde", 9, None), b"");
        assert_eq!(substring(b"abcde", -1, Some(3)), b"");
        assert_eq!(substring(b"abcde", 1, Some(-1)), b"");
    }
}
