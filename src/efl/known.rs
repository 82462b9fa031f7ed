//! The functions that need no declaration: the manual's, and the rest of Fortran 77's.

use super::types::Type;

/// What the arguments may be. Each is first widened, if need be, to one common type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Number,
    /// Not complex.
    Ordered,
    /// Not integer.
    Floating,
    /// Neither complex nor integer.
    Real,
    Complex,
    Character,
    Exactly(Type),
}

/// How the type of the value follows from the arguments' type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yield {
    Same,
    /// The same, but real in place of complex.
    Part,
    /// Fortran's function has this type.
    Fixed(Type),
    /// Fortran's function has the arguments' type, and its value is converted.
    Converted(Type),
}

#[derive(Clone, Copy, Debug)]
pub struct Known {
    /// Fortran's generic name. It is empty if the function is only a conversion.
    pub generic: &'static str,
    pub domain: Domain,
    pub yields: Yield,
    pub arity: Arity,
}

/// How many arguments a function takes, at least and at most.
type Arity = (usize, usize);

pub fn find(name: &[u8]) -> Option<Known> {
    use Domain::Exactly;
    use Type::{Complex, Integer, LongComplex, LongReal, Real};
    let name = str::from_utf8(name).ok()?;
    let converted = |generic, from, to| Known {
        domain: from,
        yields: Yield::Converted(to),
        ..find_generic(generic).unwrap_or(CONVERSION)
    };
    let specific = |generic, ty| Some(Known { domain: Exactly(ty), ..find_generic(generic)? });
    match name {
        "int" | "ifix" | "idint" => Some(converted("", Domain::Number, Integer)),
        "float" | "sngl" => Some(converted("", Domain::Number, Real)),
        "dble" | "dfloat" | "dreal" => Some(converted("", Domain::Number, LongReal)),
        "cmplx" => Some(Known { arity: (1, 2), ..converted("", Domain::Number, Complex) }),
        "dcmplx" => Some(Known { arity: (1, 2), ..converted("", Domain::Number, LongComplex) }),
        "amin0" | "amax0" => Some(converted(&name[1..4], Exactly(Integer), Real)),
        "min1" | "max1" => Some(converted(&name[..3], Exactly(Real), Integer)),
        "min0" | "max0" => specific(&name[..3], Integer),
        "amin1" | "amax1" => specific(&name[1..4], Real),
        "dmin1" | "dmax1" => specific(&name[1..4], LongReal),
        "iabs" | "isign" | "idim" => specific(&name[1..], Integer),
        "alog" | "alog10" | "amod" => specific(&name[1..], Real),
        "dabs" | "dsign" | "ddim" | "dmod" | "dsqrt" | "dexp" | "dlog" | "dlog10" | "dsin"
        | "dcos" | "dtan" | "dasin" | "dacos" | "datan" | "datan2" | "dsinh" | "dcosh"
        | "dtanh" => specific(&name[1..], LongReal),
        "cabs" | "csqrt" | "cexp" | "clog" | "csin" | "ccos" => specific(&name[1..], Complex),
        "dint" => specific("aint", LongReal),
        "dnint" => specific("anint", LongReal),
        "idnint" => specific("nint", LongReal),
        "dimag" => specific("aimag", LongComplex),
        "dconjg" => specific("conjg", LongComplex),
        _ => find_generic(name),
    }
}

const CONVERSION: Known =
    Known { generic: "", domain: Domain::Number, yields: Yield::Same, arity: (1, 1) };

fn find_generic(name: &str) -> Option<Known> {
    const INTEGER: Yield = Yield::Fixed(Type::Integer);
    const FAMILIES: [(&[&str], Domain, Yield, Arity); 15] = [
        (&["min", "max"], Domain::Ordered, Yield::Same, (1, usize::MAX)),
        (&["abs"], Domain::Number, Yield::Part, (1, 1)),
        (&["sin", "cos", "exp", "log", "log10", "sqrt"], Domain::Floating, Yield::Same, (1, 1)),
        (
            &["atan", "tan", "asin", "acos", "sinh", "cosh", "tanh", "aint", "anint"],
            Domain::Real,
            Yield::Same,
            (1, 1),
        ),
        (&["atan2"], Domain::Real, Yield::Same, (2, 2)),
        (&["sign", "mod", "dim"], Domain::Ordered, Yield::Same, (2, 2)),
        (&["nint"], Domain::Real, INTEGER, (1, 1)),
        (&["dprod"], Domain::Exactly(Type::Real), Yield::Fixed(Type::LongReal), (2, 2)),
        (&["aimag"], Domain::Complex, Yield::Part, (1, 1)),
        (&["conjg"], Domain::Complex, Yield::Same, (1, 1)),
        (&["char"], Domain::Exactly(Type::Integer), Yield::Fixed(Type::Character(1)), (1, 1)),
        (&["ichar"], Domain::Exactly(Type::Character(1)), INTEGER, (1, 1)),
        (&["len"], Domain::Character, INTEGER, (1, 1)),
        (&["index"], Domain::Character, INTEGER, (2, 2)),
        (&["llt", "lle", "lgt", "lge"], Domain::Character, Yield::Fixed(Type::Logical), (2, 2)),
    ];
    FAMILIES.iter().find_map(|&(names, domain, yields, arity)| {
        Some(Known { generic: names.iter().find(|known| **known == name)?, domain, yields, arity })
    })
}

impl Known {
    /// The type to which arguments of these types are brought, if they are allowed.
    pub fn common_type(&self, mut types: impl Iterator<Item = Type>) -> Option<Type> {
        let first = types.next()?;
        let widest = types.try_fold(first, |all, next| match (all, next) {
            (Type::Character(_), Type::Character(_)) => Some(all),
            _ => (all.is_arithmetic() && next.is_arithmetic()).then(|| all.widest(next)),
        })?;
        let floating = || widest.widest(Type::Real);
        match self.domain {
            Domain::Exactly(ty) if widest == ty => Some(ty),
            Domain::Character => Some(widest).filter(|ty| ty.is_character()),
            _ if !widest.is_arithmetic() => None,
            Domain::Number => Some(widest),
            Domain::Floating => Some(floating()),
            Domain::Complex => Some(widest).filter(|ty| ty.is_complex()),
            Domain::Exactly(ty) => {
                Some(ty).filter(|ty| ty.is_arithmetic() && ty.widest(widest) == *ty)
            }
            _ if widest.is_complex() => None,
            Domain::Ordered => Some(widest),
            Domain::Real => Some(floating()),
        }
    }

    /// Whether it is the manual's. Any other name may as well be a procedure in another file.
    pub fn is_in_manual(&self) -> bool {
        [
            "min", "max", "abs", "sin", "cos", "exp", "log", "log10", "sqrt", "atan", "atan2",
            "sign", "mod",
        ]
        .contains(&self.generic)
    }

    /// Its value for real constants, where Fortran would refuse to compile a bad one.
    pub fn evaluate(&self, arguments: &[f64]) -> Option<f64> {
        Some(match (self.generic, arguments) {
            ("abs", [x]) => x.abs(),
            ("sin", [x]) => x.sin(),
            ("cos", [x]) => x.cos(),
            ("atan", [x]) => x.atan(),
            ("exp", [x]) => x.exp(),
            ("log", [x]) => x.ln(),
            ("log10", [x]) => x.log10(),
            ("sqrt", [x]) => x.sqrt(),
            ("asin", [x]) => x.asin(),
            ("acos", [x]) => x.acos(),
            ("sinh", [x]) => x.sinh(),
            ("cosh", [x]) => x.cosh(),
            ("atan2", [0.0, 0.0]) => f64::NAN,
            ("mod", [x, y]) => x % y,
            ("min", _) => arguments.iter().copied().fold(f64::INFINITY, f64::min),
            ("max", _) => arguments.iter().copied().fold(f64::NEG_INFINITY, f64::max),
            _ => return None,
        })
    }
}

/// The name under which Fortran lets a mathematical function be passed as an argument, if its value is of the type.
pub fn as_argument(name: &[u8], ty: Type) -> Option<Vec<u8>> {
    let generic = find(name)?.generic;
    let is_mathematical = matches!(find_generic(generic)?.domain, Domain::Floating | Domain::Real);
    let prefix = match ty {
        _ if name != generic.as_bytes() || generic.ends_with("int") => "",
        Type::LongReal => "d",
        _ if generic.starts_with("log") => "a",
        _ => "",
    };
    Some([prefix.as_bytes(), name].concat()).filter(|_| is_mathematical || generic == "abs")
}
