//! The `ratpp` command.

fn main() -> std::process::ExitCode {
    ratpp::cli::ratpp::main()
}
