//! `orbitgate ber`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use orbitgate_cosim::code_config;
use orbitgate_golden::downlink::Config;
use orbitgate_golden::receiver::ErrorRate;
use serde_json::json;

use crate::console::note;
use crate::design::DesignArgs;
use crate::error::{Error, Result};
use crate::output::{self, Output};
use crate::plot::{Chart, Series};

const PROGRESS_PERIOD: Duration = Duration::from_secs(2);

const AFTER_HELP: &str = "\
Random frames go through the golden models as BPSK in white noise, and are decoded from soft
symbols with perfect frame sync. No Verilog is simulated.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, allow_negative_numbers = true)]
pub struct Args {
    #[command(flatten)]
    design: DesignArgs,

    /// The file for the plot, or `-` for standard output
    #[arg(short, long, value_name = "SVG", default_value = "ber.svg")]
    output: PathBuf,

    /// The lowest Eb/N0
    #[arg(long, value_name = "DB", default_value_t = -1.0, value_parser = decibels)]
    from: f64,

    /// The highest Eb/N0; a curve also ends at its first point without errors
    #[arg(long, value_name = "DB", default_value_t = 12.0, value_parser = decibels)]
    to: f64,

    /// The step from one Eb/N0 to the next
    #[arg(long, value_name = "DB", default_value_t = 0.25, value_parser = decibels)]
    step: f64,

    /// The most bits to send for a point, which also ends at 100 wrong frames
    #[arg(long, value_name = "N", default_value = "5e6", value_parser = crate::input::amount)]
    bits: u64,

    /// The seed of all frames and noise
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// Print the points as JSON
    #[arg(long)]
    json: bool,
}

fn decibels(text: &str) -> std::result::Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value: &f64| value.abs() <= 50.0);
    value.ok_or("give a number of decibels from -50 to 50")
}

type Curve<'a> = (&'a str, Vec<ErrorRate>);

pub fn run(args: &Args) -> Result {
    output::check_spares(&args.output, &[args.design.design.as_deref()])?;
    if args.step < 0.01 || args.from > args.to {
        let message = "there are no such points\n\
                       help: `--from` must not exceed `--to`, and `--step` is at least 0.01";
        return Err(Error::BadInput(message.into()));
    }
    let cores = args.design.load()?;
    let coded = cores
        .iter()
        .filter_map(|core| Some((core.name(), code_config(core)?)));
    let coded: Vec<_> = coded.collect();
    if coded.is_empty() {
        let message = "no core here has a code to measure\n\
                       help: it takes `downlink`, `transmitter`, `rs_encoder`, `convolutional` and `turbo_encoder`";
        return Err(Error::BadInput(message.into()));
    }
    let plot = Output::create(&args.output)?;

    let mut curves = Vec::new();
    let sweep = |(name, config): &(&str, Config)| args.sweep(name, config);
    orbitgate_process::in_order(&coded, sweep, |(name, _), points| {
        curves.push((*name, points?));
        Result::<()>::Ok(())
    })?;
    plot.finish_with(chart(&curves).svg())?;
    let text = if args.json {
        json(&curves)
    } else {
        table(&curves)
    };
    output::print_beside(&args.output, text)
}

impl Args {
    fn sweep(&self, name: &str, config: &Config) -> Result<Vec<ErrorRate>> {
        let at = |index: u32| ((self.from + f64::from(index) * self.step) * 1e6).round() / 1e6;
        let levels = (0..).map(at).take_while(|&eb_n0_db| eb_n0_db <= self.to);
        let mut shown = Instant::now();
        let show = |point: &ErrorRate| {
            // Short work shows nothing.
            if shown.elapsed() >= PROGRESS_PERIOD {
                shown = Instant::now();
                note(format_args!("{name}: {:.2} dB done", point.eb_n0_db));
            }
        };
        Ok(ErrorRate::curve(
            config, levels, self.bits, self.seed, show,
        )?)
    }
}

fn chart(curves: &[Curve]) -> Chart {
    let mut series = Vec::new();
    for (colour, (name, points)) in curves.iter().enumerate() {
        for (unit, dashed) in [("bits", false), ("frames", true)] {
            let rate = if dashed {
                ErrorRate::of_frames
            } else {
                ErrorRate::of_bits
            };
            series.push(Series {
                name: format!("{name}, {unit}"),
                points: points.iter().map(|p| (p.eb_n0_db, rate(p))).collect(),
                colour,
                dashed,
                dotted: !dashed,
            });
        }
    }
    // The reference runs down as far as any curve does, so that the coding gain can be read off.
    let all = || curves.iter().flat_map(|(_, points)| points);
    let start = all().map(|point| point.eb_n0_db).fold(f64::MAX, f64::min);
    let rates = all().map(ErrorRate::of_bits).filter(|&rate| rate > 0.0);
    let floor = 10_f64.powf(rates.fold(1e-3, f64::min).log10().floor());
    let uncoded = (0..).map(|tenths| start + f64::from(tenths) / 10.0);
    let uncoded = uncoded.map(|eb_n0_db| (eb_n0_db, ErrorRate::uncoded(eb_n0_db)));
    series.push(Series {
        name: "no code, bits".into(),
        points: uncoded.take_while(|&(_, rate)| rate >= floor).collect(),
        colour: 6,
        ..Series::default()
    });
    Chart {
        title: "Errors after decoding: BPSK in white noise, simulated".into(),
        x_label: "Eb/N0 (dB)".into(),
        y_label: "Error rate".into(),
        log_y: true,
        series,
    }
}

fn table(curves: &[Curve]) -> String {
    let mut lines = vec!["Eb/N0 dB        bits  error rate    frames  error rate  core".to_owned()];
    for (name, points) in curves {
        for point @ ErrorRate {
            eb_n0_db,
            bits,
            frames,
            ..
        } in points
        {
            let [of_bits, of_frames] = [point.of_bits(), point.of_frames()].map(|rate| {
                if rate > 0.0 {
                    format!("{rate:.2e}")
                } else {
                    "0".to_owned()
                }
            });
            lines.push(format!(
                "{eb_n0_db:>8.2} {bits:>11} {of_bits:>11} {frames:>9} {of_frames:>11}  {name}"
            ));
        }
    }
    lines.join("\n")
}

fn json(curves: &[Curve]) -> String {
    let point = |point: &ErrorRate| {
        json!({
            "eb_n0_db": point.eb_n0_db,
            "bits": point.bits,
            "wrong_bits": point.wrong_bits,
            "frames": point.frames,
            "wrong_frames": point.wrong_frames,
        })
    };
    let curve = |(name, points): &Curve| json!({"name": name, "points": points.iter().map(point).collect::<Vec<_>>()});
    let cores: Vec<_> = curves.iter().map(curve).collect();
    format!("{:#}", json!({ "cores": cores }))
}
