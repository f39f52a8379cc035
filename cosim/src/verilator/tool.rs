//! Runs an outside program with a time limit.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::Duration;

use orbitgate_process::{BadTmpdir, output_within};

use crate::{Error, Result};

/// A tool's own words are cut to this many lines in an error.
const QUOTED_LINES: usize = 20;

#[derive(Clone, Debug)]
pub(crate) struct Tool {
    pub program: PathBuf,
    pub timeout: Duration,
}

pub(crate) struct Output {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Tool {
    /// Runs the tool, and returns its standard output if it succeeds.
    pub fn run(&self, folder: &Path, arguments: &[impl AsRef<OsStr>]) -> Result<String> {
        let output = self.try_run(folder, arguments)?;
        if output.status.success() {
            Ok(output.stdout)
        } else {
            Err(self.failed(&output))
        }
    }

    /// The first line of the tool's answer.
    pub fn ask(&self, question: &[&str]) -> Result<String> {
        let answer = self.run(Path::new("/"), question)?;
        Ok(answer.lines().next().unwrap_or_default().trim().to_owned())
    }

    /// Runs the tool to its end, whatever its exit status.
    pub fn try_run(&self, folder: &Path, arguments: &[impl AsRef<OsStr>]) -> Result<Output> {
        let mut command = Command::new(&self.program);
        command
            .args(arguments)
            .current_dir(folder)
            .env("LC_ALL", "C");
        let output =
            output_within(&mut command, self.timeout).map_err(|cause| self.blame(cause))?;
        Ok(Output {
            status: output.status,
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        })
    }

    fn blame(&self, cause: io::Error) -> Error {
        match cause.downcast() {
            Ok(BadTmpdir(cause)) => Error::Scratch {
                path: std::env::temp_dir(),
                cause,
            },
            Err(cause) if cause.kind() == io::ErrorKind::TimedOut => self.broke(format!(
                "was stopped after {} s; set ORBITGATE_TOOL_TIMEOUT to allow it more seconds",
                self.timeout.as_secs_f32()
            )),
            Err(cause) => self.broke(format!("could not be run: {cause}")),
        }
    }

    pub fn failed(&self, output: &Output) -> Error {
        self.broke(format!(
            "failed ({}):\n{}",
            output.status,
            quote(&output.stderr)
        ))
    }

    pub fn broke(&self, problem: String) -> Error {
        Error::ToolBroke {
            tool: self.program.display().to_string(),
            problem,
        }
    }
}

/// The first lines of a tool's complaint, indented.
pub(super) fn quote(complaint: &str) -> String {
    let lines = complaint.lines().take(QUOTED_LINES);
    lines
        .map(|line| format!("  {line}"))
        .collect::<Vec<_>>()
        .join("\n")
}
