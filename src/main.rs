//! The `rangelint` command.

/// A large workspace means many small allocations on every core, and the system's allocator, above
/// all musl's, makes threads queue for them.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    rangelint::run_command_line()
}
