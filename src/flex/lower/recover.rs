//! Finds the next clause after a mistake in the syntax, with the nesting still right.

use super::Compiler;
use super::control::Structure;
use crate::flex::names::Name;
use crate::flex::token::{Kind, Word};

impl Compiler<'_> {
    /// Skips the clause that starts at token `start`, and returns where the next one starts.
    pub(super) fn recover(&mut self, start: usize, culprit: Option<Name>) -> usize {
        use Word::*;
        let first = self.batch.tokens[start].kind;
        let end = self.find_clause_end(start);
        let defines = match first {
            Kind::Word(word) => matches!(word, Mode | Priority | Operator | Function | Subroutine),
            Kind::Name(name) => self.scope.modes.is_family(name) || self.scope.doubtful[name],
            _ => false,
        };
        for token in self.batch.tokens[start..end].iter().filter(|_| defines) {
            if let Kind::Name(name) | Kind::Symbol(name) = token.kind {
                self.scope.doubtful[name] |=
                    first == Kind::Word(Mode) || !self.scope.modes.is_family(name);
            }
        }
        if let Some(name) = culprit {
            self.scope.doubtful[name] = true;
        }
        match first {
            Kind::Word(Program | Function | Subroutine) => self.begin_broken_procedure(),
            Kind::Word(EndProc) if self.procedure.is_open() => self.end_procedure(),
            Kind::Word(If) => self.open_frame(Structure::If),
            Kind::Word(Case) => self.open_frame(Structure::Case),
            Kind::Word(While | Do) => self.open_frame(Structure::Loop),
            Kind::Word(End | EndIf | EndCase) => drop(self.frames.pop()),
            _ => {}
        }
        end
    }

    /// A keyword that stands first on its line most likely follows a forgotten semicolon.
    fn find_clause_end(&self, start: usize) -> usize {
        use Word::*;
        let tokens = &self.batch.tokens;
        let first = tokens[start].kind;
        let is_selection = matches!(first, Kind::Word(If | ElseIf | Case | OutCase));
        let is_definition = matches!(first, Kind::Word(Mode | Priority | Operator));
        let last = tokens.len() - 1;
        for at in start + 1..last {
            let Kind::Word(word) = tokens[at].kind else { continue };
            let starts_line = tokens[at].origin.line != tokens[at - 1].origin.line;
            match word {
                Then | In if is_selection => return at + 1,
                Or | Out if !starts_line && !self.is_in(Structure::Case) => {}
                _ if word.ends_series() && (starts_line || !is_definition) => return at,
                Do if tokens[at + 1].kind == Kind::Open => {}
                While if first == Kind::Word(Do) => {}
                If | Case | Do | While | Program | Function | Subroutine if starts_line => {
                    return at;
                }
                _ => {}
            }
        }
        last
    }
}
