//! The `disccover` command.

/// It keeps freed pages for reuse, which the system's allocator hands back and faults in again.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    disccover::main()
}
