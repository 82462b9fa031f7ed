//! The main loop, and the life of a call from its name to its expansion.

use super::arguments::Arguments;
use super::collector::{Call, Collector};
use super::delimiters::Class;
use super::expansion::Expansion;
use super::machine::{Definition, Flow, Halt, Machine};
use super::passage::{Passage, joins};
use super::reader::{Kind, Location};
use super::report::message;
use super::scanner::Stop;
use super::search::is_space;
use super::splice::Reference;
use crate::macros::table::NameId;

/// As long as any 32-bit number.
const LONGEST_PLAIN_RESULT: usize = 11;

/// The machine, and what a built-in must be able to borrow beside it.
pub struct Expander<'a> {
    pub machine: Machine<'a>,
    pub collector: Collector,
    pub expansion: Expansion,
}

impl<'a> Expander<'a> {
    pub fn new(machine: Machine<'a>) -> Self {
        let (collector, expansion) = Default::default();
        Expander { machine, collector, expansion }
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
                Stop::Name(name) | Stop::NameBeforeOpen(name) => {
                    self.open_call(name, matches!(stop, Stop::NameBeforeOpen(_)))?;
                }
                Stop::Close => self.close_call()?,
                Stop::Token => self.read_token()?,
                Stop::EndOfFrame if self.leave_frame()? => {}
                Stop::EndOfFrame if self.collector.calls.is_empty() => break,
                Stop::EndOfFrame => {
                    let start = self.collector.current().location;
                    return Err(self.fail_at_end("argument list", start));
                }
            }
        }
        self.machine.location = Location::default();
        Ok(())
    }

    /// Starts a call of the macro whose name has just been read. Its parenthesis, if any, is next.
    #[inline(always)]
    pub fn open_call(&mut self, name: NameId, has_arguments: bool) -> Flow {
        let Expander { machine, collector, .. } = self;
        let Some(definition) = machine.table.newest(name).cloned() else { return Ok(()) };
        if machine.reader.is_outermost() {
            machine.guard.restart();
        }
        let (location, is_traced) = (machine.reader.locate(), machine.tracer.is_traced(name));
        collector.open_call(name, definition, location, is_traced);
        machine.guard.note_call(collector.call());
        if collector.calls.len() > machine.guard.deepest_nesting {
            return Err(self.fail_nesting());
        }
        if is_traced {
            machine.trace_name(collector.call(), collector.calls.len())?;
        }
        if !has_arguments {
            return self.make_call();
        }
        if machine.settings.explain {
            machine.open_calls.push((name, location));
        }
        if machine.reader.is_top_empty() {
            machine.skip(1)?;
            collector.begin_argument(machine.reader.locate());
        } else {
            machine.reader.advance(1);
        }
        Ok(())
    }

    /// Ends the innermost call, whose closing parenthesis has just been read.
    #[inline(always)]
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
        let Expander { machine, collector, expansion } = self;
        collector.settle(machine);
        let (call, arguments) = (collector.call(), collector.arguments());
        let Call { name, location, is_traced, .. } = *call;
        machine.location = location;
        if is_traced {
            machine.trace_arguments(call, collector.calls.len(), &arguments)?;
        }
        machine.apply(&call.definition, &arguments, expansion)?;
        if is_traced {
            machine.trace_result(call, collector.calls.len(), &arguments, expansion)?;
        }
        collector.release();
        machine.reader.pop_finished(machine.settings.explain);
        self.check_expansion()?;
        self.deliver(name, location);
        Ok(())
    }

    /// Arranges for the expansion to be read next. A number within an argument needs no reading.
    #[inline(always)]
    fn deliver(&mut self, caller: NameId, location: Location) {
        let Expander { machine, collector, expansion } = self;
        let is_plain =
            |&byte: &u8| machine.delimiters.in_arguments[usize::from(byte)] == Class::Plain;
        if let Some(builtin) = expansion.builtin.take() {
            collector.add_builtin(builtin);
        } else if (1..=LONGEST_PLAIN_RESULT).contains(&expansion.size())
            && !collector.calls.is_empty()
            && expansion.text.iter().all(is_plain)
        {
            expansion.text.drain(..).for_each(|byte| collector.text.push(byte));
        } else {
            expansion.push_on(&mut machine.reader, caller, location);
        }
    }

    /// Moves on from a top frame with no text left. Returns false at the end of input.
    #[inline(always)]
    fn leave_frame(&mut self) -> Flow<bool> {
        match self.machine.reader.top_kind() {
            Some(Kind::Reference) if self.pass_reference()? => return Ok(true),
            Some(Kind::File) if !self.collector.calls.is_empty() => {
                let start = self.collector.current().location;
                self.check_pending_text(start)?;
            }
            _ => {}
        }
        self.machine.next_frame()
    }

    /// Hands the reference on top to the innermost call, if reading its text would do no more.
    #[inline(never)]
    fn pass_reference(&mut self) -> Flow<bool> {
        let machine = &self.machine;
        match machine.reader.top_reference().filter(|it| it.is_current(machine)) {
            Some(Reference::Slice(_)) => self.borrow_slice(),
            Some(Reference::Passage(passage)) if !self.collector.calls.is_empty() => {
                self.splice_passage(&passage.clone())
            }
            _ => Ok(false),
        }
    }

    /// A passage must be read after all if it would lose white space, or run into a word.
    fn splice_passage(&mut self, passage: &Passage) -> Flow<bool> {
        let text = passage.text();
        let is_cut = self.collector.is_at_start && is_space(text[0]);
        if is_cut || joins(text, self.machine.peek(text.len())?.as_slice()) {
            return Ok(false);
        }
        self.machine
            .reader
            .take_reference()
            .into_iter()
            .for_each(|it| self.collector.add_splice(it));
        Ok(true)
    }

    fn borrow_slice(&mut self) -> Flow<bool> {
        let Machine { reader, delimiters, .. } = &mut self.machine;
        let can_borrow = self.collector.can_borrow() && delimiters.reads_lists_plainly();
        let Some(Reference::Slice(slice)) = can_borrow.then(|| reader.take_reference()).flatten()
        else {
            return Ok(false);
        };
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
    #[inline(always)]
    pub fn apply(
        &mut self,
        definition: &Definition,
        arguments: &Arguments,
        expansion: &mut Expansion,
    ) -> Flow {
        match definition {
            Definition::Builtin(builtin) => builtin.call(self, arguments, expansion),
            Definition::Text(body) => {
                expansion.substitute(body, arguments, self);
                Ok(())
            }
        }
    }
}
