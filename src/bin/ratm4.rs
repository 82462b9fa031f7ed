//! `ratm4`: a drop-in for GNU m4.

fn main() -> std::process::ExitCode {
    ratpp::cli::m4::main()
}
