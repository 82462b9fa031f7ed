//! The m4 syntax: GNU m4 1.4.19's language, on the engine's input stack and table.
//!
//! Text is read from the top of the input stack. A name with a definition opens a call; until its
//! closing parenthesis, whatever is read, expansions included, goes into the call's arguments
//! instead of the output. The finished call's expansion is pushed on the input stack and read in
//! turn. Open calls wait on a stack of their own, so nothing here recurses, and a text is popped
//! before its last call's expansion is pushed, so a loop runs in constant space.
//!
//! | Stage | Modules |
//! |---|---|
//! | Reading | `files`, `reader`, `feed`, `delimiters`, `search` |
//! | Recognising | `scanner` (runs of text within one frame), `tokens` (everything else) |
//! | Calling | `collector`, `arguments`, `call`, `body`, `expansion`, `builtins` |
//! | Passing text by reference | `list`, `passage`, `splice` |
//! | Writing | `output`, `spill`, `trace`, `report` |
//! | Stopping runaways | `guard` |
//! | Keeping the state for a later run | `frozen` |

mod arguments;
mod body;
mod builtins;
mod call;
mod collector;
mod delimiters;
mod expansion;
mod feed;
mod files;
mod frozen;
mod guard;
mod list;
mod machine;
mod output;
mod passage;
mod reader;
mod regex;
mod report;
mod scanner;
mod search;
mod settings;
mod spill;
mod splice;
mod system;
mod tokens;
mod trace;

use std::io::Write;
use std::path::PathBuf;

pub use builtins::leading_integer;
pub use guard::Limits;
pub use settings::{Action, DEFAULT_MACRO_SEQUENCE, Settings, Strictness};
pub use trace::DebugFlags;

use call::Expander;
use machine::{Definition, Flow, Machine};

/// How a run ended.
pub struct Outcome {
    pub status: u8,
    /// It was not cut short by `m4exit` or an error.
    pub is_complete: bool,
    /// The files that were read, in order.
    pub dependencies: Vec<PathBuf>,
}

/// Where a run writes. The commands that m4 code runs write to the process's own streams.
pub struct Writers<'a> {
    pub stdout: &'a mut dyn Write,
    pub stderr: &'a mut dyn Write,
    /// Takes the state at the end of input, diversions included.
    pub frozen: Option<&'a mut dyn Write>,
}

/// Carries out `actions` in order.
pub fn run<'a>(settings: &'a Settings, actions: &[Action], writers: Writers<'a>) -> Outcome {
    let mut expander = Expander::new(Machine::new(settings, writers.stdout, writers.stderr));
    let result = expander.run(actions).and_then(|()| expander.machine.finish(writers.frozen));
    expander.machine.close(result)
}

impl Expander<'_> {
    fn run(&mut self, actions: &[Action]) -> Flow {
        self.machine.start()?;
        for action in actions {
            self.perform(action)?;
        }
        while self.machine.push_wrapped() {
            self.expand_input()?;
        }
        Ok(())
    }

    fn perform(&mut self, action: &Action) -> Flow {
        let machine = &mut self.machine;
        match action {
            Action::Define { name, text } => {
                machine.check_macro_sequence(name, text)?;
                machine.define(name, Definition::text(text));
            }
            Action::Undefine(name) => machine.undefine(name),
            Action::Trace(name) => machine.set_traced(name, true),
            Action::SyncLines => machine.sync_lines(),
            Action::DebugFile(name) => machine.set_debug_file(name.as_deref())?,
            Action::Read(name) => {
                if let Err(error) = machine.push_input(name)? {
                    machine.status = machine.fail(&report::failure("cannot open", name, &error)).0;
                }
                self.expand_input()?;
            }
        }
        Ok(())
    }
}
