//! `orbitgate merge`

mod layout;
mod report;

use std::fmt::Display;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use orbitgate_golden::merge::{self, Layout, Merged, Merger, Options, Report, Status};

use crate::console::note;
use crate::error::{Error, Result};
use crate::input;
use crate::output::{self, Output};
use crate::progress::Progress;
pub use layout::schema;

const EXAMPLES: &str = "\
A layout:
  record_bytes: 140
  time: {offset: 0, bytes: 8}                   # optional
  sync: {offset: 8, value: FAF320}              # optional
  counter: {offset: 11, bytes: 4}
  check: {type: crc16, from: 11, offset: 138}

For the frames that `decode --keep-bad` writes:
  {preset: tm, record_bytes: 1115}
  {preset: aos, record_bytes: 892, virtual_channel: 5}";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The YAML file that says where the fields of a record lie, as below
    layout: PathBuf,

    /// The recordings, one for each station: records of one length, end to end
    #[arg(required = true, value_name = "FILE")]
    recordings: Vec<PathBuf>,

    #[command(flatten)]
    form: input::FormArgs,

    /// The file for the merged records, or `-` for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// Keep a repair only if its chance of being wrong is at most this, from 0 to 1
    #[arg(long, value_name = "CHANCE", default_value_t = Options::default().risk, value_parser = chance)]
    risk: f64,

    /// Which repairs to try
    #[arg(long, value_enum, default_value_t = Searches::All)]
    repairs: Searches,

    /// The CSV list of repaired, disputed and bad frames, and of guesses at the order [default: OUT.marks.csv, if OUT is a file]
    #[arg(long, value_name = "FILE")]
    marks: Option<PathBuf>,

    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Searches {
    /// No repairs: only take a good copy, if any station has one
    None,
    /// Fixed values, delayed copies, votes, and bytes from two copies (Jung and Kim, 2012)
    Published,
    /// Also whole bursts, and single bits in any number of bytes
    All,
}

fn chance(text: &str) -> std::result::Result<f64, &'static str> {
    let (share, whole) = text.split_once('/').unwrap_or((text, "1"));
    let ratio = share
        .parse::<f64>()
        .and_then(|share| Ok(share / whole.parse::<f64>()?));
    let chance = ratio.ok().filter(|chance| (0.0..=1.0).contains(chance));
    chance.ok_or("give a number from 0 to 1, such as 0.001 or 1/1000")
}

pub fn run(args: &Args) -> Result {
    let marks_path = args.marks_path();
    args.check_paths(marks_path.as_deref())?;
    let layout = layout::load(&args.layout)?;
    let mut options = Options::default();
    options.risk = args.risk;
    options.searches = match args.repairs {
        Searches::None => merge::Searches::None,
        Searches::Published => merge::Searches::Published,
        Searches::All => merge::Searches::All,
    };
    let mut merger = Merger::new(&layout, options, args.open()?)
        .map_err(|error| Error::in_input(&args.layout, &error.to_string()))?;

    let mut output = Output::create(&args.output)?;
    let mut marks = marks_path.as_deref().map(Marks::create).transpose()?;
    let mut first_guess = None;
    for (index, merged) in merger.by_ref().enumerate() {
        let merged = merged.map_err(|e| Error::reading(&args.recordings[e.station], &e.cause))?;
        (output.write_all(&merged.record)).map_err(|e| Error::writing(&args.output, &e))?;
        if let Some(marks) = &mut marks {
            marks.add(index, &merged)?;
        }
        first_guess = first_guess.or(merged.order_guessed.then_some(index));
    }
    let counts = merger.report();
    drop(merger);
    args.check_fit(&layout, &counts)?;
    marks.map_or(Ok(()), |marks| marks.output.finish())?;
    output.finish()?;

    let names: Vec<_> = args
        .recordings
        .iter()
        .map(|path| input::label(path))
        .collect();
    report::warnings(&counts, &names).iter().for_each(note);
    if let Some(first) = first_guess {
        note(report::guess_warning(&counts, first, marks_path.as_deref()));
    }
    let text = match args.json {
        true => report::json(&counts, &names, args.risk, marks_path.as_deref()),
        false => report::tables(&counts, &names),
    };
    let marks_on_stdout = marks_path.as_deref().filter(|path| output::is_stdout(path));
    output::print_beside(marks_on_stdout.unwrap_or(&args.output), text)
}

impl Args {
    fn marks_path(&self) -> Option<PathBuf> {
        let mut beside = self.output.clone().into_os_string();
        beside.push(".marks.csv");
        let default = output::is_file(&self.output).then(|| beside.into());
        self.marks.clone().or(default)
    }

    fn check_paths(&self, marks: Option<&Path>) -> Result {
        let paths = self.recordings.iter().chain([&self.layout]);
        let inputs: Vec<_> = paths.map(|path| Some(path.as_path())).collect();
        input::check_one_stdin(&inputs)?;
        output::check_spares(&self.output, &inputs)?;
        let Some(marks) = marks else {
            return Ok(());
        };
        if output::is_same(marks, &self.output) {
            let message = "the marks and the records cannot share an output\n\
                           help: give `--marks` another name";
            return Err(Error::BadInput(message.into()));
        }
        output::check_spares(marks, &inputs)
    }

    /// The longest recording stands for the progress of all.
    fn open(&self) -> Result<Vec<Box<dyn Read>>> {
        let longest = self
            .recordings
            .iter()
            .max_by_key(|path| input::length(path));
        let open = |path: &PathBuf| -> Result<Box<dyn Read>> {
            let (reader, length) = self.form.open(path)?;
            Ok(
                match longest.is_some_and(|longest| std::ptr::eq(longest, path)) {
                    true => Box::new(Progress::new(reader, length)),
                    false => reader,
                },
            )
        };
        self.recordings.iter().map(open).collect()
    }

    /// Refuses a layout that plainly belongs to other recordings.
    fn check_fit(&self, layout: &Layout, report: &Report) -> Result {
        let total = |count: fn(&merge::StationReport) -> u64| -> u64 {
            report.stations.iter().map(count).sum()
        };
        let (records, unsynced) = (total(|s| s.records), total(|s| s.bad_sync));
        let fault = if records == 0 && total(|s| s.unselected) > 0 {
            "it selects none of their records\nhelp: check `virtual_channel` or `select`".to_owned()
        } else if records == 0 && total(|s| s.cut_off_bytes) > 0 {
            "each is shorter than a record\nhelp: check `record_bytes`".to_owned()
        } else if 4 * unsynced > 3 * records && 4 * total(|s| s.good) < records {
            format!(
                "{unsynced} of their {records} records lack the sync word\n\
                 help: check `sync`, and that records have {} bytes",
                layout.record_bytes
            )
        } else {
            return Ok(());
        };
        let problem = format!("this layout does not fit the recordings: {fault}");
        Err(Error::in_input(&self.layout, &problem))
    }
}

/// The side file: a line for each frame that did not simply arrive, and for each guess at the order.
struct Marks<'a> {
    path: &'a Path,
    output: Output,
}

impl<'a> Marks<'a> {
    fn create(path: &'a Path) -> Result<Self> {
        let mut output = Output::create(path)?;
        writeln!(output, "record,counter,status,copies,station,risk")
            .map_err(|error| Error::writing(path, &error))?;
        Ok(Self { path, output })
    }

    fn add(&mut self, index: usize, merged: &Merged) -> Result {
        let Merged {
            counter,
            status,
            copies,
            station,
            risk,
            ..
        } = merged;
        let risk = match status.is_repair() {
            true => format!("{risk:.1e}"),
            false => String::new(),
        };
        let mut line = |mark: &dyn Display, risk: &str| {
            writeln!(
                self.output,
                "{index},{counter},{mark},{copies},{station},{risk}"
            )
            .map_err(|error| Error::writing(self.path, &error))
        };
        if merged.order_guessed {
            line(&"order_guessed", "")?;
        }
        match status {
            Status::Received => Ok(()),
            _ => line(status, &risk),
        }
    }
}
