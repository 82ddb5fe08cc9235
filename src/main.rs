//! The `rangelint` command.

/// A large workspace causes many small allocations on every core. The system's allocator,
/// especially musl's, makes threads wait for each other.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    rangelint::run_command_line()
}
