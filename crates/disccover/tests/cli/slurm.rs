//! `scripts/slurm.sh`, with a stand-in for `sbatch` that notes its arguments.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::Desk;

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "it needs GNU realpath")]
fn a_built_in_name_serves_and_only_the_shards_are_an_array() {
    let desk = Desk::with(&[("bin/sbatch", "#!/bin/sh\necho \"$CONFIG $*\" >> calls\necho 42\n")]);
    std::fs::set_permissions(desk.path("bin/sbatch"), std::fs::Permissions::from_mode(0o755))
        .unwrap();
    let status = Command::new("bash")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts/slurm.sh"))
        .args(
            "quadtree-circles 4 out --array=1-4%2 -p long -a 1-2 --dependency afterok:7".split(' '),
        )
        .env("DISCCOVER", env!("CARGO_BIN_EXE_disccover"))
        .env("PATH", format!("{}:{}", desk.path("bin").display(), std::env::var("PATH").unwrap()))
        .current_dir(desk.path(""))
        .status();
    assert!(status.unwrap().success());
    let calls = desk.read("calls");
    let (shards, merge) = calls.split_once('\n').unwrap();
    assert!(
        shards.starts_with("quadtree-circles ") && shards.contains("--array=1-4%2"),
        "{shards}"
    );
    assert!(merge.contains("afterany:42") && merge.ends_with("merge.log -p long\n"), "{merge}");
}
