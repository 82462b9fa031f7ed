//! Built-ins that run commands and make temporary files.

use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read};
use std::process::{self, ExitStatus, Stdio};

use super::super::report::failure;
use super::super::system::{shell_command, status_number};
use super::{Arguments, Expansion, Flow, Machine, message};
use crate::source::path_from_bytes;

/// The status of a command that could not be started, as in the shell.
const NOT_RUN: i32 = 127;
/// How many of a template's last bytes are random.
const RANDOM_LENGTH: usize = 6;
const NAME_ATTEMPTS: usize = 1000;

pub fn syscmd(m4: &mut Machine, arguments: &Arguments, _: &mut Expansion) -> Flow {
    let text = arguments.get(1);
    run(m4, text, || shell_command(text).status())
}

pub fn esyscmd(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    let (text, limit) = (arguments.get(1), m4.guard.limits.expansion_size as u64);
    run(m4, text, || {
        let mut child = shell_command(text).stdout(Stdio::piped()).spawn()?;
        if let Some(pipe) = child.stdout.take() {
            pipe.take(limit.saturating_add(1)).read_to_end(&mut out.text)?;
        }
        child.wait()
    })?;
    m4.check_size(out.size())?;
    out.text.truncate(memchr::memchr(0, &out.text).unwrap_or(out.text.len()));
    Ok(())
}

pub fn sysval(m4: &mut Machine, _: &Arguments, out: &mut Expansion) -> Flow {
    out.add_number(m4.command_status.into());
    Ok(())
}

pub fn mkstemp(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    let template = arguments.get(1);
    match create_unique(&template[..template.len() - count_blanks(template).min(RANDOM_LENGTH)]) {
        Ok(name) => out.add_quoted(&name, &m4.delimiters.quotes),
        Err(error) => {
            let fault = failure(": cannot create tempfile", template, &error);
            m4.warn(&message![m4.table.name(arguments.name), fault])?;
        }
    }
    Ok(())
}

/// Without GNU's extensions it makes no file: the process's id takes the place of the Xs.
pub fn maketemp(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    if !m4.settings.traditional {
        return mkstemp(m4, arguments, out);
    }
    m4.warn(b"recommend using mkstemp instead")?;
    let template = arguments.get(1);
    let width = count_blanks(template.get(1..).unwrap_or_default());
    let id = format!("{}{}", "0".repeat(width), process::id());
    out.add(&message![&template[..template.len() - width], &id[id.len() - width..]]);
    Ok(())
}

/// The command shares our streams, so it must find them where m4 code would expect.
fn run(m4: &mut Machine, text: &[u8], start: impl FnOnce() -> io::Result<ExitStatus>) -> Flow {
    m4.command_status = 0;
    if text.is_empty() {
        return Ok(());
    }
    m4.flush()?;
    m4.return_unread_input();
    let status = start().map(status_number);
    m4.command_status = *status.as_ref().unwrap_or(&NOT_RUN);
    status.map(drop).or_else(|error| m4.warn(&failure("cannot run command", text, &error)))
}

fn count_blanks(template: &[u8]) -> usize {
    template.iter().rev().take_while(|&&byte| byte == b'X').count()
}

/// Creates a file that only its owner can read, whose name is `stem` and random letters.
fn create_unique(stem: &[u8]) -> io::Result<Vec<u8>> {
    const LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    for _ in 0..NAME_ATTEMPTS {
        let random = RandomState::new();
        let letter = |index| LETTERS[random.hash_one(index) as usize % LETTERS.len()];
        let name = message![stem, (0..RANDOM_LENGTH).map(letter).collect::<Vec<_>>()];
        match options.write(true).create_new(true).open(path_from_bytes(&name)) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            result => return result.map(|_| name),
        }
    }
    Err(io::ErrorKind::AlreadyExists.into())
}
