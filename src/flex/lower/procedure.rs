//! PROGRAM, FUNCTION, SUBROUTINE, ENTRY and ENDPROC.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::comments::Output;
use super::control::LabelUse;
use super::join::Part;
use super::placement::Progress;
use super::resolve::External;
use super::{Compiler, Done};
use crate::flex::modes::{ModeId, Type};
use crate::flex::names::Name;
use crate::flex::survey::Signature;
use crate::flex::syntax::{At, Heading};
use crate::flex::variables::VariableId;
use crate::flow::{Statement, Text};
use crate::fortran::Form;
use crate::source::Origin;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Kind {
    /// Between procedures.
    #[default]
    Closed,
    Program,
    Function,
    Subroutine,
    /// Its heading is wrong or missing.
    Unknown,
}

/// A heading, or an ENTRY.
pub struct Entrance {
    pub name: At<Name>,
    pub parameters: Vec<At<Name>>,
    /// Its nodes in the unit.
    pub nodes: Range<usize>,
    /// Whether control can flow into it from above.
    pub is_reached: bool,
}

/// What the compiler knows of the procedure that it is in.
#[derive(Default)]
pub struct Procedure {
    kind: Kind,
    /// Counted from 1.
    pub number: u32,
    pub origin: Origin,
    fortran_name: Option<Name>,
    pub result: Option<VariableId>,
    entrances: Vec<Entrance>,
    /// With their Fortran names.
    pub parameters: HashMap<Name, Name>,
    pub labels: HashMap<Name, LabelUse>,
    /// How many of them have been defined so far.
    pub label_count: usize,
    pub temporaries: Vec<VariableId>,
    pub externals: Vec<External>,
    pub declared_by_templates: HashSet<Name>,
    pub template_declarations: HashSet<Vec<u8>>,
    /// Set once a template has used a name that may rely on Fortran's implicit types.
    pub has_implicit_names: bool,
    /// Comments that wait to see whether a declaration or code comes next.
    pub remarks: Vec<(Statement, Origin)>,
    has_sections: bool,
    pub progress: Progress,
}

impl Procedure {
    pub fn is_open(&self) -> bool {
        self.kind != Kind::Closed
    }

    pub fn is_main(&self) -> bool {
        self.kind == Kind::Program
    }
}

impl Compiler<'_> {
    fn open_procedure(&mut self, kind: Kind) {
        self.procedure.kind = kind;
        self.procedure.number += 1;
        self.procedure.origin = self.origin;
        // Something should set each procedure off from the one before.
        if self.procedure.number > 1 && self.unit.nodes().is_empty() {
            self.unit.push(Statement::Blank, self.origin);
        }
    }

    /// Marks the place of the declarations, once the heading has had its comment.
    #[inline]
    pub(super) fn end_heading(&mut self) {
        if self.procedure.is_open() && !self.procedure.has_sections {
            self.procedure.has_sections = true;
            self.unit.push(Statement::Sections, self.procedure.origin);
            let end = self.unit.nodes().len();
            self.procedure.entrances.iter_mut().for_each(|heading| heading.nodes.end = end);
        }
    }

    pub(super) fn begin_broken_procedure(&mut self) {
        if self.procedure.is_open() {
            self.close_procedure();
        }
        self.open_procedure(Kind::Unknown);
    }

    pub(super) fn begin_program(&mut self) {
        self.open_procedure(Kind::Program);
        if let Some(earlier) = self.defined.insert(None, self.origin) {
            let message = "there is already a main program".into();
            self.fail_beside(self.origin, message, "it starts at", earlier);
        }
        let name = self.spellings.claim(b"main".to_vec(), &mut self.scope.names);
        self.procedure.fortran_name = Some(name);
        let text = self.join(("program ", name));
        self.push(Statement::Open(text));
    }

    pub(super) fn begin_procedure(&mut self, heading: Heading) -> Done {
        let At { it: name, origin } = heading.name;
        self.open_procedure(if heading.result.is_some() {
            Kind::Function
        } else {
            Kind::Subroutine
        });
        let fortran_name = self.define_entrance(&heading);
        self.procedure.fortran_name = Some(fortran_name);
        let mut opening = ("", "subroutine ");
        if let Some(written) = heading.result {
            let mode = self.find_mode(written).inspect_err(|_| self.scope.doubtful[name] = true)?;
            let result = self.add_variable(Some(name), fortran_name, mode, Vec::new(), origin);
            self.procedure.result = Some(result);
            self.check_function_result(mode, written.origin)?;
            let kind = self.scope.modes.fundamental(mode).spelling(self.form);
            opening = (kind, " function ");
        }
        self.write_entrance(heading, (opening, fortran_name), Statement::Open)
    }

    pub(super) fn add_entry(&mut self, heading: Heading) -> Done {
        if !matches!(self.procedure.kind, Kind::Subroutine | Kind::Unknown) {
            return Err(self.fail(self.origin, "only a subroutine may have an ENTRY"));
        }
        if !self.frames.is_empty() {
            return Err(self.fail(self.origin, "ENTRY may not stand inside a loop or a selection"));
        }
        self.check_unused(heading.name)?;
        let opening = ("entry ", self.define_entrance(&heading));
        self.write_entrance(heading, opening, Statement::Other)
    }

    /// Makes a procedure's name known, and returns its Fortran name.
    fn define_entrance(&mut self, heading: &Heading) -> Name {
        let At { it: name, origin } = heading.name;
        if let Some(earlier) = self.defined.insert(Some(name), origin) {
            let message = format!("`{}` is defined twice", self.scope.show(name));
            self.fail_beside(origin, message, "the first definition is at", earlier);
        }
        self.callees[name].entry_of = self.procedure.number;
        self.callees[name].is_called = true;
        let fortran_name = self.routine_name(name);
        let text = self.join(fortran_name);
        self.unit.global_names.push(text);
        fortran_name
    }

    fn write_entrance(
        &mut self,
        Heading { name, parameters, .. }: Heading,
        opening: impl Part,
        statement: fn(Text) -> Statement,
    ) -> Done {
        let is_first = self.procedure.entrances.is_empty();
        self.procedure.parameters.reserve(parameters.len());
        let mut fortran_names = Vec::with_capacity(parameters.len());
        for (index, &parameter) in parameters.iter().enumerate() {
            let is_known = self.procedure.parameters.contains_key(&parameter.it);
            if is_known && parameters[..index].iter().any(|earlier| earlier.it == parameter.it) {
                let message = format!("`{}` is in the list twice", self.scope.show(parameter.it));
                return Err(self.fail(parameter.origin, message));
            }
            fortran_names.push(self.add_parameter(parameter)?);
        }
        let list = self.join_list(fortran_names);
        let text = self.join((opening, ("(", list, ")")));
        let start = self.unit.nodes().len();
        self.push(statement(text));
        let has_left = std::mem::take(&mut self.procedure.progress.has_left);
        let is_reached = !is_first && !has_left;
        let nodes = start..start + 1;
        self.procedure.entrances.push(Entrance { name, parameters, nodes, is_reached });
        Ok(())
    }

    /// Returns the parameter's Fortran name.
    fn add_parameter(&mut self, parameter: At<Name>) -> Done<Name> {
        let At { it: name, origin } = parameter;
        if let Some(&known) = self.procedure.parameters.get(&name) {
            return Ok(known);
        }
        if let Some(earlier) = self.scope.variables.find(name).filter(|&id| self.is_own(id)) {
            let message =
                format!("`{}` is declared before it is a parameter", self.scope.show(name));
            let earlier = self.scope.variables[earlier].origin;
            return Err(self.fail_beside(origin, message, "the declaration is at", earlier));
        }
        self.check_unused(parameter)?;
        let fortran_name = self.variable_name(name, true);
        self.procedure.parameters.insert(name, fortran_name);
        Ok(fortran_name)
    }

    pub(super) fn check_function_result(&self, mode: ModeId, at: Origin) -> Done {
        if self.scope.modes.rank(mode) > 0 {
            let advice = "define an operator whose template passes &0 to a subroutine";
            return Err(self.fail(at, format!("a function cannot return an array: {advice}")));
        }
        self.check_storable(mode, 0, at)
    }

    /// RETURN.
    pub(super) fn leave_procedure(&mut self) {
        self.return_handle();
        self.push_action(if self.procedure.is_main() { "stop" } else { "return" });
    }

    pub(super) fn end_procedure(&mut self) {
        self.check_all_closed();
        self.check_labels();
        if !self.procedure.progress.has_left {
            self.return_handle();
        }
        for entrance in std::mem::take(&mut self.procedure.entrances).iter().rev() {
            self.check_entrance(entrance);
            self.note_signature(entrance);
            self.receive_handles(entrance);
        }
        self.complete_declarations();
        let word = match self.procedure.kind {
            Kind::Function => "end function ",
            Kind::Subroutine => "end subroutine ",
            _ => "end program ",
        };
        let text = match self.procedure.fortran_name.filter(|_| self.form == Form::F90) {
            Some(name) => self.join((word, name)),
            None => self.unit.add_text("end"),
        };
        self.push(Statement::Close(text));
        self.close_procedure();
    }

    pub(super) fn end_unclosed_procedure(&mut self) {
        if self.procedure.kind != Kind::Unknown {
            self.check_all_closed();
            self.fail(self.procedure.origin, "this procedure has no ENDPROC");
        }
        self.close_procedure();
    }

    fn close_procedure(&mut self) {
        self.clear_stack();
        self.send_unit();
        self.frames.clear();
        self.scope.end_procedure();
        self.procedure = Procedure { number: self.procedure.number, ..Procedure::default() };
    }

    fn send_unit(&mut self) {
        if self.sources.has_errors() {
            self.unit.clear();
        } else {
            (self.emit)(&mut self.unit);
        }
        self.last_output = Output::Nothing;
    }

    pub(super) fn finish(&mut self) {
        if self.procedure.is_open() {
            self.end_unclosed_procedure();
        } else if self.procedure.remarks.iter().any(|(remark, _)| *remark != Statement::Blank) {
            self.place_remarks(Output::Code);
            self.send_unit();
        }
    }

    fn note_signature(&mut self, entrance: &Entrance) {
        let variables = &self.scope.variables;
        let is_changed =
            |name: &At<Name>| variables.find(name.it).is_some_and(|id| variables[id].changes > 0);
        let result = self.procedure.result.map(|id| self.scope.modes.get(variables[id].mode).name);
        let signature = Signature::new(entrance.parameters.iter().map(is_changed), result, true);
        self.survey.note_procedure(entrance.name.it, signature);
    }

    /// A procedure that differs from its declaration would misread its arguments.
    fn check_entrance(&mut self, Entrance { name, parameters, .. }: &Entrance) {
        let type_of = |id| self.scope.modes.fundamental(self.scope.variables[id].mode);
        let types: Vec<_> =
            parameters.iter().map(|it| self.scope.variables.find(it.it).map(type_of)).collect();
        for (parameter, _) in parameters.iter().zip(&types).filter(|(_, kind)| kind.is_none()) {
            if !self.scope.doubtful[parameter.it] {
                let shown = self.scope.show(parameter.it);
                self.sources.warning(
                    parameter.origin,
                    format!("the parameter `{shown}` is never declared"),
                );
            }
            self.procedure.has_implicit_names = true;
        }
        let Some(declared) = self.scope.operators.procedure(name.it) else { return };
        let fundamental = |&mode: &ModeId| self.scope.modes.fundamental(mode);
        let differs = |(kind, allowed): (&Option<Type>, &Vec<ModeId>)| {
            kind.is_some_and(|kind| !allowed.iter().map(fundamental).any(|other| other == kind))
        };
        let (at, what) =
            if declared.result.as_ref().map(fundamental) != self.procedure.result.map(type_of) {
                (name.origin, "its result")
            } else if declared.operands.len() != parameters.len() {
                (name.origin, "its number of parameters")
            } else if let Some(index) = types.iter().zip(&*declared.operands).position(differs) {
                (parameters[index].origin, "the mode of this parameter")
            } else {
                return;
            };
        if !self.scope.doubtful[name.it] {
            let message =
                format!("`{}` differs from its declaration in {what}", self.scope.show(name.it));
            self.fail_beside(at, message, "it is declared at", declared.origin);
        }
    }
}
