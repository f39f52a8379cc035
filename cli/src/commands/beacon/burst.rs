//! `orbitgate beacon burst`

use std::path::PathBuf;

use orbitgate_cosim::send_burst;
use orbitgate_golden::beacon::{Message, Parity, Report, Standard};
use orbitgate_hdl::cores::Sampling;
use orbitgate_hdl::{Core, CoreKind, Design};

use super::overwritten::KEEP_BITS;
use super::recording::{Burst, Format, Recording};
use super::{decode, description};
use crate::console::note;
use crate::design;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::input;

const AFTER_HELP: &str = "\
Radiating such a signal can start a real rescue, even with a test protocol. Keep it in a simulator
or a cable.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The message's YAML description, or `-` for standard input [default: the T.018 example]
    description: Option<PathBuf>,

    /// The message in hex, in place of a description
    #[arg(long, conflicts_with = "description")]
    hex: Option<String>,

    /// NAME.wav; or NAME, for NAME.sigmf-meta and NAME.sigmf-data; or `-` for a WAV on standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// The kind of file [default: by the name of the output]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,

    /// A design whose beacon core has `output: samples` [default: such a core with its defaults]
    #[arg(long, value_name = "FILE")]
    design: Option<PathBuf>,

    /// The core to use, if the design has several that could send the message
    #[arg(long, value_name = "NAME", requires = "design")]
    core: Option<String>,

    /// What computes the samples; both give the same ones
    #[arg(long, value_enum, default_value_t = Engine::Rtl)]
    engine: Engine,
}

pub fn run(args: &Args) -> Result {
    let inputs = [args.description.as_deref(), args.design.as_deref()];
    input::check_one_stdin(&inputs)?;
    let given = match &args.hex {
        Some(hex) => from_hex(hex)?,
        None => description::load(args.description.as_deref())?.message,
    };
    let (core, sampling) = baseband(args, &given)?;
    let message = as_sent(given, &core);
    let recording = Recording::create(&args.output, args.format, &inputs)?;
    let bytes = args.engine.with(&core, |engine| {
        Ok(send_burst(
            &core,
            engine,
            &message.core_input(),
            message.is_self_test(),
        )?)
    })?;
    let (samples, rate) = (bytes.len() / sampling.beat_bytes(), sampling.rate());
    let names = recording.finish(&Burst {
        message: &message,
        sampling,
        bytes: &bytes,
    })?;
    note(format_args!(
        "{names}: {samples} samples at {rate} Hz, of beacon {}",
        message.id()
    ));
    Ok(())
}

fn from_hex(hex: &str) -> Result<Message> {
    let report = Report::of_hex(hex).map_err(|error| Error::BadInput(format!("--hex: {error}")))?;
    let Some(message) = report.message.clone() else {
        return Err(Error::BadInput(
            "--hex: this is not a whole message, or it has too many errors\n\
             help: `orbitgate beacon decode` explains it"
                .into(),
        ));
    };
    for remark in &report.remarks {
        note(format_args!("note: {remark}"));
    }
    for warning in &report.warnings {
        note(format_args!("warning: {warning}"));
    }
    let sent = message.hex();
    if let Some(corrected) = decode::corrections(&report) {
        note(format_args!(
            "warning: corrected {corrected}, so the message is {sent}"
        ));
    } else if report.parity == Parity::Absent || !report.remarks.is_empty() {
        note(format_args!("note: the whole message is {sent}"));
    }
    Ok(message)
}

/// What the core makes of a message, which may have data where the core puts its parity.
fn as_sent(given: Message, core: &Core) -> Message {
    let sent = match core.kind() {
        CoreKind::BeaconT001(core) if !core.bch2() => return given,
        _ => given.with_new_parity(),
    };
    if sent != given {
        note(format_args!(
            "warning: the core `{}` replaces bits 133-144 by their parity, so the burst carries {}\n\
             {KEEP_BITS}",
            core.name(),
            sent.hex()
        ));
    }
    sent
}

fn baseband(args: &Args, message: &Message) -> Result<(Core, Sampling)> {
    let standard = message.standard();
    let keys = format!("type: beacon_{}, output: samples", standard.name());
    let mut cores = match &args.design {
        None => {
            let has_final_data = *message != message.with_new_parity();
            let more = if has_final_data { ", bch2: false" } else { "" };
            let design = format!("cores: {{baseband: {{{keys}{more}}}}}");
            Design::parse("default", design.as_bytes())?.cores().into()
        }
        Some(path) => design::choose(&design::load(Some(path))?, args.core.as_slice())?,
    };
    let sampling = |core: &Core| match (core.kind(), standard) {
        (CoreKind::BeaconT018(core), Standard::T018) => core.sampling(),
        (CoreKind::BeaconT001(core), Standard::T001) => core.sampling(),
        _ => None,
    };
    cores.retain(|core| sampling(core).is_some());
    let Some(sampling) = cores.first().and_then(sampling) else {
        return Err(Error::BadInput(format!(
            "no chosen core of the design gives the samples of this message\nhelp: it needs one with `{keys}`"
        )));
    };
    Ok((design::only(&cores)?.clone(), sampling))
}
