//! A command's man page and shell completions, made from its options.

use clap::{Arg, Command};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

pub const KINDS: [&str; 6] = ["man", "bash", "zsh", "fish", "elvish", "powershell"];
const EXIT_STATUS: &str = "0 on success, 1 after bad input or failed I/O, 2 after bad usage.";

pub fn option() -> Arg {
    super::options::option("generate", "KIND", "Print the man page, or a shell's completions")
        .value_parser(KINDS)
}

/// The text for one value of [`option`].
pub fn generate(mut command: Command, kind: &str) -> Vec<u8> {
    let Ok(shell) = kind.parse::<Shell>() else { return man_page(command) };
    let (name, mut text) = (command.get_name().to_owned(), Vec::new());
    clap_complete::generate(shell, &mut command, name, &mut text);
    text
}

fn man_page(command: Command) -> Vec<u8> {
    let after_help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let title = command.get_name().to_uppercase();
    let man = Man::new(command.after_help(None)).title(title);
    let mut page = Vec::new();
    man.render(&mut page).expect("writing to memory succeeds");
    page.extend(sections(&after_help).to_roff().bytes());
    page
}

/// Makes a section of each `Heading:` in the help's last part, keeping the lines under it as they are.
fn sections(after_help: &str) -> Roff {
    let mut roff = Roff::new();
    for line in after_help.lines() {
        match line.strip_suffix(':').filter(|_| !line.starts_with(' ')) {
            Some(heading) => roff.control("SH", [&*heading.to_uppercase()]).control("nf", []),
            None => roff.text([roman(line.strip_prefix("  ").unwrap_or(line))]),
        };
    }
    if !after_help.contains("Exit status:") {
        roff.control("SH", ["EXIT STATUS"]).text([roman(EXIT_STATUS)]);
    }
    roff
}
