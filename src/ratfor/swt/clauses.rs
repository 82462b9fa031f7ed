//! The first and last clauses of a `for`, which may be any statement. Each is set aside as written, and is read
//! where it belongs, as a template's statements are.

use std::rc::Rc;

use crate::macros::{Hoist, Syntax};
use crate::ratfor::Parser;
use crate::ratfor::frames::Clause;
use crate::ratfor::hoists::Prelude;
use crate::source::Origin;

impl Parser<'_, '_> {
    /// Reads up to the `;` or `)` that ends a clause. `open` is the parenthesis of the `for`.
    pub(in crate::ratfor) fn set_clause_aside(&mut self, open: Origin) -> Clause {
        self.skip_line_ends();
        let at = self.reader.origin();
        let mut statements = self.read_clause_text().unwrap_or_else(|| {
            self.sources.fatal(open, "this `(` is never closed");
            Vec::new()
        });
        statements.truncate(statements.trim_ascii_end().len());
        if statements.is_empty() {
            return Clause::default();
        }
        statements.push(b'\n');
        let hoist = Hoist { id: 0, name: b"for"[..].into(), origin: at, statements };
        Clause { at, hoists: vec![Prelude::Template(Rc::new(hoist))], ..Clause::default() }
    }

    fn read_clause_text(&mut self) -> Option<Vec<u8>> {
        let (mut text, mut parentheses, mut braces) = (Vec::new(), 0_usize, 0_usize);
        loop {
            let rest = self.reader.rest();
            match *rest.first()? {
                b';' | b')' if parentheses == 0 && braces == 0 => return Some(text),
                b'(' => parentheses += 1,
                b')' => parentheses = parentheses.checked_sub(1)?,
                b'{' => braces += 1,
                b'}' => braces = braces.checked_sub(1)?,
                b'\n' => {
                    text.push(b'\n');
                    self.reader.next_line();
                    continue;
                }
                _ => {}
            }
            let length = Syntax::Swt.opaque_length(rest).max(1);
            text.extend_from_slice(&rest[..length]);
            self.reader.advance(length);
        }
    }
}
