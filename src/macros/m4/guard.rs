//! Stops runaway expansion, and names the macros that ran away.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::Settings;
use super::call::Expander;
use super::collector::Call;
use super::machine::{Definition, Flow, Halt, Machine};
use super::reader::{Kind, Location};
use super::report::message;
use crate::macros::table::NameId;

/// How many of the latest calls, and of the innermost, are searched for a cycle.
const RECENT_CALLS: usize = 256;
const MOST_NAMED: usize = 8;
/// This much expanded text counts as one step, so that a loop over a growing text ends too.
pub const BYTES_PER_STEP: usize = 32;
/// Opening a file takes about as long as this many calls.
const STEPS_PER_OPEN: usize = 100;
/// A diversion may stay in memory, so a loop must not have time to make tens of millions.
const STEPS_PER_DIVERT: usize = 20;
/// No loop ends without a built-in to decide it, so after this many calls without one, each counts for more.
const BLIND_CALLS: usize = 1 << 20;
const STEPS_PER_BLIND_CALL: usize = 5;
/// Includes deeper than this count against the outer one, as files that each include the next twice never get deep.
const SHALLOW_INCLUDES: usize = 2;
const STEPS_PER_DEEP_INCLUDE: usize = 1000;
/// Definitions outlive their calls, and may grow by this many times the limit on pending text.
const STORAGE_FACTOR: usize = 3;

/// Guards against runaway input. m4 loops by recursion, so they lie higher than in other syntaxes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// How many calls may be collecting their arguments at once.
    pub nesting: usize,
    /// How deep includes may nest.
    pub include_depth: usize,
    /// How many expansions may be partly read at once.
    pub expansion_depth: usize,
    /// How many bytes of arguments and expansions may be pending at once.
    pub expansion_size: usize,
    /// How many steps one call in a file may lead to.
    pub expansion_steps: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            nesting: 1_000_000,
            include_depth: 2_000,
            expansion_depth: 5_000_000,
            expansion_size: 256 << 20,
            expansion_steps: 100_000_000,
        }
    }
}

pub struct Guard {
    pub limits: Limits,
    /// The lower of our limit on nesting and the one that GNU's option sets.
    pub deepest_nesting: usize,
    /// The bytes in definitions and in texts kept for the end.
    pub stored: usize,
    most_stored: usize,
    steps: usize,
    calls_since_builtin: usize,
    /// The steps that the present nest of includes has taken in reading files.
    include_steps: usize,
    /// Set once the input is over. A file that `m4wrap` includes may ask for itself again, and never get deep.
    pub is_wrapping_up: bool,
    recent: [Option<NameId>; RECENT_CALLS],
}

impl Guard {
    pub fn new(settings: &Settings) -> Self {
        let limits = settings.limits;
        let deepest_nesting = match settings.nesting_limit {
            0 => limits.nesting,
            asked => asked.min(limits.nesting),
        };
        let recent = [None; RECENT_CALLS];
        Guard {
            limits,
            deepest_nesting,
            stored: 0,
            most_stored: usize::MAX,
            steps: 0,
            calls_since_builtin: 0,
            include_steps: 0,
            is_wrapping_up: false,
            recent,
        }
    }

    /// A call that stands in a file starts the count again.
    #[inline]
    pub fn restart(&mut self) {
        let allowance = self.limits.expansion_size.saturating_mul(STORAGE_FACTOR);
        self.calls_since_builtin = 0;
        (self.steps, self.most_stored) = (0, self.stored.saturating_add(allowance));
    }

    #[inline]
    pub fn note_copy(&mut self, size: usize) {
        self.steps += size / BYTES_PER_STEP;
    }

    pub fn note_divert(&mut self) {
        self.steps += STEPS_PER_DIVERT;
    }

    pub fn note_open(&mut self) {
        self.steps += STEPS_PER_OPEN;
    }

    #[inline]
    pub fn note_call(&mut self, call: &Call) {
        self.recent[call.id as usize % RECENT_CALLS] = Some(call.name);
        let is_builtin = matches!(call.definition, Definition::Builtin(_));
        self.calls_since_builtin = if is_builtin { 0 } else { self.calls_since_builtin + 1 };
        if self.calls_since_builtin > BLIND_CALLS {
            self.steps += STEPS_PER_BLIND_CALL - 1;
        }
    }
}

impl Expander<'_> {
    /// Checks the expansion that is about to be pushed.
    #[inline]
    pub fn check_expansion(&mut self) -> Flow {
        let Machine { guard, reader, .. } = &mut self.machine;
        let size = self.expansion.size();
        guard.steps += 1;
        guard.note_copy(self.expansion.copied());
        if guard.steps > guard.limits.expansion_steps
            || guard.stored > guard.most_stored
            || reader.stack.frames().len() > guard.limits.expansion_depth
            || size + reader.held() + self.collector.held() > guard.limits.expansion_size
        {
            return Err(self.fail_expansion());
        }
        Ok(())
    }

    /// Checks the token or argument that started `at`, which may be fed by an endless file.
    pub fn check_pending_text(&mut self, at: Location) -> Flow {
        if self.collector.held() <= self.machine.guard.limits.expansion_size {
            return Ok(());
        }
        self.machine.location = at;
        Err(self.fail_runaway(&self.machine.size_fault(), "expansion-size"))
    }

    #[cold]
    pub fn fail_nesting(&mut self) -> Halt {
        self.machine.location = self.collector.call().location;
        let limit = self.machine.guard.deepest_nesting;
        if limit == self.machine.settings.nesting_limit {
            let fault = format!("recursion limit of {limit} exceeded, use -L<N> to change it");
            return self.machine.fail(fault.as_bytes());
        }
        self.fail_runaway(&format!("calls nest deeper than the limit of {limit}"), "nesting")
    }

    #[cold]
    fn fail_expansion(&mut self) -> Halt {
        let Machine { guard, reader, .. } = &self.machine;
        let Limits { expansion_depth: depth, expansion_steps: steps, .. } = guard.limits;
        let (fault, option) = if guard.steps > steps {
            (format!("one call takes more than the limit of {steps} steps"), "expansion-steps")
        } else if reader.stack.frames().len() > depth {
            (format!("expansions nest deeper than the limit of {depth}"), "expansion-depth")
        } else if guard.stored > guard.most_stored {
            let most = guard.limits.expansion_size.saturating_mul(STORAGE_FACTOR);
            (format!("one call defines more than the limit of {most} bytes"), "expansion-size")
        } else {
            (self.machine.size_fault(), "expansion-size")
        };
        self.fail_runaway(&fault, option)
    }

    fn fail_runaway(&mut self, fault: &str, option: &str) -> Halt {
        let names: Vec<_> = self
            .suspects()
            .iter()
            .map(|&id| message!["`", self.machine.table.name(id), "'"])
            .collect();
        let culprits = match names.is_empty() {
            true => Vec::new(),
            false => message![", in repeated calls of ", names.join(&b", "[..])],
        };
        self.machine.fail(&message![
            "ERROR: ",
            fault,
            culprits,
            " (raise it with --max-",
            option,
            ")"
        ])
    }

    /// The user's macros that recur among the latest and the innermost calls, the commonest first.
    fn suspects(&self) -> Vec<NameId> {
        let Machine { guard, reader, table, .. } = &self.machine;
        let calls = self.collector.calls.iter().rev().map(|call| call.name);
        let frames = reader.stack.frames().iter().rev().filter(|it| it.tag.kind != Kind::File);
        let innermost =
            calls.take(RECENT_CALLS).chain(frames.map(|it| it.tag.caller).take(RECENT_CALLS));
        let mut counts = HashMap::<NameId, usize>::default();
        for name in guard.recent.into_iter().flatten().chain(innermost) {
            if !matches!(table.newest(name), Some(Definition::Builtin(_))) {
                *counts.entry(name).or_default() += 1;
            }
        }
        // One call may be counted twice: as a recent one, and as one that is unfinished.
        let mut names: Vec<_> = counts.keys().copied().filter(|name| counts[name] > 2).collect();
        names.sort_by_key(|name| (Reverse(counts[name]), name.index()));
        names.truncate(MOST_NAMED);
        names.sort_by_key(|name| name.index());
        names
    }
}

impl Machine<'_> {
    /// Checks a file of `size` bytes that is about to be read.
    pub fn check_include(&mut self, name: &[u8], size: usize) -> Flow {
        let (guard, depth) = (&mut self.guard, self.reader.include_depth());
        let Limits { include_depth: deepest, expansion_steps: steps, .. } = guard.limits;
        guard.include_steps = match depth {
            ..=SHALLOW_INCLUDES if !guard.is_wrapping_up => 0,
            _ => guard.include_steps + STEPS_PER_DEEP_INCLUDE + size / BYTES_PER_STEP,
        };
        let (fault, option) = if depth > deepest {
            (format!("is nested deeper than the limit of {deepest} includes"), "include-depth")
        } else if guard.include_steps > steps {
            (format!("takes a nest of includes past the limit of {steps} steps"), "expansion-steps")
        } else {
            return Ok(());
        };
        Err(self.fail(&message![
            "ERROR: `",
            name,
            "' ",
            fault,
            " (raise it with --max-",
            option,
            ")"
        ]))
    }

    /// Checks a size that a built-in's result has reached, or is about to.
    pub fn check_size(&mut self, size: usize) -> Flow {
        if size <= self.guard.limits.expansion_size {
            return Ok(());
        }
        let advice = " (raise it with --max-expansion-size)";
        Err(self.fail(&message!["ERROR: ", self.size_fault(), advice]))
    }

    fn size_fault(&self) -> String {
        format!("pending text passes the limit of {} bytes", self.guard.limits.expansion_size)
    }
}
