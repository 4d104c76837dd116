//! The `scrib` command.

fn main() -> std::process::ExitCode {
    scrib::cli::main()
}
