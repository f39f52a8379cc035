//! Packages, in the tools of the colleague who gets one.

mod documents;
mod testbench;

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use orbitgate_hdl::{Core, Design};
use orbitgate_package::{Options, Overwrite, Package};
use tempfile::TempDir;

/// A core of each type, and its package.
static EVERY_TYPE: LazyLock<Vec<(Core, Package)>> = LazyLock::new(|| {
    let design = Design::parse("d", include_bytes!("../../../cli/tests/every_type.yaml")).unwrap();
    let with_package = |core: &Core| (core.clone(), package(core));
    design.cores().iter().map(with_package).collect()
});

fn package(core: &Core) -> Package {
    Package::new(core, &Options::default()).unwrap()
}

/// A package on the disk.
struct Folder {
    name: String,
    path: PathBuf,
    _output: TempDir,
}

impl Folder {
    fn of(package: &Package) -> Self {
        let output = tempfile::tempdir().unwrap();
        let packages = std::slice::from_ref(package);
        orbitgate_package::write(output.path(), packages, Overwrite::OnlyGenerated).unwrap();
        Self {
            name: package.name().into(),
            path: output.path().join(package.name()),
            _output: output,
        }
    }

    /// The file whose name is the core's and this ending.
    fn file(&self, ending: &str) -> PathBuf {
        self.path.join(format!("{}{ending}", self.name))
    }

    fn read(&self, ending: &str) -> String {
        std::fs::read_to_string(self.file(ending)).unwrap()
    }

    /// Whether a script succeeds there, and all that it says. `$N` is the core's name.
    fn shell(&self, script: &str) -> (bool, String) {
        let mut shell = Command::new("sh");
        shell.arg("-ec").arg(format!("exec 2>&1; {script}"));
        let output = shell
            .current_dir(&self.path)
            .env("N", &self.name)
            .output()
            .unwrap();
        (
            output.status.success(),
            String::from_utf8_lossy(&output.stdout).into(),
        )
    }

    #[track_caller]
    fn succeeds(&self, script: &str) -> String {
        let (succeeded, said) = self.shell(script);
        assert!(succeeded, "{}: {script}\n{said}", self.name);
        said
    }
}
