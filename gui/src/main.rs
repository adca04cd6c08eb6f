//! The desktop workbench.

fn main() -> std::process::ExitCode {
    proxima_gui::run()
}
