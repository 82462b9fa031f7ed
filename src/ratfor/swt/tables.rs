//! `string` and `stringtable`, which declare arrays of integers and fill them.

use crate::flow::{Section, Statement};
use crate::ratfor::Parser;
use crate::source::Origin;

impl Parser<'_, '_> {
    pub(super) fn read_swt_string_declaration(&mut self, at: Origin) -> Option<()> {
        let word = self.read_word("the name of the string")?;
        let name = self.variable_name(&word);
        self.skip_joints();
        let is_quoted = matches!(self.next_byte(), Some(b'"' | b'\''));
        let literal = self.read_literal(is_quoted)?;
        if !is_quoted || literal.format.is_some() {
            self.sources.error(at, "write `string NAME \"text\"`, with no format after the text");
            return None;
        }
        let values = self.unpacked(&literal);
        self.hoist_comments(Section::Declarations);
        self.declare_array(&name, &values, at);
        self.hoist_trailing_comment(Section::Declarations);
        Some(())
    }

    pub(super) fn read_string_table(&mut self, at: Origin) -> Option<()> {
        let index = self.read_word("the name of the table's index")?;
        if !self.read_separator(b',') {
            self.sources.error(at, "write `stringtable INDEX, BODY, ITEM / ITEM ...`");
            return None;
        }
        let body = self.read_word("the name of the table's body")?;
        let (index, body) = (self.variable_name(&index), self.variable_name(&body));
        self.read_separator(b',');
        self.skip_line_ends();
        self.read_separator(b'/');
        let (mut starts, mut values) = (vec![0], Vec::new());
        while starts.len() == 1 || self.read_separator(b'/') {
            starts.push(values.len() as i64 + 1);
            self.read_item(&mut values)?;
        }
        starts[0] = starts.len() as i64 - 1;
        if values.is_empty() {
            self.sources.error(at, "this table holds nothing");
        }
        self.hoist_comments(Section::Declarations);
        self.declare_array(&index, &starts, at);
        self.declare_array(&body, &values, at);
        Some(())
    }

    fn read_item(&mut self, values: &mut Vec<i64>) -> Option<()> {
        loop {
            self.skip_joints();
            if self.next_byte() == Some(b'/') {
                return Some(());
            }
            self.read_element(values)?;
            if !self.read_separator(b',') {
                return Some(());
            }
        }
    }

    fn read_element(&mut self, values: &mut Vec<i64>) -> Option<()> {
        let at = self.reader.origin();
        let mut sign = 1;
        while self.read_separator(b'-') {
            sign = -sign;
        }
        let is_quoted = matches!(self.next_byte(), Some(b'"' | b'\''));
        let literal = if is_quoted { Some(self.read_literal(true)?) } else { None };
        let new = match literal {
            Some(literal) if literal.format == Some(b'c') => Some(vec![self.character(&literal)]),
            Some(literal) if literal.format.is_none() && sign == 1 => Some(self.unpacked(&literal)),
            Some(_) => None,
            None => self.read_integer().map(|value| vec![value]),
        };
        if new.is_none() {
            let fault = "an integer, a `c` string or a string without a format must come here";
            self.sources.error(at, fault);
        }
        values.extend(new?.iter().map(|value| sign * value));
        Some(())
    }

    pub(super) fn declare_array(&mut self, name: &str, values: &[i64], at: Origin) {
        let element_type = self.options.string_type.as_deref().unwrap_or("integer");
        let declaration = format!("{element_type} {name}({})", values.len());
        let text = self.unit.add_text(&declaration);
        self.unit.declare(Section::Declarations, Statement::Other(text), at);
        self.swt.unit.types.note_declaration(declaration.as_bytes());
        let values: Vec<String> = values.iter().map(i64::to_string).collect();
        self.fill_array(name, &values, true, at);
    }
}
