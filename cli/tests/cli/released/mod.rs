//! What each release offered still works. `docs/compatibility.md` says what is checked and how.
//!
//! Each topic is one function that observes the program. At a release its facts are saved as the
//! record, and later they must include the record.

mod context;
mod facts;
mod hardware;
mod interface;
mod runs;

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use crate::sandbox::checkout;
use facts::Facts;

/// A release's folder.
struct Release(PathBuf);

impl Release {
    fn all() -> Vec<Self> {
        let folders = fs::read_dir(checkout("cli/tests/releases")).unwrap();
        let releases = Vec::from_iter(folders.map(|entry| Self(entry.unwrap().path())));
        assert!(!releases.is_empty());
        releases
    }

    fn is_being_recorded(&self) -> bool {
        std::env::var_os("ORBITGATE_TEST_RECORD").is_some_and(|name| self.0.ends_with(name))
    }

    fn read(&self, file: &str) -> Vec<u8> {
        let path = self.0.join(file);
        fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
    }

    fn text(&self, file: &str) -> String {
        String::from_utf8(self.read(file)).unwrap()
    }

    /// Never replaces a file, since that would hide a break.
    fn save(&self, file: &str, contents: &[u8]) {
        let saved = fs::File::create_new(self.0.join(file)).and_then(|mut x| x.write_all(contents));
        saved.unwrap_or_else(|error| panic!("cannot record {file}: {error}"));
    }
}

fn check(topic: &str, observe: fn(&Release, &str) -> Facts) {
    let file = format!("record/{topic}.txt");
    for release in Release::all() {
        let facts = observe(&release, topic);
        if release.is_being_recorded() {
            release.save(&file, facts.to_string().as_bytes());
        }
        let breaks = facts.breaks(&release.text(&file));
        let name = release.0.file_name().unwrap().display();
        assert!(
            breaks.is_empty(),
            "this breaks release {name} (see docs/compatibility.md):\n\n{}\n",
            breaks.join("\n")
        );
    }
}

macro_rules! topics {
    ($($(#[$attribute:meta])* $topic:ident: $observe:path,)+) => {
        $(#[test]
        $(#[$attribute])*
        fn $topic() {
            check(stringify!($topic), $observe);
        })+

        #[test]
        fn every_record_and_every_list_of_runs_has_its_test() {
            for release in Release::all() {
                let folders = ["record", "runs"].map(|x| fs::read_dir(release.0.join(x)).unwrap());
                for path in folders.into_iter().flatten().map(|x| x.unwrap().path()) {
                    let topic = path.file_stem().unwrap().to_str().unwrap();
                    assert!([$(stringify!($topic)),+].contains(&topic), "{path:?}");
                }
            }
        }
    };
}

topics! {
    options: interface::options,
    keys: interface::keys,
    cores: hardware::cores,
    registers: hardware::registers,
    boards: hardware::boards,
    context: context::resumed,
    beacon: runs::play,
    ber: runs::play,
    merge: runs::play,
    mission: runs::play,
    package: runs::play,
    program: runs::play,
    schedule: runs::play,
    streams: runs::play,
    synth: runs::play,
    verify: runs::play,
    #[ignore = "long"]
    evidence: runs::play,
}
