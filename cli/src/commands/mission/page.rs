//! A mission as one HTML page that needs no other file.

use std::io::Read;
use std::path::Path;

use orbitgate_mission::{MemoryState, Reception};

use super::report::{Report, Table};
use crate::error::{Error, Result};
use crate::plot::{Chart, Series};
use crate::{input, output};

const OPENING: &str = "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
    <meta name=\"generator\" content=\"Orbitgate\">\n";
const STYLE: &str = "body { font: 16px/1.5 sans-serif; color: #222; max-width: 76em; margin: 2em auto; padding: 0 1em }
section { display: flex; flex-wrap: wrap; gap: 1em 3em; align-items: start }
caption { text-align: left; font-weight: bold; white-space: nowrap }
td:first-child { text-align: right; padding-right: .6em; font-variant-numeric: tabular-nums }
figure { margin: 1em 0; flex: 1 1 32em } svg { width: 100%; height: auto } figcaption { color: #555 }";
/// A line has about this many points, however long the mission.
const POINTS: usize = 400;
/// A station's share of good frames is taken over at least this many.
const WINDOW: usize = 50;

/// Refuses to replace a file that is not an earlier mission's page.
pub fn check_replaceable(path: &Path) -> Result {
    if output::is_stdout(path) || input::length(path).is_none() {
        return Ok(());
    }
    let mut opening = [0; OPENING.len()];
    if input::open(path)?.read_exact(&mut opening).is_ok() && opening == OPENING.as_bytes() {
        return Ok(());
    }
    Err(Error::BadInput(format!(
        "{} is in the way, and is not a mission's page\nhelp: move it, or give another name with `-o`",
        path.display()
    )))
}

pub fn html(report: &Report) -> String {
    let figures = [
        (
            memory_fill(report),
            "Storing moves to the other module when one is full. A playback frees what it has sent.",
        ),
        (
            upsets(report),
            "The scrubber finds an upset within a pass. An uncorrectable word counts each time that it is read.",
        ),
        (
            stations(report),
            "All passes end to end, without fill. A frame is good if it passed every check of the downlink.",
        ),
        (
            gain(report),
            "The merge takes any station's good frame, and with an FECF repairs some that none of them had.",
        ),
    ];
    let figure = |(chart, caption): (Chart, &str)| {
        format!(
            "<figure>{}<figcaption>{caption}</figcaption></figure>\n",
            chart.svg()
        )
    };
    format!(
        "{OPENING}<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>Mission: {label}</title>\n<style>\n{STYLE}\n</style>\n<h1>Mission: {label}</h1>\n\
         <p>Seed {}. The memories and the downlink are the generated Verilog, in Verilator. Upsets \
         and noise are simulated.</p>\n<section>\n{}</section>\n<section>\n{}</section>\n</html>\n",
        report.seed,
        report.tables().map(table).concat(),
        figures.map(figure).concat(),
        label = escaped(&report.label),
    )
}

fn table((title, rows): Table) -> String {
    let row = |(label, count): &(String, u64)| format!("<tr><td>{count}<td>{}\n", escaped(label));
    let rows: String = rows.iter().map(row).collect();
    format!("<table><caption>{title}</caption>\n{rows}</table>\n")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

fn chart(
    title: &str,
    x_label: &str,
    y_label: &str,
    lines: Vec<(String, Vec<(f64, f64)>)>,
) -> Chart {
    let series = |(colour, (name, points))| Series {
        name,
        points,
        colour,
        ..Series::default()
    };
    Chart {
        title: title.into(),
        x_label: x_label.into(),
        y_label: y_label.into(),
        series: lines.into_iter().enumerate().map(series).collect(),
        ..Chart::default()
    }
}

/// One value in each group of seconds: the last.
fn over_time(
    report: &Report,
    name: &str,
    value: impl Fn(&MemoryState) -> f64,
) -> (String, Vec<(f64, f64)>) {
    let states = &report.outcome.memory;
    let kept = states
        .iter()
        .enumerate()
        .rev()
        .step_by(states.len().div_ceil(POINTS));
    (
        name.into(),
        kept.map(|(index, state)| ((index + 1) as f64, value(state)))
            .collect(),
    )
}

fn memory_fill(report: &Report) -> Chart {
    let lines = [(0, "primary"), (1, "redundant")]
        .map(|(side, name)| over_time(report, name, |x| 100.0 * x.fill[side]));
    chart(
        "Memory fill",
        "second",
        "places with unsent frames, %",
        lines.into(),
    )
}

fn upsets(report: &Report) -> Chart {
    let lines = vec![
        over_time(report, "bits upset", |state| state.upsets.injected as f64),
        over_time(report, "reads corrected", |state| {
            state.upsets.corrected as f64
        }),
        over_time(report, "reads uncorrectable", |state| {
            state.upsets.uncorrectable as f64
        }),
    ];
    chart("Upsets", "second", "since the start", lines)
}

/// For each window of frames: where it ends, its length, and its good frames.
fn windows(
    report: &Report,
    is_good: impl Fn(&Reception) -> bool,
) -> impl Iterator<Item = [f64; 3]> {
    let frames = &report.outcome.frames;
    frames
        .chunks(WINDOW.max(frames.len() / POINTS))
        .scan(0, move |end, window| {
            *end += window.len();
            let good = window.iter().filter(|frame| is_good(frame)).count();
            Some([*end, window.len(), good].map(|count| count as f64))
        })
}

fn stations(report: &Report) -> Chart {
    let line = |(index, name): (usize, &String)| {
        let shares = windows(report, |frame| frame.stations[index]);
        (
            name.clone(),
            shares
                .map(|[end, all, good]| (end, 100.0 * good / all))
                .collect(),
        )
    };
    let lines = report.stations.iter().enumerate().map(line).collect();
    chart("Each station's frames", "frames sent", "good, %", lines)
}

fn gain(report: &Report) -> Chart {
    let lost = |name: &str, is_good: &dyn Fn(&Reception) -> bool| {
        let totals = windows(report, is_good).scan(0.0, |lost, [end, all, good]| {
            *lost += all - good;
            Some((end, *lost))
        });
        (name.to_owned(), totals.collect())
    };
    let alone = |(index, name)| lost(&format!("{name} alone"), &|frame| frame.stations[index]);
    let mut lines: Vec<_> = report.stations.iter().enumerate().map(alone).collect();
    lines.push(lost("any station's good frame", &|frame| {
        frame.stations.contains(&true)
    }));
    lines.push(lost("merged, with repairs", &|frame| frame.merged));
    chart(
        "The merge's gain",
        "frames sent",
        "frames lost so far",
        lines,
    )
}
