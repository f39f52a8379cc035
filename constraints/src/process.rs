//! Stops a tool together with the programs that it runs, such as z3 or ABC.
//!
//! A process group of its own would do that too, but Ctrl-C would then not reach the tool.

use std::{fs, process::Child};

use rustix::process::{Pid, Signal, kill_process};

pub(crate) fn stop(child: &mut Child) {
    // Any of them may have ended just now, so no call has to succeed.
    for process in family(Pid::from_child(child)) {
        let _ = kill_process(process, Signal::KILL);
    }
    let _ = child.wait();
}

/// A process and all below it. Only Linux lists a process's children.
fn family(parent: Pid) -> Vec<Pid> {
    let threads = fs::read_dir(format!("/proc/{}/task", parent.as_raw_nonzero()));
    let lists: String = (threads.into_iter().flatten().flatten())
        .filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok())
        .collect();
    let children = lists
        .split_whitespace()
        .filter_map(|id| Pid::from_raw(id.parse().ok()?));
    [parent]
        .into_iter()
        .chain(children.flat_map(family))
        .collect()
}
