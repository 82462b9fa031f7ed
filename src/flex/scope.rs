//! What every name means at the place the compiler has reached.

use super::modes::{ModeId, Modes};
use super::names::{ByName, Name, Names};
use super::operators::Operators;
use super::variables::Variables;

pub struct Scope {
    pub names: Names,
    pub modes: Modes,
    pub operators: Operators,
    pub variables: Variables,
    /// Names that an error has already involved. More messages about them would only cascade.
    pub doubtful: ByName<bool>,
}

impl Scope {
    pub fn new() -> Self {
        let mut names = Names::new();
        Scope {
            modes: Modes::new(&mut names),
            names,
            operators: Operators::default(),
            variables: Variables::default(),
            doubtful: ByName::default(),
        }
    }

    pub fn show(&self, name: Name) -> String {
        self.names.show(name)
    }

    pub fn show_mode(&self, mode: ModeId) -> String {
        self.modes.get(mode).name.show(&self.names)
    }

    pub fn end_procedure(&mut self) {
        self.modes.end_procedure();
        self.operators.end_procedure();
        self.variables.end_procedure();
    }
}
