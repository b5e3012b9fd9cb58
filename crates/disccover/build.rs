//! Builds the papers' experiments and their data into the command.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let [package, out] = ["CARGO_MANIFEST_DIR", "OUT_DIR"]
        .map(|name| PathBuf::from(env::var_os(name).unwrap_or_default()));
    let mut entries = Vec::new();
    for name in ["configs", "experiments"] {
        // A package has its own copies; a checkout has links to the workspace's, where links work.
        let folder = Some(package.join(name))
            .filter(|own| own.is_dir())
            .unwrap_or_else(|| package.join("../..").join(name));
        println!("cargo::rerun-if-changed={}", folder.display());
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            entries.push(format!(
                "({:?}, include_bytes!({:?})),",
                format!("{name}/{}", entry.file_name().display()),
                entry.path()
            ));
        }
    }
    entries.sort();
    fs::write(out.join("built_in.rs"), format!("&[{}]", entries.concat()))
}
