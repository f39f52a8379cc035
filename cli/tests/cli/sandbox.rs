//! Runs the program in an empty folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// A folder that is deleted after the test. Its name is awkward on purpose.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::with_prefix("it's a test ").unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in one of its folders, in order.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A shell script to stand in for a tool.
    pub fn script(&self, name: &str, body: &str) -> PathBuf {
        // A file that this process wrote could be held open by another test's child, and not run.
        let write = r#"printf '#!/bin/sh\n%s\n' "$1" > "$0" && chmod +x "$0""#;
        let path = self.path(name);
        assert!(
            Command::new("sh")
                .args(["-c", write])
                .arg(&path)
                .arg(body)
                .status()
                .unwrap()
                .success()
        );
        path
    }

    /// The program with these arguments, to be adjusted and then given to [`Outcome::of`].
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_orbitgate"));
        self.inside(command.args(arguments));
        command
    }

    /// Runs a script as a user would, with the program on `PATH` and the Python tools installed.
    pub fn shell(&self, script: &str) -> Outcome {
        let program = Path::new(env!("CARGO_BIN_EXE_orbitgate"));
        let (folder, path) = (program.parent().unwrap(), std::env::var("PATH").unwrap());
        let python_tools = std::env::var_os("ORBITGATE_TEST_PYTHON_TOOLS");
        let python_tools = python_tools.map_or(checkout("target/python-tools"), PathBuf::from);
        let scripts = python_tools.join("bin");
        let mut shell = Command::new("bash");
        shell.args(["-euo", "pipefail", "-c", script]);
        shell.env(
            "PATH",
            format!("{}:{path}:{}", folder.display(), scripts.display()),
        );
        shell
            .env("PYTHONPATH", python_tools)
            .env("PYTHONDONTWRITEBYTECODE", "1");
        shell.env("CHECKOUT", checkout(""));
        Outcome::of(self.inside(&mut shell))
    }

    fn inside<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        let cache = concat!(env!("CARGO_TARGET_TMPDIR"), "/models");
        command
            .current_dir(&self.0)
            .env("ORBITGATE_CACHE", cache)
            .stdin(Stdio::null())
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }
}

/// A path from the top of the project.
pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

/// What a finished command left.
#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Its standard output. It must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// It must have ended with `status`, and said all of `phrases` on standard error.
    #[track_caller]
    pub fn fails(&self, status: i32, phrases: &[&str]) {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        for phrase in phrases {
            assert!(
                self.stderr.contains(phrase),
                "no {phrase:?} in:\n{}",
                self.stderr
            );
        }
    }
}
