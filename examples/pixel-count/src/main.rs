use pixel_count as _; // Naming the crate keeps the linker from dropping its method.

fn main() -> std::process::ExitCode {
    disccover::main()
}
