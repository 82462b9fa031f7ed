//! Turns the words of a command line, and the environment, into what `ratm4` is to do.

use std::env;
use std::path::PathBuf;

use super::getopt::{Word, Words, split_at_equals};
use super::table::{self, Meaning};
use crate::cli::{Console, manual, options, wants_colour};
use crate::macros::m4::{
    Action, DEFAULT_MACRO_SEQUENCE, DebugFlags, Settings, Strictness, leading_integer,
};
use crate::source::path_from_bytes;

#[derive(Default)]
pub struct Request {
    pub settings: Settings,
    pub actions: Vec<Action>,
    pub freeze: Option<PathBuf>,
    pub depfile: Option<PathBuf>,
    pub depfile_target: Option<PathBuf>,
    /// A text to print instead, such as the help.
    pub answer: Option<Vec<u8>>,
}

impl Request {
    /// Fails with what is wrong with the usage.
    pub fn read(program: Vec<u8>, words: Words, console: &Console) -> Result<Self, String> {
        let settings = Settings { program, utf8: is_locale_utf8(), ..Settings::default() };
        let mut request = Request { settings, ..Request::default() };
        for word in words {
            match word? {
                Word::File(name) => request.actions.push(Action::Read(name)),
                Word::Option { meaning, spelling, value } => {
                    if let Some(remark) = request.apply(meaning, &spelling, value)? {
                        console.say(&format!("{}: {remark}", console.name));
                    }
                }
            }
            if request.answer.is_some() {
                return Ok(request);
            }
        }
        request.complete()
    }

    fn complete(mut self) -> Result<Self, String> {
        if self.depfile.is_some() != self.depfile_target.is_some() {
            return Err("options '--depfile' and '--depfile-target' need each other".into());
        }
        if !self.actions.iter().any(|action| matches!(action, Action::Read(_))) {
            self.actions.push(Action::Read(b"-".into()));
        }
        let search_path = env::var_os("M4PATH");
        let folders = search_path.iter().flat_map(env::split_paths);
        self.settings
            .include_dirs
            .extend(folders.map(|it| it.into_os_string().into_encoded_bytes()));
        self.settings.colour = self.settings.explain && wants_colour();
        Ok(self)
    }

    /// Takes in one option, and gives any remark that it earns.
    fn apply(
        &mut self,
        meaning: Meaning,
        spelling: &str,
        value: Option<Vec<u8>>,
    ) -> Result<Option<String>, String> {
        let (settings, actions) = (&mut self.settings, &mut self.actions);
        let text = value.clone().unwrap_or_default();
        let shown = String::from_utf8_lossy(&text).into_owned();
        let invalid = |why| format!("invalid argument '{shown}' for '{spelling}': {why}");
        let count = || usize::try_from(leading_integer(&text) as i32).unwrap_or(0);
        let old = |fate| Ok(Some(format!("warning: `m4 {spelling}' {fate}")));
        match meaning {
            Meaning::Help => self.answer = Some(table::command().render_help().to_string().into()),
            Meaning::Version => self.answer = Some(table::command().render_version().into()),
            Meaning::Generate if manual::KINDS.contains(&&*shown) => {
                self.answer = Some(manual::generate(table::command(), &shown));
            }
            Meaning::Generate => {
                return Err(invalid(format!("it must be one of {}", manual::KINDS.join(", "))));
            }
            Meaning::FatalWarnings if settings.strictness == Strictness::Lenient => {
                settings.strictness = Strictness::FailAtEnd;
            }
            Meaning::FatalWarnings => settings.strictness = Strictness::FailAtOnce,
            Meaning::Interactive => settings.unbuffered = true,
            Meaning::PrefixBuiltins => settings.prefix_builtins = true,
            Meaning::Quiet => settings.quiet = true,
            Meaning::WarnMacroSequence => {
                settings.macro_sequence = value.unwrap_or(DEFAULT_MACRO_SEQUENCE.into());
            }
            Meaning::Gnu => settings.traditional = false,
            Meaning::Traditional => settings.traditional = true,
            Meaning::Define => {
                let (name, text) = split_at_equals(&text);
                actions.push(Action::Define {
                    name: name.into(),
                    text: text.unwrap_or_default().into(),
                });
            }
            Meaning::Undefine => actions.push(Action::Undefine(text)),
            Meaning::Include => settings.include_dirs.push(text),
            Meaning::SyncLines => actions.push(Action::SyncLines),
            Meaning::Depfile => self.depfile = Some(path_from_bytes(&text)),
            Meaning::DepfileTarget => self.depfile_target = Some(path_from_bytes(&text)),
            Meaning::Freeze => self.freeze = Some(path_from_bytes(&text)),
            Meaning::Reload => settings.reload = value,
            Meaning::Explain => settings.explain = true,
            Meaning::Debug => {
                let flags = DebugFlags::parse(&text);
                settings.debug_flags = flags.unwrap_or_default();
                return Ok(flags.is_none().then(|| format!("bad debug flags: `{shown}'")));
            }
            Meaning::DebugFile => actions.push(Action::DebugFile(value)),
            Meaning::ErrorOutput => settings.debug_file = value,
            Meaning::ArgLength => settings.trace_length = count(),
            Meaning::Trace => actions.push(Action::Trace(text)),
            Meaning::NestingLimit => settings.nesting_limit = count(),
            Meaning::Limit(limit) => {
                let given = options::parse_count(&shown).map_err(|why| invalid(why.into()))?;
                *limit.field(&mut settings.limits) = given;
            }
            Meaning::Ignored => {}
            Meaning::OldInteractive => {
                settings.unbuffered = true;
                return old("is deprecated, use `-i' instead");
            }
            Meaning::OldDiversions => return old("is deprecated"),
            Meaning::SystemV => return old("may be removed in a future release"),
        }
        Ok(None)
    }
}

/// GNU m4's regular expressions follow the locale.
fn is_locale_utf8() -> bool {
    let mut settings = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(env::var_os);
    settings.find(|locale| !locale.is_empty()).is_some_and(|locale| {
        locale.to_string_lossy().to_ascii_lowercase().replace('-', "").contains(".utf8")
    })
}
