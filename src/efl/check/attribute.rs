//! Gathers the attributes of a declaration, and defines the structures among them.

use foldhash::HashSet;

use super::scope::Meaning;
use super::{Checked, Checker, Reported};
use crate::efl::names::Name;
use crate::efl::syntax::{self, Action, Attribute, Bounds, Declaration, Declarator, Located};
use crate::efl::token::{Keyword, Remark};
use crate::efl::typed::{StatedType, VariableId};
use crate::efl::types::{Bound, Dimension, MAX_OBJECT_SIZE, Member, Shape, StructId, Type};
use crate::source::Origin;

#[derive(Clone, Copy, Default)]
pub(super) struct Attributes<'t> {
    pub stated: StatedType,
    pub bounds: Option<&'t [Bounds<'t>]>,
    pub area: Option<Name>,
    pub is_external: bool,
}

/// One thing inside a declaration, however deeply it is factored.
pub(super) enum Declared<'t> {
    /// The attributes are absent if they have a fault.
    Name(Option<Attributes<'t>>, &'t Declarator<'t>),
    Remark(Remark<'t>, Origin),
}

impl Checker<'_, '_> {
    pub(super) fn attributes<'t>(
        &mut self,
        list: &[Located<Attribute<'t>>],
        outer: &Attributes<'t>,
    ) -> Checked<Attributes<'t>> {
        let mut all = *outer;
        for &Located { it, origin } in list {
            let agrees = match it {
                Attribute::Array(bounds) => all.bounds.replace(bounds).is_none(),
                Attribute::Common(area) => all.area.replace(area).is_none_or(|old| old == area),
                Attribute::Word(Keyword::External) => {
                    all.is_external = true;
                    true
                }
                _ => all
                    .stated
                    .and(self.stated_type(it, origin)?)
                    .map(|both| all.stated = both)
                    .is_some(),
            };
            if !agrees {
                return Err(self.fail(origin, "this attribute contradicts an earlier one"));
            }
        }
        Ok(all)
    }

    /// The type in attributes that may hold nothing else.
    pub(super) fn type_alone(
        &self,
        attributes: &Attributes<'_>,
        at: Origin,
    ) -> Checked<StatedType> {
        match attributes {
            Attributes { stated, bounds: None, area: None, is_external: false } => Ok(*stated),
            _ => Err(self.fail(at, "only a type and a precision may be given here")),
        }
    }

    fn stated_type(&mut self, attribute: Attribute<'_>, origin: Origin) -> Checked<StatedType> {
        let precision = |is_long| Ok(StatedType { base: None, is_long: Some(is_long) });
        let base = match attribute {
            Attribute::Word(Keyword::Logical) => Type::Logical,
            Attribute::Word(Keyword::Integer) => Type::Integer,
            Attribute::Word(Keyword::Real) => Type::Real,
            Attribute::Word(Keyword::Complex) => Type::Complex,
            Attribute::Word(Keyword::Long) => return precision(true),
            Attribute::Word(Keyword::Short) => return precision(false),
            Attribute::Word(Keyword::DoublePrecision) => return Ok(StatedType::of(Type::LongReal)),
            Attribute::Word(word @ (Keyword::Value | Keyword::Automatic)) => {
                return Err(
                    self.fail(origin, format!("`{}` is reserved, but has no meaning", word.word()))
                );
            }
            Attribute::Character(None) => Type::Character(1),
            Attribute::Character(Some(length)) => {
                Type::Character(self.positive(length, "a length")?)
            }
            Attribute::Field(bounds) => self.field(bounds)?,
            Attribute::Named(name) => {
                Type::Struct(self.named_struct(Located { it: name, origin })?)
            }
            Attribute::Struct(name, members) => {
                Type::Struct(self.define_struct(name, members, origin)?)
            }
            Attribute::Word(_) | Attribute::Array(_) | Attribute::Common(_) => {
                return Ok(StatedType::default());
            }
        };
        Ok(StatedType { base: Some(base), is_long: None })
    }

    fn field(&mut self, bounds: &Bounds<'_>) -> Checked<Type> {
        match self.dimension(bounds, None)?.fixed() {
            Some((low, high)) if low < high || bounds.lower.is_none() => Ok(Type::Integer),
            _ => {
                Err(self
                    .fail(bounds.origin, "a field needs a lower bound and a greater upper bound"))
            }
        }
    }

    pub(super) fn named_struct(&self, name: Located<Name>) -> Checked<StructId> {
        match self.program.file.find_struct(name.it) {
            Some(id) => Ok(id),
            None if self.program.file.has_failed(name.it) => Err(Reported),
            None => Err(self.fail_name(name, "is not the name of a type")),
        }
    }

    /// Lists the names in a declaration, each with all the attributes that apply to it.
    pub(super) fn flatten<'t>(
        &mut self,
        declaration: &Declaration<'t>,
        outer: Option<Attributes<'t>>,
        visit: &mut impl FnMut(&mut Self, Declared<'t>),
    ) {
        match *declaration {
            Declaration::Variables(list, declarators) => {
                let attributes = outer.and_then(|outer| self.attributes(list, &outer).ok());
                declarators.iter().for_each(|one| visit(self, Declared::Name(attributes, one)));
            }
            Declaration::Factored(list, inner) => {
                let attributes = outer.and_then(|outer| self.attributes(list, &outer).ok());
                self.flatten_all(inner, attributes, visit);
            }
            _ => {}
        }
    }

    fn flatten_all<'t>(
        &mut self,
        statements: &[syntax::Statement<'t>],
        outer: Option<Attributes<'t>>,
        visit: &mut impl FnMut(&mut Self, Declared<'t>),
    ) {
        for statement in statements {
            match statement.it {
                Action::Declare(inner) => self.flatten(inner, outer, visit),
                Action::Remark(&remark) => visit(self, Declared::Remark(remark, statement.origin)),
                _ => {}
            }
        }
    }

    #[inline(never)]
    fn define_struct(
        &mut self,
        name: Name,
        body: &[syntax::Statement<'_>],
        origin: Origin,
    ) -> Checked<StructId> {
        let defined = self.members(body, origin).and_then(|members| {
            let id = self.program.structs.intern(name, members.into());
            if self.program.structs[id].depth > self.sources.limits.nesting {
                return Err(self.fail(origin, self.sources.limits.nesting_message()));
            }
            self.check_size(Type::Struct(id), &Shape::default(), origin).map(|()| id)
        });
        match (self.program.file.meaning_here(name), defined) {
            _ if name == Name::NONE => {}
            (Meaning::Struct(old), Ok(id)) if old == id => {}
            (Meaning::Nothing, _) => {
                self.program.file.bind(name, defined.map_or(Meaning::Failed, Meaning::Struct))
            }
            _ => {
                return Err(self
                    .fail_name(Located { it: name, origin }, "is already declared in this block"));
            }
        }
        defined
    }

    fn members(&mut self, body: &[syntax::Statement<'_>], origin: Origin) -> Checked<Vec<Member>> {
        let mut members = Vec::new();
        let mut names = HashSet::default();
        self.flatten_all(body, Some(Attributes::default()), &mut |this, declared| match declared {
            Declared::Name(_, one) if !names.insert(one.name.it) => {
                members
                    .push(Err(this.fail_name(one.name, "is already a member of this structure")));
            }
            Declared::Name(attributes, one) => {
                members.push(attributes.ok_or(Reported).and_then(|all| this.member(&all, one)));
            }
            Declared::Remark(Remark::Line(text) | Remark::Trailing(text), at) => {
                this.add_to_preamble(Remark::Line(text), at);
            }
            Declared::Remark(Remark::Blank, _) => {}
        });
        if members.is_empty() {
            return Err(self.fail(origin, "a structure needs at least one member"));
        }
        members.into_iter().collect()
    }

    fn member(
        &mut self,
        attributes: &Attributes<'_>,
        declarator: &Declarator<'_>,
    ) -> Checked<Member> {
        let name = declarator.name;
        if attributes.area.is_some() || attributes.is_external || declarator.initial.is_some() {
            return Err(self.fail_name(name, "is a member, so it can have only a type and bounds"));
        }
        let ty = attributes.stated.or(self.implicit_type(name.it));
        let shape = self.declared_shape(attributes, declarator, None)?;
        Ok(Member { name: name.it, ty, shape })
    }

    /// `adjustable` is given for a formal argument, and collects the bounds that are not constant.
    pub(super) fn declared_shape<'t>(
        &mut self,
        attributes: &Attributes<'t>,
        declarator: &Declarator<'t>,
        adjustable: Option<&mut Adjustable<'t>>,
    ) -> Checked<Shape> {
        if attributes.bounds.is_some() && declarator.bounds.is_some() {
            return Err(self.fail_name(declarator.name, "is given bounds twice"));
        }
        self.shape_from(declarator.bounds.or(attributes.bounds), adjustable)
    }

    #[inline]
    pub(super) fn shape_from<'t>(
        &mut self,
        list: Option<&'t [Bounds<'t>]>,
        adjustable: Option<&mut Adjustable<'t>>,
    ) -> Checked<Shape> {
        list.map_or(Ok(Shape::default()), |list| self.array_shape(list, adjustable))
    }

    fn array_shape<'t>(
        &mut self,
        list: &'t [Bounds<'t>],
        mut adjustable: Option<&mut Adjustable<'t>>,
    ) -> Checked<Shape> {
        /// Fortran 2008's limit.
        const MAX_RANK: usize = 15;
        let mut dimensions = [Dimension { lower: Bound::Unknown, upper: Bound::Unknown }; MAX_RANK];
        for (at, bounds) in list.iter().enumerate() {
            let dimension = self.dimension(bounds, adjustable.as_deref_mut())?;
            if dimension.upper == Bound::Unknown && (adjustable.is_none() || at + 1 < list.len()) {
                return Err(
                    self.fail(bounds.origin, "`*` may be only the last bound of a formal argument")
                );
            } else if dimension.fixed().is_some_and(|(lower, upper)| upper < lower) {
                return Err(self.fail(bounds.origin, "the upper bound is less than the lower"));
            } else if at == MAX_RANK {
                return Err(self
                    .fail(bounds.origin, format!("Fortran allows {MAX_RANK} dimensions at most")));
            }
            dimensions[at] = dimension;
        }
        Ok(Shape::new(&dimensions[..list.len()]))
    }

    fn dimension<'t>(
        &mut self,
        bounds: &'t Bounds<'t>,
        mut adjustable: Option<&mut Adjustable<'t>>,
    ) -> Checked<Dimension> {
        let mut bound = |given: &'t Option<syntax::Expression<'t>>, absent| match (
            given,
            adjustable.as_deref_mut(),
        ) {
            (None, _) => Ok(absent),
            (Some(bound), Some(later)) if has_name(bound) => {
                let copy = self.add_temporary("bound", Type::Integer, bound.origin);
                later.push((copy, bound));
                Ok(Bound::OnEntry(copy))
            }
            (Some(bound), _) => self.constant_integer(bound, "this bound").map(Bound::Fixed),
        };
        Ok(Dimension {
            lower: bound(&bounds.lower, Bound::Fixed(1))?,
            upper: bound(&bounds.upper, Bound::Unknown)?,
        })
    }

    pub(super) fn check_size(&self, ty: Type, shape: &Shape, at: Origin) -> Checked<()> {
        if ty.is_struct()
            && self.program.structs.size(ty, shape).is_some_and(|size| size > MAX_OBJECT_SIZE)
        {
            return Err(
                self.fail(at, "a structure, or an array of them, must be smaller than 2 GB")
            );
        }
        Ok(())
    }
}

/// Bounds to check once the formals in them have their types, each with the variable that will keep it.
pub(super) type Adjustable<'t> = Vec<(VariableId, &'t syntax::Expression<'t>)>;

fn has_name(expression: &syntax::Expression<'_>) -> bool {
    use syntax::Term;
    match expression.it {
        Term::Integer(_) | Term::Real(_) | Term::Size(..) | Term::SizeOfType(..) => false,
        Term::List(&all) | Term::Coercion(&syntax::Coercion { operands: all, .. }) => {
            all.iter().any(has_name)
        }
        Term::Prefix(_, operand) => has_name(operand),
        Term::Chain(syntax::Chain { first, links }) => {
            has_name(first) || links.iter().any(|(_, right)| has_name(right))
        }
        _ => true,
    }
}
