//! Built-ins that steer the input and the output.

use super::super::delimiters::Pair;
use super::super::machine::Wrapped;
use super::super::report::{describe, failure};
use super::super::search::find_byte;
use super::number::{Reading, read_integer};
use super::{Arguments, Expansion, Flow, Machine, join_with_spaces, message};

pub fn dnl(m4: &mut Machine, _: &Arguments, _: &mut Expansion) -> Flow {
    let start = m4.tracer.shows_stages().then(|| m4.reader.locate());
    if !skip_line(m4)? {
        m4.warn(b"Warning: end of file treated as newline")?;
    }
    // The last stage of its trace names the place that it has moved on to.
    if let Some((start, end)) = start.map(|start| (start, m4.reader.locate()))
        && (start.file, start.line) != (end.file, end.line)
    {
        m4.location = end;
    }
    Ok(())
}

pub fn changequote(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    let open = arguments.optional(1).unwrap_or(Pair::QUOTES.0);
    m4.delimiters.set_quotes(open, arguments.optional(2));
    Ok(())
}

pub fn changecom(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    let close = if arguments.count() == 0 { Some(&[][..]) } else { arguments.optional(2) };
    m4.delimiters.set_comments(arguments.get(1), close);
    Ok(())
}

pub fn m4wrap(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    let is_first_only = m4.settings.traditional;
    let text = if is_first_only { arguments.get(1).to_vec() } else { join_with_spaces(arguments) };
    let wrapped = Wrapped { text, caller: arguments.name, location: m4.location };
    m4.guard.stored += wrapped.size();
    m4.wrapped.push(wrapped);
    Ok(())
}

pub fn include(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    let name = arguments.get(1);
    m4.push_file(name)?.or_else(|error| m4.error(&failure("cannot open", name, &error)))
}

pub fn sinclude(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    m4.push_file(arguments.get(1)).map(drop)
}

pub fn divert(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    let Some(number) = m4.number_argument_or(arguments, 1, 0)? else { return Ok(()) };
    m4.guard.note_divert();
    m4.output.divert(number).map_err(|error| m4.fail_io(&error))
}

pub fn divnum(m4: &mut Machine, _: &Arguments, out: &mut Expansion) -> Flow {
    out.add_number(m4.output.number().into());
    Ok(())
}

pub fn undivert(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    if arguments.count() == 0 {
        return m4.output.undivert_all().map_err(|error| m4.fail_io(&error));
    }
    for text in arguments.iter() {
        match read_integer(text) {
            (number, Reading::Exact | Reading::Empty | Reading::Overflow) => {
                m4.output.undivert(number as i32).map_err(|error| m4.fail_io(&error))?;
            }
            _ if m4.settings.traditional => {
                m4.warn_about(arguments, "non-numeric argument to", "")?;
            }
            _ => copy_file(m4, text)?,
        }
    }
    Ok(())
}

/// Returns whether there was a newline.
#[inline]
fn skip_line(m4: &mut Machine) -> Flow<bool> {
    while m4.reach_text()? {
        let rest = m4.reader.rest();
        let newline = find_byte(m4.reader.padded_rest(), 0, b'\n');
        m4.reader.advance(newline.map_or(rest.len(), |length| length + 1));
        if newline.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

fn copy_file(m4: &mut Machine, name: &[u8]) -> Flow {
    let mut stream = match m4.open(name)? {
        Ok((stream, _)) => stream,
        Err(error) => return m4.warn(&failure("cannot undivert", name, &error)),
    };
    let mut piece = Vec::new();
    while !stream.is_at_end() {
        piece.clear();
        if let Err(error) = stream.read_piece(&mut piece) {
            return Err(m4.fail(&message!["error reading inserted file: ", describe(&error)]));
        }
        m4.output.write(&piece).map_err(|error| m4.fail_io(&error))?;
    }
    Ok(())
}
