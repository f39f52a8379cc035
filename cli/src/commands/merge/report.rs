//! What each station gave and what each step recovered, for people and as JSON.

use std::path::Path;

use orbitgate_golden::merge::{Report, StationReport, Status};
use serde_json::json;

use crate::console::count;

fn meaning(status: Status) -> &'static str {
    match status {
        Status::Received => "a station had a good copy",
        Status::Disputed => "copies that differ pass the check",
        Status::Fixed => "repaired by the counter and fixed values",
        Status::Delayed => "repaired by delayed copies",
        Status::Voted => "repaired by a vote",
        Status::Combined => "repaired from the bytes of two copies",
        Status::Solved => "repaired bit by bit",
        _ => "kept, and known to be bad",
    }
}

pub fn tables(report: &Report, names: &[String]) -> String {
    let mut lines = vec!["   records       good  renumbered  duplicates  recording".to_owned()];
    for (station, name) in report.stations.iter().zip(names) {
        let StationReport {
            records,
            good,
            renumbered,
            duplicates,
            ..
        } = station;
        lines.push(format!(
            "{records:>10} {good:>10} {renumbered:>11} {duplicates:>11}  {name}"
        ));
    }
    lines.push("\n    frames  status".to_owned());
    for &status in Status::ALL {
        let frames = report.count(status);
        lines.push(format!("{frames:>10}  {status:<9} {}", meaning(status)));
    }
    let (bad, repaired) = (report.count(Status::Bad), report.repaired());
    let percent = |frames: u64| 100.0 * frames as f64 / report.frames().max(1) as f64;
    lines.push(format!(
        "\n{} written; {} more reached no station.\n\
         {bad} bad ({:.2}%), against {} ({:.2}%) without repairs.",
        count(report.frames(), "frame"),
        report.missing,
        percent(bad),
        bad + repaired,
        percent(bad + repaired),
    ));
    if repaired > 0 {
        let wrong = report.expected_wrong;
        lines.push(format!(
            "Expected to be wrong: {wrong:.3} of {}.",
            count(repaired, "repair")
        ));
    }
    if report.order_guesses > 0 {
        let places = count(report.order_guesses, "place");
        lines.push(format!("The order is a guess in {places}."));
    }
    lines.join("\n")
}

pub fn guess_warning(report: &Report, first: usize, marks: Option<&Path>) -> String {
    let list = match marks {
        Some(marks) => format!("{} lists each as `order_guessed`", marks.display()),
        None => "`--marks FILE` lists each".to_owned(),
    };
    format!(
        "warning: the order of the frames is a guess in {}, first at record {first}: \
         the counter may have wrapped there unseen\n\
         help: every good frame is kept; {list}",
        count(report.order_guesses, "place"),
    )
}

pub fn warnings(report: &Report, names: &[String]) -> Vec<String> {
    let mut warnings = Vec::new();
    for (station, name) in report.stations.iter().zip(names) {
        let mut warn = |text: &str| warnings.push(format!("warning: {name}: {text}"));
        for (number, noun, fate) in [
            (
                station.cut_off_bytes,
                "byte",
                "of a last record that is not whole",
            ),
            (station.skipped_bytes, "byte", "to find the sync again"),
            (station.leading_noise, "record", "of noise at the start"),
            (station.too_late, "record", "of frames that were long past"),
        ] {
            if number > 0 {
                warn(&format!("left out {} {fate}", count(number, noun)));
            }
        }
        if station.records == 0 {
            warn("it has no records to merge");
        } else if station.good == 0 {
            warn(
                "no record passes the check; if that is unexpected, look at `check` in the layout",
            );
        }
    }
    warnings
}

pub fn json(report: &Report, names: &[String], risk: f64, marks: Option<&Path>) -> String {
    let station = |(station, name): (&StationReport, _)| {
        json!({
            "file": name,
            "records": station.records,
            "good": station.good,
            "bad_sync": station.bad_sync,
            "renumbered": station.renumbered,
            "duplicates": station.duplicates,
            "leading_noise": station.leading_noise,
            "too_late": station.too_late,
            "unselected": station.unselected,
            "skipped_bytes": station.skipped_bytes,
            "cut_off_bytes": station.cut_off_bytes,
            "clock_offset": station.clock_offset,
        })
    };
    let steps = Status::ALL
        .iter()
        .map(|&status| (status.to_string(), report.count(status).into()));
    let report = json!({
        "frames": report.frames(),
        "good": report.frames() - report.count(Status::Bad),
        "bad": report.count(Status::Bad),
        "repaired": report.repaired(),
        "missing": report.missing,
        "order_guesses": report.order_guesses,
        "steps": serde_json::Map::from_iter(steps),
        "risk": risk,
        "expected_wrong": report.expected_wrong,
        "marks": marks.map(Path::to_string_lossy),
        "stations": report.stations.iter().zip(names).map(station).collect::<Vec<_>>(),
    });
    format!("{report:#}")
}
