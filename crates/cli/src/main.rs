//! The `rscode` command.

fn main() -> std::process::ExitCode {
    rscode::main()
}
