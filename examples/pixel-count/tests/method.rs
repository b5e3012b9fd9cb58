use std::process::Command;

use disccover::{Area, Parameters, conformance};
use pixel_count as _;

#[test]
fn it_conforms() {
    conformance::check::<Area>("pixel-count", &Parameters::new(), 0.01).unwrap();
}

#[test]
fn every_command_knows_it() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("pixel-count");
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("c.csv"), "x,y,r\n0,0,1\n").unwrap();
    let run = |args: &[&str]| {
        let output = Command::new(env!("CARGO_BIN_EXE_pixel-count"))
            .args(args)
            .current_dir(&folder)
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(run(&["methods"]).contains("counts covered pixels"));
    assert!(
        run(&["area", "c.csv", "--method", "pixel-count", "--set", "pixels=1000"]).contains("3.14")
    );
    run(&["run", concat!(env!("CARGO_MANIFEST_DIR"), "/sweep.toml"), "--out", "out"]);
    assert!(
        std::fs::read_to_string(folder.join("out/report.html"))
            .unwrap()
            .contains("pixel-count[pixels=50]")
    );
}
