//! The `nerode` command.

/// Grading makes many small allocations on several threads, at which the systems' own allocators are slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    nerode::command_line()
}
