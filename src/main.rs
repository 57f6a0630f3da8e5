//! The `mandelscope` program.

fn main() -> std::process::ExitCode {
    mandelscope::run(std::env::args_os())
}
