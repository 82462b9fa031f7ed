//! What differs between operating systems.

use std::fs::File;
use std::io;
use std::process::{Command, ExitStatus};

use crate::source::path_from_bytes;

/// The macro that says which system this is, and its name without GNU's extensions.
pub const PLATFORM_MACROS: (&str, &str) =
    if cfg!(windows) { ("__windows__", "windows") } else { ("__unix__", "unix") };

pub fn shell_command(text: &[u8]) -> Command {
    let (shell, option) = if cfg!(windows) { ("cmd", "/c") } else { ("/bin/sh", "-c") };
    let mut command = Command::new(shell);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::arg0(&mut command, "sh");
    command.arg(option).arg(path_from_bytes(text));
    command
}

/// The exit code, or 256 times the number of the signal that ended the command.
pub fn status_number(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return signal << 8;
    }
    status.code().unwrap_or(1)
}

/// Standard input without the standard library's buffer, which would keep bytes from other programs.
pub fn stdin() -> io::Result<File> {
    #[cfg(unix)]
    return Ok(std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?.into());
    #[cfg(windows)]
    return Ok(std::os::windows::io::AsHandle::as_handle(&io::stdin())
        .try_clone_to_owned()?
        .into());
}

#[cfg(unix)]
pub fn is_stdout(file: &File) -> bool {
    use std::os::{fd::AsFd, unix::fs::MetadataExt};
    let identity = |file: &File| file.metadata().ok().map(|it| (it.dev(), it.ino()));
    let stdout = io::stdout().as_fd().try_clone_to_owned();
    stdout.is_ok_and(|stdout| identity(&stdout.into()) == identity(file))
}

#[cfg(not(unix))]
pub fn is_stdout(_: &File) -> bool {
    false
}

/// The system's error for reading a directory, which opening one does not give.
pub fn directory_error() -> io::Error {
    io::Error::new(io::ErrorKind::IsADirectory, "Is a directory")
}
