//! The workbench as a user meets it: the real binary, in a pseudo-terminal.
#![cfg(unix)]

mod terminal;

use terminal::Terminal;
use vt100::MouseProtocolMode;

const SIZE: (u16, u16) = (80, 24);

fn has(output: &[u8], piece: &[u8]) -> bool {
    output.windows(piece.len()).any(|window| window == piece)
}

#[test]
fn every_way_out_restores_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    for keys in ["q", "\x03", "/abc\x03", ""] {
        let (mut terminal, master) = Terminal::start(folder.path(), SIZE, &[], "");
        terminal.wait_for("Demo:");
        let modes = |terminal: &Terminal| {
            let screen = terminal.parser.screen();
            let mouse = screen.mouse_protocol_mode() != MouseProtocolMode::None;
            let is_raw = !format!("{:?}", master.get_termios().unwrap().local_flags).contains("ICANON");
            [screen.alternate_screen(), screen.hide_cursor(), screen.bracketed_paste(), mouse, is_raw]
        };
        assert_eq!(modes(&terminal), [true; 5]);
        terminal.send(keys);
        if keys.is_empty() {
            // This sends SIGHUP.
            terminal.child.clone_killer().kill().unwrap();
        }
        while terminal.read() {}
        assert!(terminal.child.wait().unwrap().success());
        assert_eq!(modes(&terminal), [false; 5], "after {keys:?}");
    }
}

#[test]
fn a_file_is_searched_without_its_control_characters_reaching_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let log = format!("{}\x1b]0;title\x07 disc full \x1b[41m東京\n", "all is well\n".repeat(50));
    std::fs::write(folder.path().join("app.log"), log).unwrap();
    let (mut terminal, _) = Terminal::start(folder.path(), SIZE, &["app.log", "-k", "1"], "1");
    terminal.wait_for("type a pattern");
    terminal.send("\x1b[200~disk full\x1b[201~\r");
    assert!(terminal.wait_for("hits agree").contains("␛]0;title␇ disc full ␛[41m東京"));
    // A click on the second tab.
    terminal.send("\x1b[<0;13;1M");
    terminal.wait_for("Checked");
    for unwanted in ["\x1b]", "\x07", "\x1b[41m", "38;5;"] {
        assert!(!has(&terminal.output, unwanted.as_bytes()), "{unwanted:?}");
    }
}

#[test]
fn with_no_arguments_the_last_folder_query_and_hit_come_back() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("logs")).unwrap();
    for name in ["logs/a.log", "logs/b.log"] {
        std::fs::write(folder.path().join(name), "disk full\n").unwrap();
    }
    for (args, keys) in [(&["logs", "-p", "disc", "-k", "1"][..], "j"), (&[], "")] {
        let (mut terminal, _) = Terminal::start(folder.path(), SIZE, args, "");
        terminal.wait_for("hits agree");
        terminal.send(keys);
        assert!(terminal.wait_for("> b.log:1").contains("k=1"));
        terminal.send("q");
        while terminal.read() {}
        assert!(terminal.child.wait().unwrap().success());
    }
    assert!(folder.path().join(".state/proxima/state.json").is_file());
}

#[cfg(target_os = "linux")]
#[test]
fn keys_are_answered_while_a_file_is_still_loading() {
    use std::os::fd::AsRawFd;

    let folder = tempfile::tempdir().unwrap();
    // A pipe that stays open and empty loads for ever.
    let (reader, _writer) = std::io::pipe().unwrap();
    let target = format!("/proc/{}/fd/{}", std::process::id(), reader.as_raw_fd());
    std::os::unix::fs::symlink(target, folder.path().join("endless")).unwrap();
    let (mut terminal, _) = Terminal::start(folder.path(), SIZE, &[], "");
    terminal.wait_for("Demo:");
    terminal.send("oendless\r");
    terminal.wait_for("Loading endless");
    terminal.send("5");
    assert!(terminal.wait_for("[5 Cost]").contains("Loading endless"));
    terminal.send("\x1b");
    assert!(terminal.wait_for("Cancelled").contains("lambda.fa"));
}
