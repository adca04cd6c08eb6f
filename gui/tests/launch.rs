//! The real program, where it cannot open a window.

use std::process::Command;

fn refusal(args: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_proxima-gui"));
    command.env("XDG_STATE_HOME", env!("CARGO_TARGET_TMPDIR"));
    let output = command.args(args).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    let output = output.output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_it_names_that_and_points_to_the_terminal_app() {
    let message = refusal(&[]);
    assert!(message.contains("no X11 or Wayland display") && message.contains("`proxima`"), "{message}");
    assert!(!message.contains("panicked") && !message.contains(".rs:"), "{message}");
}

#[test]
fn bad_options_are_reported_before_a_window_is_tried() {
    assert!(refusal(&["-k", "two"]).contains("k is a whole number"));
    assert!(refusal(&["-f", "no-such-patterns.fa"]).contains("no-such-patterns.fa"));
}
