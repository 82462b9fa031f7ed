//! FLEX's terminal symbols.

use super::modes::Type;
use super::names::Name;
use super::text::{Buffer, Span};
use crate::source::Origin;

/// A reserved word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Program,
    Function,
    Subroutine,
    Entry,
    EndProc,
    Mode,
    Priority,
    Operator,
    Comment,
    If,
    Then,
    Else,
    ElseIf,
    EndIf,
    Case,
    In,
    Or,
    Out,
    OutCase,
    EndCase,
    While,
    Do,
    To,
    DownTo,
    By,
    End,
    Goto,
    Go,
    Call,
    Stop,
    Return,
    Transfer(Transfer),
    True,
    False,
}

/// One of the four I/O statements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    Read,
    Write,
    Input,
    Output,
}

/// Of two synonyms, messages use the first.
pub const WORDS: [(&str, Word); 39] = [
    ("PROGRAM", Word::Program),
    ("FUNCTION", Word::Function),
    ("SUBROUTINE", Word::Subroutine),
    ("ENTRY", Word::Entry),
    ("ENDPROC", Word::EndProc),
    ("MODE", Word::Mode),
    ("PRIORITY", Word::Priority),
    ("OPERATOR", Word::Operator),
    ("COMMENT", Word::Comment),
    ("IF", Word::If),
    ("THEN", Word::Then),
    ("ELSE", Word::Else),
    ("ELSEIF", Word::ElseIf),
    ("ENDIF", Word::EndIf),
    ("FI", Word::EndIf),
    ("CASE", Word::Case),
    ("IN", Word::In),
    ("OR", Word::Or),
    ("OUT", Word::Out),
    ("OUTCASE", Word::OutCase),
    ("ENDCASE", Word::EndCase),
    ("ESAC", Word::EndCase),
    ("WHILE", Word::While),
    ("DO", Word::Do),
    ("TO", Word::To),
    ("DOWNTO", Word::DownTo),
    ("BY", Word::By),
    ("END", Word::End),
    ("GOTO", Word::Goto),
    ("GO", Word::Go),
    ("CALL", Word::Call),
    ("STOP", Word::Stop),
    ("RETURN", Word::Return),
    ("READ", Word::Transfer(Transfer::Read)),
    ("WRITE", Word::Transfer(Transfer::Write)),
    ("INPUT", Word::Transfer(Transfer::Input)),
    ("OUTPUT", Word::Transfer(Transfer::Output)),
    ("TRUE", Word::True),
    ("FALSE", Word::False),
];

impl Word {
    pub fn spelling(self) -> &'static str {
        WORDS.iter().find(|(_, word)| *word == self).map_or("", |(spelling, _)| spelling)
    }

    /// Whether this word ends the statement before it, as a semicolon would.
    pub fn ends_series(self) -> bool {
        use Word::*;
        matches!(self, EndProc | Else | ElseIf | EndIf | Or | Out | OutCase | EndCase | End)
    }
}

impl Transfer {
    pub fn is_formatted(self) -> bool {
        matches!(self, Transfer::Read | Transfer::Write)
    }

    pub fn is_inward(self) -> bool {
        matches!(self, Transfer::Read | Transfer::Input)
    }
}

/// The spans are of the [`Batch`]'s text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(Name),
    Word(Word),
    /// An operator made of special characters.
    Symbol(Name),
    /// A number without its sign or its suffix, or a literal's characters.
    Constant(Type, Span),
    Open,
    Close,
    Comma,
    Colon,
    Semicolon,
    /// Text that is no token, with the message that says why.
    Fault(Span),
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RemarkKind {
    Comment(Span),
    /// A comment after code on the same line.
    Trailing(Span),
    Blank,
}

/// A comment or a blank line.
#[derive(Clone, Copy, Debug)]
pub struct Remark {
    pub kind: RemarkKind,
    pub origin: Origin,
    /// The index of the token that comes next.
    pub before: usize,
}

/// The source up to the next semicolon, which is always the last token and no other.
#[derive(Default)]
pub struct Batch {
    pub tokens: Vec<Token>,
    pub remarks: Vec<Remark>,
    pub text: Buffer,
    /// Whether it comes from a file of `macros/`.
    pub is_library: bool,
}
