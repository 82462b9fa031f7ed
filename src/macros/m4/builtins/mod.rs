//! The table of built-in macros, and what they all do with their arguments.

mod arithmetic;
mod control;
mod debugging;
mod definitions;
mod float;
mod format;
mod number;
mod patterns;
mod shell;
mod streams;
mod text;

use super::arguments::Arguments;
use super::expansion::Expansion;
use super::machine::{Definition, Flow, Machine};
use super::report::message;
use super::system::PLATFORM_MACROS;

pub use number::leading_integer;

type Function = fn(&mut Machine, &Arguments, &mut Expansion) -> Flow;

const ANY: usize = usize::MAX;

pub struct Builtin {
    pub name: &'static str,
    function: Function,
    /// With fewer arguments it is not called. More than `most` are ignored. Both earn a warning.
    least: usize,
    most: usize,
    /// Without a parenthesis after it, the name is plain text.
    pub needs_arguments: bool,
    /// It can tell a built-in that `defn` gave from an empty argument.
    pub takes_builtins: bool,
    /// It passes arguments on without reading them, so their splices need not be spelled out.
    pub is_lazy: bool,
    is_extension: bool,
}

/// A built-in that takes from `least` to `most` arguments, and needs some unless `least` is 0.
const fn builtin(name: &'static str, function: Function, least: usize, most: usize) -> Builtin {
    Builtin {
        name,
        function,
        least,
        most,
        needs_arguments: least > 0,
        takes_builtins: false,
        is_lazy: false,
        is_extension: false,
    }
}

static BUILTINS: [Builtin; 44] = [
    builtin("__file__", debugging::file, 0, 0).extension(),
    builtin("__line__", debugging::line, 0, 0).extension(),
    builtin("__program__", debugging::program, 0, 0).extension(),
    builtin("builtin", control::builtin, 1, ANY).taking_builtins().extension(),
    builtin("changecom", streams::changecom, 0, 2),
    builtin("changequote", streams::changequote, 0, 2),
    builtin("debugfile", debugging::debugfile, 0, 1).extension().outward(),
    builtin("debugmode", debugging::debugmode, 0, 1).extension(),
    builtin("decr", arithmetic::decr, 1, 1),
    builtin("define", definitions::define, 1, 2).taking_builtins(),
    builtin("defn", definitions::defn, 1, ANY),
    builtin("divert", streams::divert, 0, 1),
    builtin("divnum", streams::divnum, 0, 0),
    builtin("dnl", streams::dnl, 0, 0),
    builtin("dumpdef", debugging::dumpdef, 0, ANY),
    builtin("errprint", debugging::errprint, 1, ANY),
    builtin("esyscmd", shell::esyscmd, 1, 1).extension().outward(),
    builtin("eval", arithmetic::eval, 1, 3),
    builtin("format", format::format, 1, ANY).extension(),
    builtin("ifdef", control::ifdef, 2, 3).lazy(),
    builtin("ifelse", control::ifelse, 1, ANY).lazy(),
    builtin("include", streams::include, 1, 1),
    builtin("incr", arithmetic::incr, 1, 1),
    builtin("index", text::index, 1, 2),
    builtin("indir", control::indir, 1, ANY).taking_builtins().extension(),
    builtin("len", text::len, 1, 1),
    builtin("m4exit", control::m4exit, 0, 1),
    builtin("m4wrap", streams::m4wrap, 1, ANY),
    builtin("maketemp", shell::maketemp, 1, 1).outward(),
    builtin("mkstemp", shell::mkstemp, 1, 1).outward(),
    builtin("patsubst", patterns::patsubst, 1, 3).extension(),
    builtin("popdef", definitions::popdef, 1, ANY),
    builtin("pushdef", definitions::pushdef, 1, 2).taking_builtins(),
    builtin("regexp", patterns::regexp, 1, 3).extension(),
    builtin("shift", control::shift, 1, ANY).lazy(),
    builtin("sinclude", streams::sinclude, 1, 1),
    builtin("substr", text::substr, 1, 3),
    builtin("syscmd", shell::syscmd, 1, 1).outward(),
    builtin("sysval", shell::sysval, 0, ANY),
    builtin("traceoff", debugging::traceoff, 0, ANY),
    builtin("traceon", debugging::traceon, 0, ANY),
    builtin("translit", text::translit, 1, 3),
    builtin("undefine", definitions::undefine, 1, ANY),
    builtin("undivert", streams::undivert, 0, ANY),
];

/// Stands for a built-in that a frozen file names and that does not exist here.
pub static PLACEHOLDER: Builtin = builtin("placeholder", definitions::placeholder, 0, ANY);

impl Builtin {
    pub fn named(name: &[u8]) -> Option<&'static Builtin> {
        BUILTINS.iter().find(|builtin| builtin.name.as_bytes() == name)
    }

    #[inline]
    pub fn call(&self, m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
        if self.admits(m4, arguments)? { (self.function)(m4, arguments, out) } else { Ok(()) }
    }

    #[inline]
    fn admits(&self, m4: &mut Machine, arguments: &Arguments) -> Flow<bool> {
        let count = arguments.count();
        if count < self.least {
            m4.warn_of_too_few(arguments)?;
        } else if count > self.most {
            m4.warn_of_excess(arguments)?;
        }
        Ok(count >= self.least)
    }

    const fn extension(self) -> Self {
        Builtin { is_extension: true, ..self }
    }

    const fn taking_builtins(self) -> Self {
        Builtin { takes_builtins: true, ..self }
    }

    /// It runs a command or writes a file, so a build for fuzzing leaves its function out.
    const fn outward(self) -> Self {
        if cfg!(fuzzing) { Builtin { function: |_, _, _| Ok(()), ..self } } else { self }
    }

    const fn lazy(self) -> Self {
        Builtin { is_lazy: true, ..self }
    }
}

/// Defines the macros that a run starts with.
pub fn install(m4: &mut Machine) {
    let settings = m4.settings;
    let prefix = if settings.prefix_builtins { "m4_" } else { "" };
    for builtin in BUILTINS.iter().filter(|it| !(it.is_extension && settings.traditional)) {
        m4.define(&message![prefix, builtin.name], Definition::Builtin(builtin));
    }
    let (platform, traditional_platform) = PLATFORM_MACROS;
    let flags: &[&str] =
        if settings.traditional { &[traditional_platform] } else { &["__gnu__", platform] };
    flags.iter().for_each(|name| m4.define(name.as_bytes(), Definition::text(b"")));
}

impl Machine<'_> {
    #[cold]
    fn warn_of_too_few(&mut self, arguments: &Arguments) -> Flow {
        match self.settings.quiet {
            true => Ok(()),
            false => self.warn_about(arguments, "Warning: too few arguments to", ""),
        }
    }

    #[cold]
    fn warn_of_excess(&mut self, arguments: &Arguments) -> Flow {
        match self.settings.quiet {
            true => Ok(()),
            false => self.warn_about(arguments, "Warning: excess arguments to", " ignored"),
        }
    }

    /// Warns with the name of the built-in being called between two texts.
    #[cold]
    fn warn_about(&mut self, arguments: &Arguments, before: &str, after: &str) -> Flow {
        self.warn(&message![before, " builtin `", self.table.name(arguments.name), "'", after])
    }

    /// A built-in that works on a text but lacks its second argument warns, and gives `fallback`.
    fn lacks_second(
        &mut self,
        arguments: &Arguments,
        fallback: &[u8],
        out: &mut Expansion,
    ) -> Flow<bool> {
        if arguments.count() > 1 {
            return Ok(false);
        }
        out.add(fallback);
        self.warn_of_too_few(arguments).map(|()| true)
    }

    /// The first argument as a macro's name, unless it is a built-in, which earns a warning.
    fn name_argument<'a>(&mut self, arguments: &Arguments<'a>) -> Flow<Option<&'a [u8]>> {
        if arguments.builtin(1).is_none() {
            return Ok(Some(arguments.get(1)));
        }
        let caller = self.table.name(arguments.name);
        self.warn(&message!["Warning: ", caller, ": invalid macro name ignored"]).map(|()| None)
    }
}

fn join_with_spaces(arguments: &Arguments) -> Vec<u8> {
    arguments.iter().collect::<Vec<_>>().join(&b' ')
}
