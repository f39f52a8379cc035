//! `orbitgate decode`

mod advice;
mod census;
mod link;
mod packets;
mod product;
mod settings;

use std::io::Write;
use std::path::PathBuf;

use orbitgate_golden::ground::assessment::{Census, Packets, Sample};
use orbitgate_golden::receiver::Frame;

use crate::console::note;
use crate::error::{Error, Result};
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::{design, input};
use link::{Format, Link, PartArgs};
use product::{Kind, Product};

const AFTER_HELP: &str = "\
The design needs the `downlink` or the `transmitter` that sent the signal. Bare frames need only a
`framer`, or `--frame-bytes`. If no frame is good or the packets do not fit their frames, the status
is 1, and other settings are tried to find one that would work.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    #[command(flatten)]
    design: design::CoreArgs,

    /// The received symbols or frames, or `-` for standard input
    #[arg(short, long, value_name = "IN")]
    input: PathBuf,

    #[command(flatten)]
    form: input::FormArgs,

    /// The file for the frames, CADUs or packets, or `-` for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// What the input's bytes hold
    #[arg(long, value_enum, default_value_t = Format::Packed)]
    format: Format,

    /// What to write
    #[arg(long, value_enum, value_name = "WHAT", default_value_t = Kind::Frames)]
    write: Kind,

    /// Also write the frames that fail a check, for `merge` to repair
    #[arg(long)]
    keep_bad: bool,

    /// Print the counts, the phases and the warnings as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    parts: PartArgs,
}

pub fn run(args: &Args) -> Result {
    let cores = args.design.load(&args.input, &args.output)?;
    let link = Link::new(&cores, args.format, &args.parts)?;
    let mut product = Product::new(args.write, args.keep_bad, &link)?;
    let (census, sample) = args.receive(&link, &mut product)?;

    let packets = product.packets();
    let advice = advice::advise(&link, &sample, &census, packets);
    args.report(
        &link,
        &census,
        packets,
        advice.as_deref().unwrap_or_default(),
    )?;

    // Bad frames were asked for, even if none is good and the status is 1.
    if args.keep_bad && census.counts.good == 0 && census.counts.bad > 0 {
        output::publish()?;
    }
    advice.map(drop).map_err(Error::CheckFailed)
}

impl Args {
    fn receive(&self, link: &Link, product: &mut Product) -> Result<(Census, Sample)> {
        let mut receiver = link.receiver()?;
        let (reader, length) = self.form.open(&self.input)?;
        let mut reader = Progress::new(reader, length);
        let mut output = Output::create(&self.output)?;
        let failed = |error| Error::writing(&self.output, &error);

        let (mut census, mut sample) = (Census::default(), Sample::default());
        let mut write = |frames: Vec<Frame>, product: &mut Product, sample: &mut Sample| {
            for frame in &frames {
                census.add(frame);
                sample.offer_frame(frame);
                product.write(frame, &mut output)?;
            }
            // A live signal's frames must not wait in the buffer.
            output.flush()
        };
        let (mut frames, mut buffer) = (Vec::new(), vec![0; 1 << 16]);
        // Nor must the news that its packets will never come.
        while !product.packets().is_some_and(Packets::is_refuted)
            && let Some(bytes) = input::next_piece(&self.input, &mut reader, &mut buffer)?
        {
            receiver.push(bytes, &mut frames);
            sample.offer_input(bytes, &receiver.counts());
            write(std::mem::take(&mut frames), product, &mut sample).map_err(failed)?;
        }
        let counts = receiver.finish(&mut frames);
        write(frames, product, &mut sample).map_err(failed)?;
        product.finish(&mut output).map_err(failed)?;
        output.finish()?;
        census.counts = counts;
        Ok((census, sample))
    }

    fn report(
        &self,
        link: &Link,
        census: &Census,
        packets: Option<&Packets>,
        warnings: &[String],
    ) -> Result {
        let name = match link.format {
            Format::Frames => &input::label(&self.input),
            _ => &link.name,
        };
        for line in census::describe(census, link)
            .into_iter()
            .chain(packets.map(packets::describe))
        {
            note(format_args!("{name}: {line}"));
        }
        for warning in warnings {
            note(format_args!("warning: {name}: {warning}"));
        }
        if self.json {
            let mut report = census::json(census, link);
            report["packets"] = packets.map(packets::json).into();
            report["warnings"] = warnings.into();
            output::print_beside(&self.output, format!("{report:#}"))?;
        }
        Ok(())
    }
}
