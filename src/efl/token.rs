//! The words and marks of EFL.

use bumpalo::Bump;

use super::names::{Name, Names};
use crate::source::Origin;

macro_rules! keywords {
    ($($keyword:ident $word:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u32)]
        pub enum Keyword { $($keyword),* }

        impl Keyword {
            pub const ALL: &[(Keyword, &str)] = &[$((Keyword::$keyword, $word)),*];
        }
    };
}

keywords! {
    Array "array"  Automatic "automatic"  Break "break"  Call "call"  Case "case"
    Character "character"  Common "common"  Complex "complex"  Continue "continue"  Debug "debug"
    Default "default"  Define "define"  Dimension "dimension"  Do "do"  Double "double"
    DoublePrecision "doubleprecision"  Else "else"  End "end"  Equivalence "equivalence"
    Exit "exit"  External "external"  False "false"  Field "field"  For "for"
    Function "function"  Go "go"  Goto "goto"  If "if"  Implicit "implicit"  Include "include"
    Initial "initial"  Integer "integer"  Internal "internal"  Lengthof "lengthof"
    Logical "logical"  Long "long"  Next "next"  Option "option"  Precision "precision"
    Procedure "procedure"  Read "read"  Readbin "readbin"  Real "real"  Repeat "repeat"
    Return "return"  Select "select"  Short "short"  Sizeof "sizeof"  Static "static"
    Struct "struct"  Subroutine "subroutine"  True "true"  Until "until"  Value "value"
    While "while"  Write "write"  Writebin "writebin"
}

impl Keyword {
    pub fn word(self) -> &'static str {
        Keyword::ALL[self as usize].1
    }

    pub fn starts_heading(self) -> bool {
        matches!(self, Keyword::Procedure | Keyword::Function | Keyword::Subroutine)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Operator {
    Or,
    OrElse,
    And,
    AndThen,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// How tightly an operator binds. EFL and Fortran agree on the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Lowest,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Power,
    Primary,
}

impl Precedence {
    pub fn tighter(self) -> Precedence {
        use Precedence::*;
        [Or, And, Not, Comparison, Sum, Product, Power, Primary, Primary][self as usize]
    }
}

impl Operator {
    pub fn precedence(self) -> Precedence {
        match self {
            Operator::Or | Operator::OrElse => Precedence::Or,
            Operator::And | Operator::AndThen => Precedence::And,
            Operator::Add | Operator::Subtract => Precedence::Sum,
            Operator::Multiply | Operator::Divide => Precedence::Product,
            Operator::Power => Precedence::Power,
            _ => Precedence::Comparison,
        }
    }

    /// Whether the right operand is evaluated only if the left leaves the answer open.
    pub fn is_sequential(self) -> bool {
        matches!(self, Operator::AndThen | Operator::OrElse)
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Operator::Equal | Operator::NotEqual)
    }

    /// The comparison that holds when this one does not.
    pub fn opposite(self) -> Option<Operator> {
        use Operator::*;
        let pairs = [(Less, GreaterOrEqual), (Greater, LessOrEqual), (Equal, NotEqual)];
        pairs
            .into_iter()
            .flat_map(|(a, b)| [(a, b), (b, a)])
            .find_map(|(own, opposite)| (own == self).then_some(opposite))
    }

    pub fn symbol(self) -> &'static str {
        ["|", "||", "&", "&&", "<", "<=", ">", ">=", "==", "~=", "+", "-", "*", "/", "**"]
            [self as usize]
    }
}

/// All that it holds is 32 bits wide, which lets it travel in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(Name),
    Keyword(Keyword),
    /// `u32::MAX` stands for any larger number.
    Integer(u32),
    Real(Name),
    Imaginary(Name),
    Text(Name),
    /// A `%` line, without its mark.
    Escape(Name),
    /// An `option` statement, without its keyword.
    Options(Name),
    Operator(Operator),
    /// `=`, or an operator and `=`.
    Assign(Option<Operator>),
    Increment,
    Decrement,
    Not,
    Arrow,
    Dot,
    Dollar,
    LeftParen,
    RightParen,
    LeftBrace,
    RightBrace,
    Comma,
    Colon,
    Semicolon,
    Newline,
    /// Text that is no token, with the message to give.
    Invalid(Name),
    /// Ends every run of tokens.
    End,
}

impl Kind {
    /// Whether a line that ends with this goes on to the next.
    pub fn continues_line(self) -> bool {
        use Kind::*;
        matches!(self, Operator(_) | Assign(_) | Increment | Decrement | Not | Arrow | Dot | Dollar)
            || matches!(self, LeftParen | LeftBrace | Comma | Colon)
    }

    pub fn describe(self, names: &Names) -> String {
        let symbol = match self {
            Kind::Name(name) | Kind::Real(name) => return format!("`{}`", names.show(name)),
            Kind::Keyword(keyword) => return format!("the reserved word `{}`", keyword.word()),
            Kind::Integer(_) | Kind::Imaginary(_) => return "a number".into(),
            Kind::Text(_) => return "a string".into(),
            Kind::Escape(_) => return "an escape line".into(),
            Kind::Options(_) => return "the reserved word `option`".into(),
            Kind::Assign(Some(operator)) => return format!("`{}=`", operator.symbol()),
            Kind::Newline => return "the end of the line".into(),
            Kind::Invalid(_) | Kind::End => return "the end of the input".into(),
            Kind::Operator(operator) => operator.symbol(),
            Kind::Assign(None) => "=",
            Kind::Increment => "++",
            Kind::Decrement => "--",
            Kind::Not => "~",
            Kind::Arrow => "->",
            Kind::Dot => ".",
            Kind::Dollar => "$",
            Kind::LeftParen => "(",
            Kind::RightParen => ")",
            Kind::LeftBrace => "{",
            Kind::RightBrace => "}",
            Kind::Comma => ",",
            Kind::Colon => ":",
            Kind::Semicolon => ";",
        };
        format!("`{symbol}`")
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub origin: Origin,
}

/// A comment or a blank line. These travel beside the tokens, so the grammar never sees them.
#[derive(Clone, Copy, Debug)]
pub enum Remark<'a> {
    Line(&'a [u8]),
    /// A comment that follows code on its line.
    Trailing(&'a [u8]),
    Blank,
}

impl Remark<'_> {
    pub fn copy_to(self, arena: &Bump) -> Remark<'_> {
        match self {
            Remark::Line(text) => Remark::Line(arena.alloc_slice_copy(text)),
            Remark::Trailing(text) => Remark::Trailing(arena.alloc_slice_copy(text)),
            Remark::Blank => Remark::Blank,
        }
    }
}
