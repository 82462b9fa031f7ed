//! Built-ins that show definitions, trace calls, and say where the input has got to.

use super::{Arguments, Expansion, Flow, Machine, join_with_spaces, message};

pub fn dumpdef(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    let mut names = if arguments.count() == 0 { m4.table.defined().collect() } else { Vec::new() };
    for name in arguments.iter() {
        match m4.table.find(name) {
            Some((id, _)) => names.push(id),
            None => m4.warn(&message!["undefined macro `", name, "'"])?,
        }
    }
    names.sort_by_key(|&id| m4.table.name(id));
    names.into_iter().try_for_each(|id| m4.dump_definition(id))
}

pub fn traceon(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    if arguments.count() == 0 {
        m4.table.defined().for_each(|id| m4.tracer.set_traced(id, true));
    }
    arguments.iter().for_each(|name| m4.set_traced(name, true));
    Ok(())
}

pub fn traceoff(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    if arguments.count() == 0 {
        m4.tracer.trace_none();
    }
    arguments.iter().for_each(|name| m4.set_traced(name, false));
    Ok(())
}

pub fn debugmode(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    match m4.tracer.change_flags(arguments.optional(1)) {
        true => Ok(()),
        false => m4.warn(&message!["Debugmode: bad debug flags: `", arguments.get(1), "'"]),
    }
}

pub fn debugfile(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    m4.set_debug_file(arguments.optional(1))
}

pub fn errprint(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    m4.flush()?;
    m4.write_stderr(&join_with_spaces(arguments));
    Ok(())
}

pub fn file(m4: &mut Machine, _: &Arguments, out: &mut Expansion) -> Flow {
    out.add_quoted(m4.files.name(m4.location.file), &m4.delimiters.quotes);
    Ok(())
}

pub fn line(m4: &mut Machine, _: &Arguments, out: &mut Expansion) -> Flow {
    out.add_number(m4.location.line.into());
    Ok(())
}

pub fn program(m4: &mut Machine, _: &Arguments, out: &mut Expansion) -> Flow {
    out.add_quoted(&m4.settings.program, &m4.delimiters.quotes);
    Ok(())
}
