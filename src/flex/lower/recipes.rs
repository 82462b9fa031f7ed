//! Finds the recipe for one use of a definition.

use std::rc::Rc;

use super::{Compiler, Done};
use crate::flex::definition::{Author, Definition};
use crate::flex::names::Name;
use crate::flex::recipe::{FreeName, Recipe, Study};

/// A template as it reads where some of its names are arrays.
pub struct Variant {
    definition: Rc<Definition>,
    arrays: Vec<Name>,
    recipe: Rc<Recipe>,
}

impl Compiler<'_> {
    pub(super) fn study<'s>(
        &'s mut self,
        operand_count: usize,
        author: Author,
        arrays: &'s [Name],
    ) -> Study<'s> {
        Study {
            operand_count,
            form: self.form,
            max_depth: self.sources.limits.nesting,
            keeps_names: author == Author::Prelude,
            arrays,
            names: &mut self.scope.names,
        }
    }

    /// Its mistakes were found where it was defined. It is only studied again, and kept.
    #[inline]
    pub(super) fn recipe<'d>(
        &mut self,
        name: Name,
        definition: &'d Definition,
    ) -> Done<&'d Recipe> {
        if let Some(recipe) = definition.recipe.get() {
            return Ok(recipe);
        }
        let recipe = self.make_recipe(name, definition, &[])?;
        Ok(definition.recipe.get_or_init(|| recipe))
    }

    /// A template that subscripts one of the procedure's arrays by name must be read again, knowing that.
    pub(super) fn variant(
        &mut self,
        name: Name,
        definition: &Rc<Definition>,
        usual: &Recipe,
    ) -> Done<Option<Rc<Recipe>>> {
        if definition.author != Author::User || definition.is_procedure() {
            return Ok(None);
        }
        let variables = &self.scope.variables;
        let is_array = |free: &&FreeName| {
            free.usage.is_applied()
                && variables.find(free.name).is_some_and(|it| !variables[it].dimensions.is_empty())
        };
        let arrays: Vec<_> = usual.names.iter().filter(is_array).map(|free| free.name).collect();
        if arrays.is_empty() {
            return Ok(None);
        }
        let is_same = |it: &&Variant| Rc::ptr_eq(&it.definition, definition) && it.arrays == arrays;
        if let Some(known) = self.variants.get(&name).filter(is_same) {
            return Ok(Some(known.recipe.clone()));
        }
        let recipe = Rc::from(self.make_recipe(name, definition, &arrays)?);
        let variant =
            Variant { definition: definition.clone(), arrays, recipe: Rc::clone(&recipe) };
        self.variants.insert(name, variant);
        Ok(Some(recipe))
    }

    #[cold]
    fn make_recipe(
        &mut self,
        name: Name,
        definition: &Definition,
        arrays: &[Name],
    ) -> Done<Box<Recipe>> {
        let mut study = self.study(definition.operands.len(), definition.author, arrays);
        let studied = match &definition.template {
            Some(template) => study.template(template),
            None => Ok(study.procedure(name, definition.result.is_some())),
        };
        studied.map(Box::new).map_err(|fault| self.fail(definition.origin, fault))
    }
}
