//! Built-ins that choose, loop, call other macros, and exit.

use super::super::machine::Halt;
use super::{Arguments, Builtin, Definition, Expansion, Flow, Machine, message};

pub fn ifdef(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    let is_defined = m4.table.get(&arguments.flat(1)).is_some();
    out.add_argument(arguments, if is_defined { 2 } else { 3 });
    Ok(())
}

pub fn ifelse(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    let count = arguments.count();
    match count {
        // With one argument it is a comment.
        1 => return Ok(()),
        2 => return m4.warn_of_too_few(arguments),
        _ if count % 3 == 2 => m4.warn_of_excess(arguments)?,
        _ => {}
    }
    let mut first = 1;
    while first + 2 <= count && !arguments.are_equal(first, first + 1) {
        first += 3;
    }
    out.add_argument(arguments, if first + 2 <= count { first + 2 } else { first });
    Ok(())
}

pub fn shift(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    out.add_quoted_list(&arguments.shifted(), &m4.delimiters.quotes);
    Ok(())
}

pub fn indir(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    forward(m4, *arguments, Lookup::Macro, out)
}

pub fn builtin(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    forward(m4, *arguments, Lookup::Builtin, out)
}

pub fn m4exit(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    let code = m4.number_argument_or(arguments, 1, 0)?.ok_or(Halt::FAILURE)?;
    Err(match u8::try_from(code) {
        Ok(status) => Halt(status),
        Err(_) => m4.fail(format!("exit status out of range: `{code}'").as_bytes()),
    })
}

/// Where the name of a macro to call is sought.
#[derive(Clone, Copy)]
enum Lookup {
    Macro,
    Builtin,
}

/// Calls the macro that the first argument names. That may forward again, any number of times.
fn forward(
    m4: &mut Machine,
    mut arguments: Arguments,
    mut lookup: Lookup,
    out: &mut Expansion,
) -> Flow {
    while let Some(name) = m4.name_argument(&arguments)? {
        let (found, kind) = match lookup {
            Lookup::Macro => (m4.table.get(name).cloned(), "macro"),
            Lookup::Builtin => (Builtin::named(name).map(Definition::Builtin), "builtin"),
        };
        let Some(definition) = found else {
            return m4.warn(&message!["undefined ", kind, " `", name, "'"]);
        };
        arguments = Arguments { name: m4.table.intern(name), ..arguments.shifted() };
        lookup = match definition {
            Definition::Builtin(Builtin { name: "indir", .. }) if arguments.count() > 0 => {
                Lookup::Macro
            }
            Definition::Builtin(Builtin { name: "builtin", .. }) if arguments.count() > 0 => {
                Lookup::Builtin
            }
            _ => return m4.apply(&definition, &arguments, out),
        };
    }
    Ok(())
}
