//! The `pl0` command.

fn main() -> std::process::ExitCode {
    pl0::cli::main()
}
