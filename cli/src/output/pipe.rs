//! Ends a command when the reader of its pipe has gone, even if it has nothing to write just then.

use std::fs::File;
use std::os::fd::AsFd;
use std::os::unix::fs::FileTypeExt;
use std::sync::OnceLock;
use std::thread;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::retry_on_intr;

use crate::error::Error;

/// A command that is all but done gets this long to end by itself, with its own status.
const GRACE: Duration = Duration::from_secs(1);

static FAILURE: OnceLock<Error> = OnceLock::new();

/// Ends the program soon after `stream` loses its reader, if it is a pipe.
pub fn watch(stream: impl AsFd) {
    let Ok(stream) = stream.as_fd().try_clone_to_owned().map(File::from) else {
        return;
    };
    let kind = stream.metadata().map(|metadata| metadata.file_type());
    if !kind.is_ok_and(|kind| kind.is_fifo() || kind.is_socket()) {
        return;
    }
    thread::spawn(move || {
        // With no event asked for, only an error or a hang-up ends the wait.
        if retry_on_intr(|| poll(&mut [PollFd::new(&stream, PollFlags::empty())], None)).is_ok() {
            thread::sleep(GRACE);
            let _no_file_moves = super::finished();
            orbitgate_process::exit(super::report(Error::OutputClosed));
        }
    });
}

/// From now on, a closed pipe is no success. The first error that is given stands.
pub fn fail_with(error: Error) {
    FAILURE.get_or_init(|| error);
}

/// A closed pipe is no success before this `work` is done.
pub fn fail_before(work: &str) {
    fail_with(Error::BadInput(format!(
        "the pipe was closed before {work}\nhelp: read it to its end, or send it to a file"
    )));
}

/// Why a closed pipe is no success, if it is not.
pub(super) fn failure() -> Option<Error> {
    FAILURE.get().cloned()
}
