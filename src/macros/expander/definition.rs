//! What a name can stand for, and how definitions enter and leave the table.

use std::ops::Range;
use std::rc::Rc;

use super::Expander;
use super::arguments::PROGRAM_TEXT;
use super::builtins::Builtin;
use crate::macros::input::SharedText;
use crate::macros::syntax::Syntax;
use crate::macros::template::Template;
use crate::source::Origin;

#[derive(Clone)]
pub enum Definition {
    Builtin(Builtin),
    Macro(Rc<Macro>),
}

pub struct Macro {
    pub id: u32,
    pub name: Rc<[u8]>,
    pub defined_at: Origin,
    pub body: Body,
}

/// The rarer kinds are boxed, since a program may have very many plain ones.
pub enum Body {
    /// Takes no arguments, so a `(` after it is left alone.
    Plain(SharedText),
    Parameterised(Box<Parameterised>),
    Template(Box<TypedTemplate>),
}

pub struct Parameterised {
    pub text: Vec<u8>,
    pub holes: Vec<Hole>,
    /// How many parameters were named, if they were.
    pub formals: Option<usize>,
}

pub struct TypedTemplate {
    pub template: Template,
    pub temporary_type: Option<Vec<u8>>,
}

/// The place of a parameter in a body.
pub struct Hole {
    pub range: Range<usize>,
    pub filling: Filling,
}

#[derive(Clone, Copy)]
pub enum Filling {
    /// `$0`.
    Name,
    /// Counted from 0.
    Argument(usize),
    /// `$2...`: this argument and all after it.
    Tail(usize),
}

/// The `NAME` or `NAME(a, b)` of a definition.
pub struct Head<'a> {
    pub name: &'a [u8],
    pub formals: Option<Vec<&'a [u8]>>,
}

impl<'a> Head<'a> {
    pub fn parse(text: &'a [u8], syntax: Syntax) -> Result<Self, String> {
        let text = bare_name(text);
        let (name, rest) = text.split_at(syntax.dotted_name_length(text));
        let list = rest.trim_ascii().strip_prefix(b"(").and_then(|list| list.strip_suffix(b")"));
        if text.is_empty() {
            return Err("the macro's name is missing".into());
        } else if name.is_empty() || (list.is_none() && !rest.is_empty()) {
            return Err(format!(
                "`{}` cannot be the name of a macro",
                String::from_utf8_lossy(text)
            ));
        }
        let formals = list.map(|list| parse_formals(list, syntax)).transpose()?;
        Ok(Head { name, formals })
    }
}

/// An argument that gives a name, without what may surround it.
pub fn bare_name(text: &[u8]) -> &[u8] {
    let text = super::arguments::unquoted(text).trim_ascii();
    text.strip_prefix(PROGRAM_TEXT).unwrap_or(text)
}

fn parse_formals(list: &[u8], syntax: Syntax) -> Result<Vec<&[u8]>, String> {
    let mut formals = Vec::new();
    if list.trim_ascii().is_empty() {
        return Ok(formals);
    }
    for formal in list.split(|&byte| byte == b',').map(bare_name) {
        let shown = String::from_utf8_lossy(formal);
        if formal.is_empty() || syntax.name_length(formal) < formal.len() {
            return Err(format!("`{shown}` cannot be the name of a parameter"));
        } else if formals.contains(&formal) {
            return Err(format!("the parameter `{shown}` is named twice"));
        }
        formals.push(formal);
    }
    Ok(formals)
}

impl Body {
    pub fn parse(text: &[u8], formals: Option<&[&[u8]]>, syntax: Syntax) -> Self {
        let mut holes = Vec::new();
        let mut at = 0;
        while at < text.len() {
            let (length, filling) = read_token(text, at, formals.unwrap_or_default(), syntax);
            holes.extend(filling.map(|filling| Hole { range: at..at + length, filling }));
            at += length;
        }
        if holes.is_empty() && formals.is_none() {
            return Body::Plain(Rc::new(text.to_vec()));
        }
        let formals = formals.map(<[_]>::len);
        Body::Parameterised(Box::new(Parameterised { text: text.to_vec(), holes, formals }))
    }
}

/// The length of the token at `at`, and what fills it if it is a parameter.
fn read_token(
    text: &[u8],
    at: usize,
    formals: &[&[u8]],
    syntax: Syntax,
) -> (usize, Option<Filling>) {
    let rest = &text[at..];
    if let [b'$', digit @ b'0'..=b'9', after @ ..] = rest
        && syntax.has_dollar_forms()
    {
        return match usize::from(digit - b'0').checked_sub(1) {
            None => (2, Some(Filling::Name)),
            Some(index) if after.starts_with(b"...") => (5, Some(Filling::Tail(index))),
            Some(index) => (2, Some(Filling::Argument(index))),
        };
    }
    let is_word_byte =
        |byte: u8| syntax.is_name_byte(byte) && !(byte == b'$' && syntax.has_dollar_forms());
    let length = rest.iter().position(|&byte| !is_word_byte(byte)).unwrap_or(rest.len());
    if length == 0 || (syntax == Syntax::Swt && rest[0] == b'_') {
        // Georgia Tech Ratfor replaces parameters inside strings too.
        return (if syntax == Syntax::Swt { 1 } else { syntax.opaque_length(rest).max(1) }, None);
    }
    let word = &rest[..length];
    if text[..at].ends_with(b".")
        && rest[length..].starts_with(b".")
        && crate::macros::syntax::is_dot_word(word)
    {
        return (length, None);
    }
    let (mut buffer, mut formal_buffer) = (Vec::new(), Vec::new());
    let key = syntax.key(word, &mut buffer);
    (
        length,
        formals
            .iter()
            .position(|formal| syntax.key(formal, &mut formal_buffer) == key)
            .map(Filling::Argument),
    )
}

impl Expander<'_> {
    /// Defines a macro as `-D` does. The name may have parameters.
    pub fn define(&mut self, name: &[u8], text: &[u8]) {
        self.define_macro(name, text, Origin::default());
    }

    pub fn undefine(&mut self, name: &[u8]) {
        self.table.remove(self.syntax.key(name, &mut self.key_buffer));
        self.doubt_end_of_string();
    }

    pub(super) fn define_macro(&mut self, head: &[u8], text: &[u8], at: Origin) {
        match Head::parse(head, self.syntax) {
            Ok(head) => {
                self.install(head.name, Body::parse(text, head.formals.as_deref(), self.syntax), at)
            }
            Err(message) => self.sources.error(at, message),
        }
    }

    pub(super) fn install(&mut self, name: &[u8], body: Body, defined_at: Origin) {
        let definition = Macro { id: self.fresh_id(), name: name.into(), defined_at, body };
        self.sieve.add(name);
        self.enter(name, Definition::Macro(Rc::new(definition)));
        self.doubt_end_of_string();
    }

    pub(super) fn enter(&mut self, name: &[u8], definition: Definition) {
        let key = self.syntax.key(name, &mut self.key_buffer);
        self.filter.add(key);
        if key.contains(&b'.') {
            self.longest_dotted_name = self.longest_dotted_name.max(key.len());
            self.filter.add(&key[..1]);
        }
        match self.scopes.last_mut() {
            Some(scope) => {
                scope.push(key.into());
                self.table.push(key, definition);
            }
            None => self.table.define(key, definition),
        }
    }

    pub(super) fn find(&mut self, name: &[u8]) -> Option<Definition> {
        let found = self.table.get(self.syntax.key(name, &mut self.key_buffer)).cloned();
        found.or_else(|| {
            Builtin::keyword_in_any_case(name)
                .filter(|_| self.syntax == Syntax::Ratfor)
                .map(Definition::Builtin)
        })
    }
}
