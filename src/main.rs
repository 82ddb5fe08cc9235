//! The `rangelint` command.

fn main() -> std::process::ExitCode {
    rangelint::run_command_line()
}
