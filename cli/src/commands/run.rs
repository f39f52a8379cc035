//! `orbitgate run`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use orbitgate_cosim::{self as cosim, Framing, Summary};

use super::beacon::Overwritten;
use crate::console::{count, note};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::output::{self, Output, pipe};
use crate::progress::Progress;
use crate::{design, input};

/// The message about bad frames lists this many.
const LISTED_FRAMES: usize = 20;

const AFTER_HELP: &str = "\
The input is frames end to end, or space packets for a `framer` or a `transmitter`. The output is
the core's frames end to end. A `crc` or a `checksum` in `check` mode gives status 1 for a bad frame.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    #[command(flatten)]
    design: design::CoreArgs,

    /// The bytes to send, or `-` for standard input
    #[arg(short, long, value_name = "IN")]
    input: PathBuf,

    #[command(flatten)]
    form: input::FormArgs,

    /// The file for the core's output, or `-` for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// What computes the output; both give the same bytes
    #[arg(long, value_enum, default_value_t = Engine::Rtl)]
    engine: Engine,

    /// Cut the input into frames of N bytes [default: the core's own length, else one frame]
    #[arg(long, value_name = "N")]
    frame_bytes: Option<NonZeroUsize>,
}

pub fn run(args: &Args) -> Result {
    let cores = args.design.load(&args.input, &args.output)?;
    let core = design::only(&cores)?;

    let framing = Framing::new(core, args.frame_bytes.map(usize::from))?;
    let explain = |error| args.explain(error);
    let (reader, length) = args.form.open(&args.input)?;
    // A file's length is known, so it need not be simulated before it is refused.
    length
        .iter()
        .try_for_each(|&bytes| framing.check_total(bytes))
        .map_err(explain)?;
    let mut reader = Overwritten::watch(reader, core, framing);
    let mut output = Output::create(&args.output)?;

    let mut listed = Vec::new();
    let list = |frame: u64| {
        if listed.is_empty() {
            // A reader that leaves early must not hide a bad frame that was already found.
            let message = format!("frame {frame}, counting from 0, failed the check");
            pipe::fail_with(Error::CheckFailed(message));
        }
        listed.extend((listed.len() < LISTED_FRAMES).then(|| frame.to_string()));
    };
    let summary = args.engine.with(core, |engine| {
        let reader = Progress::new(&mut reader, length);
        cosim::run(core, engine, framing, reader, &mut output, list).map_err(explain)
    })?;
    output.finish()?;
    // Frames that fail a check are passed on like the others.
    output::publish()?;
    reader.warn(core.name());
    conclude(core.name(), framing, &summary, listed)
}

fn conclude(name: &str, framing: Framing, summary: &Summary, mut listed: Vec<String>) -> Result {
    let frames = count(
        summary.frames,
        if framing.is_packets() {
            "packet"
        } else if summary.shortened {
            "shortened frame"
        } else {
            "frame"
        },
    );
    note(format_args!(
        "{name}: {frames}, {} in, {} out",
        count(summary.bytes_in, "byte"),
        count(summary.bytes_out, "byte")
    ));
    if summary.bad_frames == 0 {
        return Ok(());
    }
    if summary.bad_frames > listed.len() as u64 {
        listed.push("and more".into());
    }
    Err(Error::CheckFailed(format!(
        "{} of {frames} failed the check; counting from 0: {}",
        summary.bad_frames,
        listed.join(", ")
    )))
}

impl Args {
    /// Adds the names of the files, which the library does not know.
    fn explain(&self, error: cosim::Error) -> Error {
        match error {
            cosim::Error::Read(cause) => Error::reading(&self.input, &cause),
            cosim::Error::Write(cause) => Error::writing(&self.output, &cause),
            cosim::Error::Input(problem) => Error::in_input(&self.input, &problem),
            error => error.into(),
        }
    }
}
