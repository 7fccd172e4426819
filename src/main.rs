//! The `nerode` command.

fn main() -> std::process::ExitCode {
    nerode::command_line()
}
