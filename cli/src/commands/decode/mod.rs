//! `orbitgate decode`

mod advice;
mod product;

use std::io::Write;
use std::path::PathBuf;

use orbitgate_cosim::downlink_config;
use orbitgate_golden::downlink::Config;
use orbitgate_golden::receiver::{self, Counts, Frame, Receiver};
use orbitgate_hdl::Core;

use crate::console::{count, note};
use crate::error::{Error, Result};
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::{design, input};
use advice::Sample;
use product::{Kind, PacketArgs, Product};

const AFTER_HELP: &str = "\
The design needs the `downlink` or the `transmitter` that sent the signal. If no frame is good, the
status is 1, and other settings are tried to find one that would work.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    #[command(flatten)]
    design: design::CoreArgs,

    /// The received symbols, or `-` for standard input
    #[arg(short, long, value_name = "IN")]
    input: PathBuf,

    #[command(flatten)]
    form: input::FormArgs,

    /// The file for the frames, CADUs or packets, or `-` for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// How the input's bytes hold the symbols
    #[arg(long, value_enum, default_value_t = Format::Packed)]
    format: Format,

    /// What to write
    #[arg(long, value_enum, value_name = "WHAT", default_value_t = Kind::Frames)]
    write: Kind,

    /// Also write the frames that fail a check, for `merge` to repair
    #[arg(long)]
    keep_bad: bool,

    /// Check each frame's last two bytes as its FECF, even if the design has `fecf: false`
    #[arg(long)]
    fecf: bool,

    /// Print the counts of frames as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    packets: PacketArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Hard bits, eight to a byte, the first in the top bit
    Packed,
    /// Hard bits, one to a byte
    Unpacked,
    /// Soft symbols as signed bytes
    I8,
    /// Soft symbols as unsigned bytes around 128
    U8,
    /// Soft symbols as little-endian 32-bit floats
    F32,
}

impl From<Format> for receiver::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Packed => Self::Packed,
            Format::Unpacked => Self::Unpacked,
            Format::I8 => Self::I8,
            Format::U8 => Self::U8,
            Format::F32 => Self::F32,
        }
    }
}

pub fn run(args: &Args) -> Result {
    if args.keep_bad && args.write != Kind::Frames {
        return Err(Error::BadInput(
            "`--keep-bad` goes only with `--write frames`\n\
             help: merge the frames first, or leave the option out"
                .into(),
        ));
    }
    let cores = args.design.load(&args.input, &args.output)?;
    let (name, mut config) = only_downlink(&cores)?;
    config.fecf |= args.fecf;

    let mut product = Product::new(args.write, &config, &args.packets)?;
    let (counts, sample) = args.receive(&config, &mut product)?;
    note(format_args!("{name}: {}", describe(&counts)));
    if let Some(packets) = product.describe() {
        note(format_args!("{name}: {packets}"));
    }
    if args.json {
        output::print_beside(&args.output, json(&counts, &product))?;
    }
    if counts.good == 0 {
        let advice = advice::give(&config, args.format, &counts, &sample);
        return Err(Error::CheckFailed(advice));
    }
    product.conclude()
}

/// The name and the settings of the one core among `cores` that can be decoded.
fn only_downlink(cores: &[Core]) -> Result<(String, Config)> {
    let downlink = |core: &Core| Some((core.clone(), downlink_config(core)?));
    let (downlinks, mut configs): (Vec<_>, Vec<_>) = cores.iter().filter_map(downlink).unzip();
    if downlinks.is_empty() {
        let (name, kind) = (cores[0].name(), cores[0].kind().core_type().name());
        return Err(Error::BadInput(format!(
            "this needs a `downlink` or a `transmitter`, and `{name}` has the type `{kind}`\n\
             help: `orbitgate init leo` prints a design that has one"
        )));
    }
    Ok((design::only(&downlinks)?.name().into(), configs.remove(0)))
}

impl Args {
    fn receive(&self, config: &Config, product: &mut Product) -> Result<(Counts, Sample)> {
        let mut receiver = Receiver::new(config, self.format.into())?;
        let (reader, length) = self.form.open(&self.input)?;
        let mut reader = Progress::new(reader, length);
        let mut output = Output::create(&self.output)?;
        let mut write = |frames: &mut Vec<Frame>| {
            let mut wanted = frames.drain(..).filter(|frame| frame.good || self.keep_bad);
            wanted
                .try_for_each(|frame| product.write(&frame.bytes, &mut output))
                // A live signal's frames must not wait in the buffer.
                .and_then(|()| output.flush())
                .map_err(|error| Error::writing(&self.output, &error))
        };

        let (mut frames, mut sample) = (Vec::new(), Sample::default());
        let mut buffer = vec![0; 1 << 16];
        while let Some(bytes) = input::next_piece(&self.input, &mut reader, &mut buffer)? {
            receiver.push(bytes, &mut frames);
            sample.offer(bytes, &receiver.counts());
            write(&mut frames)?;
        }
        let counts = receiver.finish(&mut frames);
        write(&mut frames)?;
        // A run with the wrong settings must not empty the result of an earlier one.
        if counts.good > 0 || (self.keep_bad && counts.bad > 0) {
            output.finish()?;
            // The bad frames were asked for, even if none is good and the status is 1.
            self.keep_bad.then(output::publish).transpose()?;
        }
        Ok((counts, sample))
    }
}

fn describe(counts: &Counts) -> String {
    let mut text = count(counts.good, "good frame");
    if counts.inverted > 0 {
        text += &format!(", {} inverted", counts.inverted);
    }
    text += &format!(", {} corrected", counts.corrected);
    if counts.corrected > 0 {
        text += &format!(" ({})", count(counts.corrected_bytes, "byte"));
    }
    text += &format!("; {} lost", counts.lost());
    if counts.lost() > 0 {
        text += &format!(" ({} bad, {} missing)", counts.bad, counts.missing);
    }
    text
}

fn json(counts: &Counts, product: &Product) -> String {
    let report = serde_json::json!({
        "good": counts.good,
        "corrected": counts.corrected,
        "corrected_bytes": counts.corrected_bytes,
        "inverted": counts.inverted,
        "lost": counts.lost(),
        "bad": counts.bad,
        "missing": counts.missing,
        "packets": product.json(),
    });
    format!("{report:#}")
}
