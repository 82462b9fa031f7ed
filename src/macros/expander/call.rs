//! Calls of the user's macros.

use std::rc::Rc;

use super::arguments::Arguments;
use super::definition::{Body, Definition, Filling, Macro, Parameterised};
use super::pending::Action;
use super::{Expander, Kind};
use crate::macros::syntax::Syntax;
use crate::source::Origin;

impl Expander<'_> {
    /// Expands the defined name of this length at the place reached, or copies it if it is not live here.
    pub(super) fn expand_name(
        &mut self,
        length: usize,
        definition: Definition,
        is_macro_text: bool,
    ) {
        match definition {
            _ if self.syntax == Syntax::Swt && self.is_hidden(length) => self.copy(length),
            Definition::Builtin(builtin) => self.call_builtin(builtin, length, is_macro_text),
            Definition::Macro(called) => self.call_macro(called, length),
        }
    }

    fn call_macro(&mut self, called: Rc<Macro>, length: usize) {
        let at = self.origin();
        let (wanted, needs_parentheses) = match &called.body {
            Body::Plain(text) => {
                self.skip(length);
                self.trace(&called.name, &[], text, at);
                let inside = self.enter_call(called.id, &called.name, called.defined_at, at);
                return self.push(text.clone(), Kind::Macro, inside);
            }
            Body::Parameterised(_) if self.syntax == Syntax::Swt => (None, false),
            Body::Parameterised(body) => (body.formals, body.formals.is_some()),
            // Its statements would have nowhere to go from inside a built-in's argument.
            Body::Template(_)
                if self.pending.last().is_some_and(|call| !call.action.is_template()) =>
            {
                return self.copy(length);
            }
            Body::Template(body) => {
                let arity = body.template.arity();
                (Some(arity), arity > 0 && !self.syntax.is_program())
            }
        };
        let arguments = if self.move_to_parenthesis(length) {
            let Some(arguments) = self.read_arguments(&called.name, at) else { return };
            arguments
        } else if needs_parentheses {
            return self.copy(length);
        } else {
            self.skip(length);
            Arguments::default()
        };
        match wanted {
            Some(1) if arguments.ranges.len() == 1 && !matches!(called.body, Body::Template(_)) => {
            }
            Some(wanted) if wanted != arguments.count() => {
                self.report_count(&called, wanted, arguments.count(), at)
            }
            _ => {}
        }
        self.take_arguments(called, &arguments, at);
    }

    fn take_arguments(&mut self, called: Rc<Macro>, arguments: &Arguments, at: Origin) {
        let is_template = matches!(called.body, Body::Template(_));
        let mut texts = Vec::with_capacity(arguments.ranges.len());
        for index in 0..arguments.ranges.len() {
            let mut text = Vec::new();
            self.append_argument(arguments.get(index), arguments.is_macro_text, &mut text);
            let is_needed_now = is_template || self.is_arithmetic(&text);
            texts.push((text, is_needed_now));
        }
        let inside = self.enter_call(called.id, &called.name, called.defined_at, at);
        self.expand_then(
            if is_template { Action::TemplateArguments(called) } else { Action::Macro(called) },
            texts,
            inside,
        );
    }

    /// An argument such as `incr($1)` is worked out at once. Otherwise it would grow with each turn of a loop.
    fn is_arithmetic(&self, argument: &[u8]) -> bool {
        let (name, rest) = argument.split_at(self.syntax.name_length(argument));
        matches!(self.table.get(name), Some(Definition::Builtin(builtin)) if builtin.gives_plain_value())
            && rest.starts_with(b"(")
            && super::arguments::split_arguments(rest, 0, self.syntax, usize::MAX, &mut Vec::new())
                .is_ok_and(|end| end == rest.len())
    }

    pub(super) fn substitute(&mut self, called: &Macro, arguments: &[Vec<u8>], inside: Origin) {
        let Body::Parameterised(body) = &called.body else { return };
        let Parameterised { text, holes, .. } = &**body;
        let room = self.sources.limits.expansion_size;
        let result = self.stack.build(|result| {
            let mut copied = 0;
            for hole in holes {
                result.extend_from_slice(&text[copied..hole.range.start]);
                copied = hole.range.end;
                match hole.filling {
                    _ if result.len() > room => break,
                    Filling::Name => result.extend_from_slice(&called.name),
                    Filling::Argument(index) => {
                        result.extend(arguments.get(index).into_iter().flatten())
                    }
                    Filling::Tail(index) => {
                        result.extend(arguments.get(index..).unwrap_or_default().join(&b", "[..]))
                    }
                }
            }
            result.extend_from_slice(&text[copied..]);
        });
        self.trace(&called.name, arguments, &result, inside);
        self.push(result, Kind::Macro, inside);
    }

    /// The origin of the text that a call at `at` produces. Calls with the same callers share a context.
    pub(super) fn enter_call(
        &mut self,
        id: u32,
        name: &Rc<[u8]>,
        defined_at: Origin,
        at: Origin,
    ) -> Origin {
        let add = || self.sources.add_call(name.clone(), defined_at, at.context);
        Origin { context: *self.call_contexts.entry((at.context, id)).or_insert_with(add), ..at }
    }

    fn report_count(&self, called: &Macro, wanted: usize, given: usize, at: Origin) {
        let name = String::from_utf8_lossy(&called.name);
        let noun = if wanted == 1 { "argument" } else { "arguments" };
        let defined =
            (!called.defined_at.is_nowhere()).then(|| self.sources.describe(called.defined_at));
        let notes = defined.into_iter().map(|place| format!("it is defined at {place}")).collect();
        self.sources.error_with_notes(
            at,
            format!("`{name}` takes {wanted} {noun}, but is given {given}"),
            notes,
        );
    }

    pub(super) fn trace(&mut self, name: &[u8], arguments: &[Vec<u8>], result: &[u8], at: Origin) {
        let Some(trace) = &mut self.trace else { return };
        let list = if arguments.is_empty() {
            Vec::new()
        } else {
            [b"(", &arguments.join(&b", "[..])[..], b")"].concat()
        };
        let line = [name, &list, b" -> ", result].concat();
        let mut shown = String::new();
        for character in String::from_utf8_lossy(&line).replace("\0P", "").chars() {
            match character {
                '\0' => shown.push('`'),
                _ if character.is_control() => shown.extend(character.escape_debug()),
                _ => shown.push(character),
            }
        }
        trace(&format!("{}:{}: {shown}", self.sources.describe(at), at.column));
    }
}
