//! The `disccover` command.

fn main() -> std::process::ExitCode {
    disccover::main()
}
