//! `%=`, `&=`, `|=` and `^=`, which become calls.

use super::text::first_name;
use crate::ratfor::Parser;
use crate::ratfor::operators::is_variable;
use crate::ratfor::text::Scan;

impl Parser<'_, '_> {
    pub(super) fn read_bitwise_assignment(&mut self, scan: &mut Scan) {
        let may_assign = scan.depth == 0 && !scan.has_equals && scan.until.is_statement();
        if may_assign && is_variable(self.scanned(scan).trim_ascii_end()) {
            (scan.compound, scan.has_equals) = (Some(self.unit.bytes().len()), true);
        } else {
            let operator = char::from(self.reader.rest()[0]);
            let fault = format!("`{operator}=` must follow a variable that starts a statement");
            self.sources.error(self.reader.origin(), fault);
        }
        self.copy(2);
    }

    /// The value that `target` is given by one of these operators and its operand.
    pub(in crate::ratfor) fn bitwise_value(
        &self,
        target: &[u8],
        operator: u8,
        operand: &[u8],
    ) -> Vec<u8> {
        let (today, on_prime, logical) = match operator {
            b'%' => ("mod", "mod", None),
            b'&' => ("iand", "and", Some(" .and. (")),
            b'|' => ("ior", "or", Some(" .or. (")),
            _ => ("ieor", "xor", Some(" .neqv. (")),
        };
        let function = if self.options.is_for_prime { on_prime } else { today }.as_bytes();
        let name = first_name(target);
        match (self.swt.unit.types.declared(name), logical) {
            (Some(its_type), Some(logical)) if its_type.starts_with("logical") => {
                [target, logical.as_bytes(), operand, b")"].concat()
            }
            // Both arguments must be of one kind.
            (Some(its_type), _) if is_odd_integer(its_type) => {
                [function, b"(", target, b", int(", operand, b", kind(", name, b")))"].concat()
            }
            _ => [function, b"(", target, b", ", operand, b")"].concat(),
        }
    }
}

fn is_odd_integer(its_type: &str) -> bool {
    its_type.strip_prefix("integer").is_some_and(|kind| !["", "*4"].contains(&kind))
}
