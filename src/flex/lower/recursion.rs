//! Warns of procedures that call each other in a circle. Each has only one set of variables.

use super::Compiler;
use crate::flex::names::Name;
use crate::source::Origin;

/// A procedure's first call of a routine.
pub struct Call {
    /// The number of the procedure.
    pub caller: u32,
    pub callee: Name,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Not,
    Begun,
    Ended,
}

impl Compiler<'_> {
    /// Searches depth first. The calls are in order of their callers.
    pub(super) fn check_recursion(&self) {
        let first_call = |caller| self.calls.partition_point(|call| call.caller < caller);
        let mut visits = vec![Visit::Not; self.procedure.number as usize + 1];
        // Number 0 stands for every routine that the program does not define.
        visits[0] = Visit::Ended;
        let mut path = Vec::new();
        for root in 1..=self.procedure.number {
            path.push((root, first_call(root)));
            while let Some((caller, next)) = path.pop() {
                let call = self.calls.get(next).filter(|call| call.caller == caller);
                let Some(call) = call.filter(|_| visits[caller as usize] != Visit::Ended) else {
                    visits[caller as usize] = Visit::Ended;
                    continue;
                };
                visits[caller as usize] = Visit::Begun;
                path.push((caller, next + 1));
                let callee = self.callees[call.callee].entry_of;
                match visits[callee as usize] {
                    Visit::Not => path.push((callee, first_call(callee))),
                    Visit::Begun => self.warn_of_recursion(call),
                    Visit::Ended => {}
                }
            }
        }
    }

    fn warn_of_recursion(&self, call: &Call) {
        let name = self.scope.show(call.callee);
        let message =
            format!("`{name}` may be called here while it runs, and FLEX has no recursion");
        self.sources.warning(call.origin, message);
    }
}
