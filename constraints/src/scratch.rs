//! The folder in which tools run.
//!
//! Tools are given only plain file names: YoWASP sees little but the current folder, and no path
//! of the user's ever enters a Yosys script.

use std::{
    env,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    process::{Command, ExitStatus},
};

use orbitgate_process::{status_within, temporary_folder};
use serde::de::DeserializeOwned;
use tempfile::TempDir;

use crate::{FlowError, Tool};

const LOG_LINES_SHOWN: usize = 6;

/// Only for Orbitgate's own crates.
#[doc(hidden)]
pub enum Scratch {
    Temporary(TempDir),
    Kept(PathBuf),
}

/// How a run ended, and what the tool printed.
pub struct Outcome {
    pub status: ExitStatus,
    pub log: String,
}

impl Outcome {
    /// The log of a run that succeeded.
    pub fn into_log(self, tool: &Tool) -> Result<String, FlowError> {
        if self.status.success() {
            return Ok(self.log);
        }
        let lines: Vec<_> = self
            .log
            .lines()
            .filter(|line| !line.trim().is_empty())
            .collect();
        let ending = &lines[lines.len().saturating_sub(LOG_LINES_SHOWN)..];
        let ending: String = ending.iter().map(|line| format!("\n  {line}")).collect();
        Err(tool.broke(format!("failed ({}){ending}", self.status)))
    }
}

impl Scratch {
    pub fn new() -> Result<Self, FlowError> {
        temporary_folder()
            .map(Self::Temporary)
            .map_err(unusable(&env::temp_dir()))
    }

    /// A folder that outlives the run.
    pub(crate) fn kept(folder: PathBuf) -> Result<Self, FlowError> {
        fs::create_dir_all(&folder).map_err(unusable(&folder))?;
        Ok(Self::Kept(folder))
    }

    fn path(&self) -> &Path {
        match self {
            Self::Temporary(folder) => folder.path(),
            Self::Kept(folder) => folder,
        }
    }

    /// Removes what an earlier run left under `name`, so that it cannot pass for this run's result.
    pub(crate) fn clear(&self, name: &str) -> Result<(), FlowError> {
        let path = self.path().join(name);
        match fs::remove_file(&path) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(unusable(&path)(cause)),
            _ => Ok(()),
        }
    }

    pub fn write(&self, name: &str, text: &str) -> Result<(), FlowError> {
        let path = self.path().join(name);
        fs::write(&path, text).map_err(unusable(&path))
    }

    /// A file that `tool` should have written.
    pub fn read(&self, tool: &Tool, name: &str) -> Result<Vec<u8>, FlowError> {
        match fs::read(self.path().join(name)) {
            Ok(bytes) if !bytes.is_empty() => Ok(bytes),
            _ => Err(tool.broke(format!("ended without writing {name}"))),
        }
    }

    pub(crate) fn read_json<T: DeserializeOwned>(
        &self,
        tool: &Tool,
        name: &str,
    ) -> Result<T, FlowError> {
        serde_json::from_slice(&self.read(tool, name)?)
            .map_err(|cause| tool.broke(format!("wrote a {name} that cannot be read: {cause}")))
    }

    /// Runs a tool that must succeed, and returns what it printed.
    pub fn run(&self, tool: &Tool, job: &str, arguments: &[&str]) -> Result<String, FlowError> {
        self.attempt(tool, job, arguments)?.into_log(tool)
    }

    /// Runs a tool to its end or its time limit. `job` names the log, so it differs between runs.
    pub fn attempt(
        &self,
        tool: &Tool,
        job: &str,
        arguments: &[&str],
    ) -> Result<Outcome, FlowError> {
        let log_path = self.path().join(format!("{job}.log"));
        let log = File::create(&log_path).map_err(unusable(&log_path))?;
        let mut command = Command::new(&tool.path);
        if let Some(first) = &tool.search_first {
            let rest = env::var_os("PATH").unwrap_or_default();
            let path = env::join_paths([first.clone()].into_iter().chain(env::split_paths(&rest)));
            command.env("PATH", path.unwrap_or(rest));
        }
        command
            .args(arguments)
            .current_dir(self.path())
            .stdout(log.try_clone().map_err(unusable(&log_path))?)
            .stderr(log);
        let status =
            status_within(&mut command, tool.time_limit).map_err(|cause| match cause.kind() {
                io::ErrorKind::TimedOut => FlowError::HungTool {
                    tool: tool.path.clone(),
                    limit: tool.time_limit,
                },
                _ => tool.broke(format!("cannot be run: {cause}")),
            })?;
        let log = fs::read(&log_path).map_err(unusable(&log_path))?;
        Ok(Outcome {
            status,
            log: String::from_utf8_lossy(&log).into_owned(),
        })
    }
}

fn unusable(path: &Path) -> impl FnOnce(io::Error) -> FlowError + '_ {
    move |cause| FlowError::Scratch {
        path: path.to_owned(),
        cause,
    }
}
