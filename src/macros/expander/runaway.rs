//! Stops an expansion that would never end, and says which macros are to blame.

use super::Expander;
use crate::source::{Context, ContextId, Origin};

impl Expander<'_> {
    /// Counts work against the limits of the outermost call.
    pub(super) fn charge(&mut self, size: usize, at: Origin) {
        let limits = &self.sources.limits;
        self.expanded_size += size;
        if self.open_calls > limits.expansion_depth {
            let (cycle, limit) = (self.describe_cycle(at.context), limits.expansion_depth);
            let advice = "raise it with --max-expansion-depth";
            self.sources
                .fatal(at, format!("{cycle} deeper than the limit of {limit} calls ({advice})"));
        } else if self.expanded_size > limits.expansion_size {
            self.sources.fatal(at, limits.size_message("this macro call"));
        }
    }

    fn describe_cycle(&self, mut context: ContextId) -> String {
        const LONGEST_CYCLE: usize = 100;
        let mut names: Vec<String> = Vec::new();
        while let Context::Call { name, caller, .. } = self.sources.context(context)
            && names.len() < LONGEST_CYCLE
        {
            let name = format!("`{}`", String::from_utf8_lossy(&name));
            if let Some(start) = names.iter().position(|seen| *seen == name) {
                let through: Vec<&str> =
                    names[start + 1..].iter().rev().map(String::as_str).collect();
                return match through[..] {
                    [] => format!("macro {name} calls itself,"),
                    _ => format!("macro {name} calls itself through {},", through.join(", ")),
                };
            }
            names.push(name);
            context = caller;
        }
        "macro calls nest".into()
    }
}
