//! The `ratfor` command.

fn main() -> std::process::ExitCode {
    ratpp::cli::ratfor::main()
}
