//! The `flexfor` command.

fn main() -> std::process::ExitCode {
    ratpp::cli::flexfor::main()
}
