//! The counts of frames, for people and as JSON.

use orbitgate_golden::ground::assessment::Census;
use orbitgate_golden::ground::receiver::Phase;
use serde_json::{Value, json};

use super::link::{Format, Link};
use super::settings::changed_keys;
use crate::console::count;

/// Bare frames have none.
fn phases(census: &Census, link: &Link) -> Vec<(Phase, u64)> {
    match link.format {
        Format::Frames => Vec::new(),
        _ => census.phases(),
    }
}

fn other_code(census: &Census, link: &Link) -> Option<String> {
    let code = (link.config.convolutional).filter(|_| link.format != Format::Frames)?;
    let mut working = link.config.clone();
    working.convolutional = Some(census.code_in_place_of(code)?);
    changed_keys(&link.config, &working).pop()
}

pub fn describe(census: &Census, link: &Link) -> Vec<String> {
    let (counts, gaps) = (census.counts, census.gaps());
    let mut text = count(counts.good, "good frame");
    if !link.is_checked() && counts.good > 0 {
        text += " (unchecked)";
    }
    for (number, state) in [
        (counts.inverted, "inverted"),
        (census.repeated(), "repeated"),
    ] {
        if number > 0 {
            text += &format!(", {number} {state}");
        }
    }
    text += &format!(", {} corrected", counts.corrected);
    if counts.corrected > 0 {
        text += &format!(" ({})", count(counts.corrected_bytes, "byte"));
    }
    text += &format!("; {} lost", census.lost());
    if census.lost() > 0 {
        text += &format!(" ({} bad, {} missing)", counts.bad, gaps.missing);
    }

    let phases = phases(census, link);
    let phase = |(phase, frames): &(Phase, u64)| match phases.len() {
        1 => format!("phase {phase}"),
        _ => format!("phase {phase}: {}", count(frames, "frame")),
    };
    let other_code = other_code(census, link);
    let other_code = other_code.map(|key| format!("if the link is BPSK, it has {key}"));
    [text]
        .into_iter()
        .chain(phases.iter().map(phase))
        .chain(other_code)
        .collect()
}

pub fn warnings(census: &Census) -> Vec<String> {
    let mut warnings = Vec::new();
    let (restarts, room) = (census.gaps().restarts, census.perhaps_lost());
    if restarts > 0 {
        let times = count(restarts, "time");
        warnings.push(format!(
            "a frame count went back {times}, so a loss there is unseen"
        ));
    }
    if room > 0 {
        warnings.push(format!(
            "pauses have room for {}; no frame count shows whether any was lost there",
            count(room, "more frame")
        ));
    }
    warnings
}

pub fn json(census: &Census, link: &Link) -> Value {
    let (counts, gaps) = (census.counts, census.gaps());
    let phase = |(phase, frames): (Phase, u64)| {
        json!({
            "degrees": phase.degrees,
            "swapped": phase.swapped,
            "q_delay": phase.q_delay,
            "frames": frames,
        })
    };
    json!({
        "good": counts.good,
        "checked": link.is_checked(),
        "corrected": counts.corrected,
        "corrected_bytes": counts.corrected_bytes,
        "inverted": counts.inverted,
        "lost": census.lost(),
        "bad": counts.bad,
        "missing": gaps.missing,
        "repeated": census.repeated(),
        "judged_by": if census.is_counted() { "counts" } else { "spacing" },
        "phases": Vec::from_iter(phases(census, link).into_iter().map(phase)),
    })
}
