//! The guards that turn runaway input into an error.

/// Guards against runaway input. The defaults lie far above real use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep statements, parentheses and brackets may nest.
    pub nesting: usize,
    /// How deep includes may nest.
    pub include_depth: usize,
    /// How many macro calls may be in progress at once.
    pub expansion_depth: usize,
    /// How many bytes one macro call may produce, counting all the calls that it leads to.
    pub expansion_size: usize,
}

impl Limits {
    /// The limits in force unless others are asked for.
    pub const DEFAULT: Limits = Limits {
        nesting: 25_000,
        include_depth: 200,
        expansion_depth: 100_000,
        expansion_size: 64 << 20,
    };

    pub(crate) fn nesting_message(&self) -> String {
        format!(
            "nesting is deeper than the limit of {} (raise it with --max-nesting)",
            self.nesting
        )
    }

    pub(crate) fn size_message(&self, what: &str) -> String {
        let limit = self.expansion_size;
        format!(
            "{what} expands to more than the limit of {limit} bytes (raise it with --max-expansion-size)"
        )
    }
}

impl Default for Limits {
    fn default() -> Self {
        Limits::DEFAULT
    }
}
