//! What shows on a terminal alone.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::process::Stdio;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcsetwinsize};

use crate::{Desk, SQUARE};

/// All that a command writes to standard error when that is a terminal.
fn on_a_terminal(desk: &Desk, line: &str) -> String {
    let ours = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&ours).and_then(|()| unlockpt(&ours)).unwrap();
    tcsetwinsize(&ours, Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
    let name = ptsname(&ours, Vec::new()).unwrap();
    let theirs = File::options().write(true).open(OsStr::from_bytes(name.as_bytes())).unwrap();
    let mut child = desk
        .command(line)
        .env("TERM", "xterm")
        .stdout(Stdio::null())
        .stderr(theirs)
        .spawn()
        .unwrap();
    let mut shown = Vec::new();
    // The end of a terminal's output is an error, once the other side has closed.
    _ = File::from(ours).read_to_end(&mut shown);
    assert!(child.wait().unwrap().success());
    String::from_utf8_lossy(&shown).into()
}

#[test]
fn site_and_place_show_a_bar_on_a_terminal_and_none_elsewhere() {
    let desk = Desk::with(&[("r.wkt", SQUARE)]);
    for line in [
        "site --region r.wkt --radius 2.1 --method uniform --epsilon 0.005",
        "place --region r.wkt --radius 0.8 --count 9 --max-seconds 0.5",
    ] {
        let shown = on_a_terminal(&desk, line);
        assert!(shown.contains("placing") && shown.contains("%, "), "{line}: {shown}");
        assert_eq!(desk.output(line, 0).1, "read r.wkt: WKT, 1 feature; the plane\n");
    }
}
