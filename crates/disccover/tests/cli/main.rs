//! The command, run as users run it. There is a module for each command.

mod area;
mod boolean;
mod breakdowns;
mod budgets;
mod earth_configs;
mod experiments;
mod exports;
mod headers;
mod methods;
mod overlaps;
mod place;
mod promises;
mod report;
mod rounds;
mod run;
mod site;
#[cfg(unix)]
mod slurm;
mod surface;
mod sweeps;
mod systems;
mod tables;
#[cfg(target_os = "linux")]
mod terminal;
mod verdicts;
mod weights;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// An empty working folder.
struct Desk(tempfile::TempDir);

impl Desk {
    fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Arguments are parted by spaces; `{root}` stands for the repository.
    fn command(&self, line: &str) -> Command {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        let mut command = Command::new(env!("CARGO_BIN_EXE_disccover"));
        command.args(line.split(' ').map(|arg| arg.replace("{root}", root.to_str().unwrap())));
        command.current_dir(self.0.path());
        command
    }

    #[track_caller]
    fn output(&self, line: &str, code: i32) -> (String, String) {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        let stdout = String::from_utf8(stdout).unwrap();
        let stderr = String::from_utf8(stderr).unwrap();
        assert_eq!(status.code(), Some(code), "{line}\n{stdout}{stderr}");
        (stdout, stderr)
    }

    #[track_caller]
    fn ok(&self, line: &str) -> String {
        self.output(line, 0).0
    }

    #[track_caller]
    fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(&format!("{line} --json"))).unwrap()
    }

    /// The warnings of a command that succeeds, which its JSON must hold too.
    #[track_caller]
    fn warnings(&self, line: &str) -> String {
        let (printed, said) = self.output(&format!("{line} --json"), 0);
        let json: serde_json::Value = serde_json::from_str(&printed).unwrap();
        let listed = json["warnings"].as_array().unwrap().iter();
        assert_eq!(
            listed.map(|own| format!("warning: {}\n", own.as_str().unwrap())).collect::<String>(),
            said
        );
        said
    }

    /// The command must exit with 1, and say all of these.
    #[track_caller]
    fn refuses(&self, line: &str, words: &[&str]) {
        let said = self.output(line, 1).1;
        assert!(words.iter().all(|word| said.contains(word)), "{words:?} are not all in: {said}");
    }

    /// A CSV file's rows, each by its columns' names.
    fn rows(&self, name: &str) -> Vec<std::collections::BTreeMap<String, String>> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    /// The cells of a table of the folder `out`, without its header.
    fn table(&self, name: &str) -> Vec<Vec<String>> {
        let cells = |line: &str| {
            let line = line.strip_prefix("| ")?.strip_suffix(" |")?;
            Some(line.split(" | ").map(|cell| cell.replace('\\', "")).collect())
        };
        self.read(&format!("out/tables/{name}.md")).lines().filter_map(cells).skip(1).collect()
    }

    /// A folder's trials without their times.
    fn untimed(&self, folder: &str) -> Vec<std::collections::BTreeMap<String, String>> {
        let mut rows = self.rows(&format!("{folder}/trials.csv"));
        rows.iter_mut().for_each(|row| _ = row.remove("seconds").unwrap());
        rows
    }
}

#[track_caller]
fn assert_near(found: &serde_json::Value, expected: f64, relative: f64) {
    let found = found.as_f64().unwrap();
    assert!((found - expected).abs() <= relative * expected.abs(), "{found} is not {expected}");
}

const SQUARE: &str = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))";

/// A quick experiment: 3 blocks, 4 variants and 4 trials.
const CONFIG: &str = r#"problem = "area"
seed = 7
trials = 4

[[scenes]]
kind = "synthetic"
vertices = { from = 3, to = 5 }

[[methods]]
name = "quadtree"
epsilon = 1e-3
sample_epsilon = 0.1
n_min = [50, 5000]

[[methods]]
name = "monte-carlo"
samples = 1e3

[[methods]]
name = "exact"
"#;

/// Two unit disks, each through the other's centre, and the area that they share.
const TWO: &str = "id,x,y,r\na,0,0,1\nb,1,0,1";
const LENS: f64 = 2.0 * std::f64::consts::FRAC_PI_3 - 0.866_025_403_784_438_6;
