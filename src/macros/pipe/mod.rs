//! Carries expanded text through a pipe, with its marks in comment lines that any Ratfor passes over.
//!
//! ```text
//! #@ ratpp 1                      what follows is expanded already, and is not expanded again
//! #@ file 1 "x.r" disk            context 1; `disk` or `memory`, then the origin of its include, if any
//! #@ call 2 "N" 1 1:3:1           context 2: the macro, its caller, and the origin of its definition, if any
//! #@ at 0=1:7:1 4=2:7:5           at these offsets in the text below, CONTEXT:LINE:COLUMN
//! #@ eos 9 "-2"                   at this offset, the value of EOS
//! #@ hoist 0 6 "swap" 2:7:1 "..." at this offset, a template call's id, name, origin and statements
//! #@ holes 0 3                    the backquotes at these offsets bound placeholders
//! #@ text                         the next line is the user's, though it starts like these
//! #@ read "flags.rh"              a file that was read, though no text came from it
//! #@ end                          or `#@ failed`, so that a pipe fails when its first filter does
//! ```

mod replay;
mod write;

pub use replay::Replay;
pub use write::write_expanded;

const PREFIX: &[u8] = b"#@";
const HEADER: &[u8] = b"#@ ratpp 1\n";
/// Shows where a NUL was.
const HOLE: u8 = b'`';
