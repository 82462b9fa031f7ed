//! The `efl` command.

fn main() -> std::process::ExitCode {
    ratpp::cli::efl::main()
}
