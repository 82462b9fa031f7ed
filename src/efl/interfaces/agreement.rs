//! Whether the calls of a procedure agree with it, and with each other.
//!
//! Fortran compilers compare the calls and definitions in one file, and modern ones refuse any difference. Old EFL
//! relies on some, so a call that differs is marked as irregular, for the lowering to shield.

use super::{Argument, Interface, Rank};
use crate::efl::Program;
use crate::efl::build::{linear_index, shape_of};
use crate::efl::names::Name;
use crate::efl::typed::{
    Call, Declarations, Expr, Procedure, Role, Storage, Term, Usage, Variable,
};
use crate::efl::types::{Structs, Type};
use crate::source::Sources;

/// The library's routines, which may be appended to the file. Their first and third arguments are integer arrays.
const LIBRARY: [&[u8]; 2] = [b"ef1asc", b"ef1cmc"];

/// How an actual argument stands to the formal.
enum Fit {
    Exact,
    /// Fortran objects, but it works as it always has.
    Loose,
    Converted,
    Wrong,
}

impl Program {
    pub(in crate::efl) fn define(&mut self, procedure: &Procedure<'_>, sources: &Sources) {
        let (name, origin, declarations) =
            (procedure.name, procedure.origin, &procedure.declarations);
        let result = match procedure.role {
            Role::Outside => return,
            Role::BlockData if name == Name::NONE => return,
            Role::Function(result) => Some(declarations[result].ty),
            _ => None,
        };
        self.interfaces.await_callees(procedure);
        let arguments = self
            .interfaces
            .add_arguments(procedure.formals.iter().map(|&id| formal(&declarations[id])));
        let own = Interface { result, arguments, is_definition: true, origin };
        match self.interfaces.insert(name, own) {
            Some(earlier) if earlier.is_definition => {
                let what = match name {
                    Name::NONE => "the main procedure".into(),
                    _ => format!("`{}`", self.names.show(name)),
                };
                let place = sources.describe(earlier.origin);
                sources.error(origin, format!("{what} is already defined at {place}"));
            }
            Some(call) => self.check_written_call(&call, procedure, sources),
            None if self.interfaces.intrinsics.get(name) => {
                let (name, advice) = (self.names.show(name), "declare it `external` there");
                sources.error(
                    origin,
                    format!("far above, `{name}` meant Fortran's function; {advice}"),
                );
            }
            None => {}
        }
    }

    /// Compares a definition with a call so far above it that it has been written already.
    fn check_written_call(&mut self, call: &Interface, callee: &Procedure<'_>, sources: &Sources) {
        let needs_fitting =
            self.interfaces.arguments_of(call).iter().zip(callee.formals).any(|(actual, &id)| {
                matches!(actual.rank, Rank::Text | Rank::Number)
                    && actual.ty != callee.declarations[id].ty
            });
        if !self.agrees(callee.name, call, sources) || needs_fitting {
            let place = sources.describe(call.origin);
            let message = format!(
                "the call at {place} is too far above to be fitted to this; move this before it"
            );
            sources.warning(callee.origin, message);
        }
    }

    pub(in crate::efl) fn check_calls(&mut self, procedure: &mut Procedure<'_>, sources: &Sources) {
        for variable in
            procedure.declarations.variables.iter_mut().filter(|one| one.usage == Usage::Procedure)
        {
            let defined = self
                .interfaces
                .definition(variable.name)
                .filter(|_| variable.storage == Storage::Local);
            if defined.map_or(!variable.stated.is_empty(), |defined| defined.result.is_some()) {
                variable.usage = Usage::Function;
                variable.ty = defined.and_then(|defined| defined.result).unwrap_or(variable.ty);
            }
        }
        for call in procedure.calls {
            let callee = &procedure.declarations[call.callee];
            if callee.storage == Storage::Local && callee.usage != Usage::Intrinsic {
                self.check_call(call, &procedure.declarations, sources);
            }
        }
    }

    fn check_call(&mut self, call: &Call<'_>, declarations: &Declarations, sources: &Sources) {
        let callee = &declarations[call.callee];
        let arguments = call.arguments.iter().map(|one| actual(one, declarations, &self.structs));
        let own = Interface {
            result: Some(callee.ty).filter(|_| callee.usage == Usage::Function),
            arguments: self.interfaces.add_arguments(arguments),
            is_definition: false,
            origin: call.origin,
        };
        if LIBRARY.contains(&self.names.text(callee.name))
            && !self.interfaces.is_defined(callee.name)
        {
            let is_words = |one: &Argument| {
                one.ty == Type::Integer && matches!(one.rank, Rank::Array(_) | Rank::Element(_))
            };
            call.is_irregular
                .set(!self.interfaces.arguments_of(&own).iter().step_by(2).all(is_words));
        } else if self.interfaces.find(callee.name).is_some() {
            call.is_irregular.set(!self.agrees(callee.name, &own, sources));
        } else if self.areas.has(callee.name) {
            let name = self.names.show(callee.name);
            sources
                .error(call.origin, format!("`{name}` names both a common area and a procedure"));
        } else {
            self.interfaces.insert(callee.name, own);
            return;
        }
        self.interfaces.arguments.truncate(own.arguments.start as usize);
    }

    /// Whether Fortran will accept the call beside what is known of `name`. Only a definition can prove it wrong.
    fn agrees(&mut self, name: Name, call: &Interface, sources: &Sources) -> bool {
        let Some(known) = self.interfaces.find(name) else { return true };
        let describe = |ty| self.structs.describe(ty, &self.names);
        let complain = |fault: String| {
            format!("`{}` {fault} (see {})", self.names.show(name), sources.describe(known.origin))
        };
        if known.result != call.result {
            match known.result.map(describe) {
                _ if !known.is_definition => {}
                Some(ty) => sources.error(
                    call.origin,
                    complain(format!("is of type {ty}, and must be declared so here")),
                ),
                None => {
                    sources.error(call.origin, complain("is a subroutine, and has no value".into()))
                }
            }
            return false;
        }
        let warn =
            |fault| known.is_definition.then(|| sources.warning(call.origin, complain(fault)));
        if known.arguments.len() != call.arguments.len() {
            warn(format!(
                "is given {} arguments, but takes {}",
                call.arguments.len(),
                known.arguments.len()
            ));
            return false;
        }
        let mut is_exact = true;
        let mut structures = Vec::new();
        let [actuals, formals] = [call, known].map(|one| self.interfaces.arguments_of(one));
        for (number, (&actual, &formal)) in (1..).zip(actuals.iter().zip(formals)) {
            match fit(actual, formal, known.is_definition, &self.structs) {
                Fit::Exact => {
                    structures.extend(actual.ty.is_struct().then_some((actual.ty, formal.ty)))
                }
                Fit::Loose => is_exact = false,
                fit @ (Fit::Converted | Fit::Wrong) => {
                    let is_converted = matches!(fit, Fit::Converted);
                    let describe = |one: Argument| {
                        if matches!(one.rank, Rank::Procedure { .. }) {
                            "a procedure".into()
                        } else {
                            describe(one.ty)
                        }
                    };
                    let (actual, formal) = (describe(actual), describe(formal));
                    let outcome = if is_converted { "; the value is converted" } else { "" };
                    warn(format!(
                        "is given {actual} as argument {number}, but takes {formal}{outcome}"
                    ));
                    is_exact &= is_converted;
                }
            }
        }
        is_exact
            && structures
                .into_iter()
                .all(|(actual, formal)| self.interfaces.unify(actual, formal, &self.structs))
    }
}

fn fit(actual: Argument, formal: Argument, is_definition: bool, structs: &Structs) -> Fit {
    use Rank::{Array, Element, Number, Procedure, Scalar, Text};
    let exact_if = |is_exact| if is_exact { Fit::Exact } else { Fit::Loose };
    let is_same = match (actual.ty, formal.ty) {
        (Type::Character(given), Type::Character(taken)) => {
            given == taken || !is_definition || given > taken && formal.rank == Scalar
        }
        _ => structs.nameless(actual.ty) == structs.nameless(formal.ty),
    };
    match (actual.rank, formal.rank) {
        (Procedure { is_function }, Procedure { .. }) => {
            exact_if(actual.rank == formal.rank && (is_same || !is_function))
        }
        (Procedure { .. }, _) | (_, Procedure { .. }) => Fit::Wrong,
        (Text, _) if is_definition && !formal.ty.is_struct() => Fit::Exact,
        (Number, Scalar) if is_definition && !is_same && formal.ty.is_arithmetic() => {
            Fit::Converted
        }
        _ if !is_same
            && actual.ty.is_struct()
            && formal.ty.is_struct()
            && structs.stride(actual.ty) == structs.stride(formal.ty) =>
        {
            Fit::Loose
        }
        _ if !is_same => Fit::Wrong,
        (Element(Some(given)) | Array(Some(given)), Array(Some(taken))) => exact_if(given >= taken),
        (Element(_) | Array(_), Array(_)) => Fit::Exact,
        (Scalar | Text | Number | Element(_), Scalar | Text | Number | Element(_)) => Fit::Exact,
        _ => Fit::Loose,
    }
}

fn formal(variable: &Variable) -> Argument {
    let rank = match variable.usage {
        Usage::Procedure => Rank::Procedure { is_function: !variable.stated.is_empty() },
        Usage::Function | Usage::Intrinsic => Rank::Procedure { is_function: true },
        _ if variable.shape.is_empty() => Rank::Scalar,
        _ => Rank::Array(variable.shape.count()),
    };
    Argument { ty: variable.ty, rank }
}

fn actual(argument: Expr<'_>, declarations: &Declarations, structs: &Structs) -> Argument {
    let rank = match (argument.term, shape_of(argument, declarations, structs)) {
        (Term::Variable(id), None) if declarations[id].is_procedure() => {
            let is_function = declarations[id].usage != Usage::Procedure;
            return Argument { ty: declarations[id].ty, rank: Rank::Procedure { is_function } };
        }
        (_, Some(shape)) => Rank::Array(shape.count()),
        (Term::Constant(_), _) if argument.ty.is_character() => Rank::Text,
        (Term::Element(array, subscripts), _) => Rank::Element(
            shape_of(array, declarations, structs)
                .and_then(|shape| Some(shape.count()? - linear_index(shape, subscripts)?)),
        ),
        (Term::Overlay(_), _) => Rank::Element(None),
        _ if argument.ty.is_arithmetic() && argument.root().is_none() => Rank::Number,
        _ => Rank::Scalar,
    };
    Argument { ty: argument.ty, rank }
}
