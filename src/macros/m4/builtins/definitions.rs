//! Built-ins that make, copy and remove definitions.

use super::{Arguments, Definition, Expansion, Flow, Machine, PLACEHOLDER, message};

pub fn define(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    if let Some(definition) = read_definition(m4, arguments)? {
        m4.define(arguments.get(1), definition);
    }
    Ok(())
}

pub fn pushdef(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    if let Some(definition) = read_definition(m4, arguments)? {
        m4.push_definition(arguments.get(1), definition);
    }
    Ok(())
}

pub fn undefine(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    arguments.iter().for_each(|name| m4.undefine(name));
    Ok(())
}

pub fn popdef(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    for name in arguments.iter() {
        m4.pop_definition(name);
    }
    Ok(())
}

pub fn defn(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    for name in arguments.iter() {
        match m4.table.get(name) {
            None => {}
            Some(Definition::Text(body)) => out.add_quoted(body.text(), &m4.delimiters.quotes),
            Some(&Definition::Builtin(builtin)) if std::ptr::eq(builtin, &PLACEHOLDER) => {
                m4.warn(&unsupported(name))?;
            }
            Some(Definition::Builtin(builtin)) if arguments.count() == 1 => {
                out.builtin = Some(builtin);
            }
            Some(_) => m4.warn(&message!["Warning: cannot concatenate builtin `", name, "'"])?,
        }
        m4.check_size(out.size())?;
    }
    Ok(())
}

pub fn placeholder(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    m4.warn(&unsupported(m4.table.name(arguments.name)))
}

fn unsupported(name: &[u8]) -> Vec<u8> {
    message!["builtin `", name, "' requested by frozen file is not supported"]
}

#[inline]
fn read_definition(m4: &mut Machine, arguments: &Arguments) -> Flow<Option<Definition>> {
    let Some(name) = m4.name_argument(arguments)? else { return Ok(None) };
    if let Some(builtin) = arguments.builtin(2) {
        return Ok(Some(Definition::Builtin(builtin)));
    }
    m4.check_macro_sequence(name, arguments.get(2))?;
    Ok(Some(Definition::text(arguments.get(2))))
}
