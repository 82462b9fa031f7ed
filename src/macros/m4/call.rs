//! The main loop, and the life of a call from its name to its expansion.

use super::arguments::Arguments;
use super::collector::{Collector, Head};
use super::delimiters::Class;
use super::expansion::{Context, Expansion};
use super::machine::{Definition, Flow, Halt, Machine};
use super::reader::{Kind, Location};
use super::report::message;
use super::scanner::Stop;
use crate::macros::table::NameId;

/// The machine, and what a built-in must be able to borrow beside it.
pub struct Expander<'a> {
    pub machine: Machine<'a>,
    pub collector: Collector,
    pub expansion: Expansion,
    calls_made: u64,
}

impl<'a> Expander<'a> {
    pub fn new(machine: Machine<'a>) -> Self {
        let (collector, expansion) = Default::default();
        Expander { machine, collector, expansion, calls_made: 0 }
    }

    /// Expands until the input stack is empty.
    pub fn expand_input(&mut self) -> Flow {
        loop {
            let stop = if self.collector.calls.is_empty() {
                let stop = self.scan_text();
                self.machine.drain_output()?;
                stop
            } else {
                self.scan_arguments()
            };
            match stop {
                Stop::Name(name, definition) => self.open_call(name, definition)?,
                Stop::Close => self.close_call()?,
                Stop::Token => self.read_token()?,
                Stop::EndOfFrame if self.leave_frame()? => {}
                Stop::EndOfFrame if self.collector.calls.is_empty() => break,
                Stop::EndOfFrame => {
                    return Err(self.fail_at_end("argument list", self.collector.current.location));
                }
            }
        }
        self.machine.location = Location::default();
        Ok(())
    }

    /// Starts a call of the macro whose name has just been read.
    #[inline]
    pub fn open_call(&mut self, name: NameId, definition: Definition) -> Flow {
        let machine = &mut self.machine;
        let location = machine.reader.locate();
        if machine.reader.is_outermost() {
            machine.guard.restart();
        }
        self.calls_made += 1;
        let is_traced = machine.tracer.is_traced(name);
        let head = Head { name, definition, location, id: self.calls_made, is_traced };
        let level = self.collector.calls.len() + 1;
        machine.guard.note_call(&head);
        if level > machine.guard.deepest_nesting {
            return Err(self.fail_nesting(location));
        }
        if is_traced {
            machine.trace_name(&head, level)?;
        }
        self.collector.open_call(head);
        if !self.accept_open()? {
            return self.make_call();
        }
        if self.machine.settings.explain {
            self.machine.open_calls.push((name, location));
        }
        self.collector.begin_argument(self.machine.reader.locate());
        Ok(())
    }

    /// Ends the innermost call, whose closing parenthesis has just been read.
    #[inline]
    pub fn close_call(&mut self) -> Flow {
        self.machine.open_calls.pop();
        self.collector.end_argument();
        self.make_call()
    }

    #[cold]
    pub fn fail_at_end(&mut self, within: &str, start: Location) -> Halt {
        self.machine.location = start;
        self.machine.fail(&message!["ERROR: end of file in ", within])
    }

    fn make_call(&mut self) -> Flow {
        let level = self.collector.calls.len();
        let Some(call) = self.collector.calls.pop() else { return Ok(()) };
        let (head, machine) = (&call.head, &mut self.machine);
        machine.location = head.location;
        if matches!(head.definition, Definition::Builtin(builtin) if !builtin.is_lazy) {
            self.collector.flatten(&call);
        }
        let arguments = self.collector.arguments(&call);
        if head.is_traced {
            machine.trace_arguments(head, level, &arguments)?;
        }
        machine.apply(&head.definition, &arguments, &mut self.expansion)?;
        if head.is_traced {
            machine.trace_result(head, level, &arguments, &self.expansion)?;
        }
        self.collector.release(&call);
        if let Some(builtin) = self.expansion.builtin.take() {
            self.collector.add_builtin(builtin);
        }
        machine.reader.pop_finished(machine.settings.explain);
        self.check_expansion()?;
        self.expansion.push_on(&mut self.machine.reader, head.name, head.location);
        Ok(())
    }

    /// Moves on from a top frame with no text left. Returns false at the end of input.
    #[inline]
    fn leave_frame(&mut self) -> Flow<bool> {
        match self.machine.reader.top_kind() {
            Some(Kind::List) if self.borrow_slice()? => return Ok(true),
            Some(Kind::File) => self.check_pending_text(self.collector.current.location)?,
            _ => {}
        }
        self.machine.next_frame()
    }

    /// Hands the slice on top to the innermost call, if reading its text would do no more than that.
    fn borrow_slice(&mut self) -> Flow<bool> {
        let Machine { reader, delimiters, .. } = &mut self.machine;
        let can_borrow = self.collector.can_borrow() && delimiters.reads_lists_plainly();
        let slice = if can_borrow { reader.take_slice_in(&delimiters.quotes) } else { None };
        let Some(slice) = slice else { return Ok(false) };
        let next = self.machine.peek(0)?;
        let class = next.map(|byte| self.machine.delimiters.in_arguments[usize::from(byte)]);
        let ends_argument = matches!(class, Some(Class::Comma | Class::Close));
        self.machine.skip(ends_argument.into())?;
        self.collector.borrow(&slice, ends_argument, self.machine.reader.locate());
        if class == Some(Class::Close) {
            self.machine.open_calls.pop();
            self.make_call()?;
        }
        Ok(true)
    }
}

impl Machine<'_> {
    /// Works out what a macro expands to.
    #[inline]
    pub fn apply(
        &mut self,
        definition: &Definition,
        arguments: &Arguments,
        expansion: &mut Expansion,
    ) -> Flow {
        match definition {
            Definition::Builtin(builtin) => builtin.call(self, arguments, expansion),
            Definition::Text(body) => {
                let context = Context {
                    name: self.table.name(arguments.name),
                    quotes: &self.delimiters.quotes,
                    single_digits: self.settings.traditional,
                    room: self.guard.limits.expansion_size,
                };
                expansion.substitute(body, arguments, &context);
                Ok(())
            }
        }
    }
}
