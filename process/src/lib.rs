//! Finds outside tools, and runs them within a time limit. Only for Orbitgate's own crates.
//!
//! Most tools drive other programs, such as `cc1plus`, z3 or ABC, which must end with them. A
//! process group for each tool would see to that, but Ctrl-C would then not reach it.

#![doc(hidden)]

mod parallel;
mod search;
mod temporary;

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::process::{Command, ExitStatus, Output, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, getpid, kill_process};

pub use parallel::in_order;
pub use search::{SearchPath, path_in};
pub use temporary::{BadTmpdir, temporary_folder};

/// Like [`Command::status`], with no input. Fails with [`io::ErrorKind::TimedOut`] at `limit`.
pub fn status_within(command: &mut Command, limit: Duration) -> io::Result<ExitStatus> {
    temporary::choose_for(command);
    let mut child = command.stdin(Stdio::null()).spawn()?;
    let start = Instant::now();
    while start.elapsed() < limit {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        std::thread::sleep(Duration::from_millis(3));
    }
    kill_family(Pid::from_child(&child));
    child.wait()?;
    Err(io::ErrorKind::TimedOut.into())
}

/// Like [`Command::output`], on the terms of [`status_within`].
pub fn output_within(command: &mut Command, limit: Duration) -> io::Result<Output> {
    // Files never fill up as pipes do, so no thread has to drain them.
    let (stdout, stderr) = (temporary::file()?, temporary::file()?);
    command.stdout(stdout.try_clone()?);
    command.stderr(stderr.try_clone()?);
    Ok(Output {
        status: status_within(command, limit)?,
        stdout: contents(stdout)?,
        stderr: contents(stderr)?,
    })
}

/// Ends the program from any thread, and leaves no tool running and no temporary folder behind.
pub fn exit(status: u8) -> ! {
    children(getpid()).into_iter().for_each(kill_family);
    temporary::remove_folders();
    std::process::exit(status.into())
}

fn contents(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Any of them may have ended just now, so no signal has to arrive.
fn kill_family(parent: Pid) {
    // It must not start a new child when it sees one die.
    let _ = kill_process(parent, Signal::STOP);
    children(parent).into_iter().for_each(kill_family);
    let _ = kill_process(parent, Signal::KILL);
}

/// Only Linux lists them.
fn children(parent: Pid) -> Vec<Pid> {
    let threads = fs::read_dir(format!("/proc/{}/task", parent.as_raw_nonzero()));
    let lists: String = (threads.into_iter().flatten().flatten())
        .filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok())
        .collect();
    let ids = lists.split_whitespace();
    ids.filter_map(|id| Pid::from_raw(id.parse().ok()?))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const LONG: Duration = Duration::from_secs(300);

    fn shell(script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        command
    }

    #[test]
    fn more_output_than_a_pipe_holds_is_kept() {
        let script = "cat; head -c 300000 /dev/zero; echo sorry >&2; exit 7";
        let output = output_within(&mut shell(script), LONG).unwrap();
        assert_eq!(output.status.code(), Some(7));
        assert_eq!(output.stdout.len(), 300_000);
        assert_eq!(output.stderr, b"sorry\n");
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_tool_is_in_the_group_that_ctrl_c_reaches() {
        let output = output_within(&mut shell("cut -d ' ' -f 5 /proc/$$/stat"), LONG).unwrap();
        let group = Pid::as_raw(Some(rustix::process::getpgrp()));
        assert_eq!(output.stdout, format!("{group}\n").as_bytes());
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn what_a_hung_tool_runs_is_stopped_with_it() {
        let log = tempfile::tempfile().unwrap();
        let mut tool = shell("(sleep 600 & echo $!; wait) & wait");
        tool.stdout(log.try_clone().unwrap());
        let error = status_within(&mut tool, Duration::from_secs(2)).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::TimedOut);
        let grandchild = String::from_utf8(contents(log).unwrap()).unwrap();
        let grandchild: u32 = grandchild.trim().parse().unwrap();
        // A process that has ended has no program, even before it is reaped.
        let has_ended = |_| {
            std::thread::sleep(Duration::from_millis(50));
            fs::read_link(format!("/proc/{grandchild}/exe")).is_err()
        };
        assert!((0..200).any(has_ended));
    }
}
