//! Lines, toggles and corner cases. Every corner must be hit.

use orbitgate_cosim::evidence::{self, Points};
use orbitgate_cosim::{Source, Subject, Toolchain};
use serde_json::{Value, json};

use super::{Evidence, percent};
use crate::Result;

/// JSON has all of them.
const MISSES_SHOWN: usize = 5;

pub fn gather(
    tools: &Toolchain,
    subject: &Subject,
    source: &Source,
    seed: u64,
) -> Result<Evidence> {
    let coverage = evidence::coverage(tools, subject, source, seed)?;
    let (corners, lines, toggles) = (&coverage.corners, &coverage.lines, &coverage.toggles);
    let hit = corners.iter().filter(|(_, count)| *count > 0).count();
    let share = |points: &Points| {
        let (hit, total) = (points.hit, points.total());
        format!("{hit} of {total} ({})", percent(hit, total))
    };
    let mut text = vec![format!(
        "lines {}, toggles {}, corners {hit} of {}",
        share(lines),
        share(toggles),
        corners.len()
    )];
    text.extend(corners.iter().map(|(name, count)| match count {
        0 => format!("{:>9}  {name}", "NEVER"),
        _ => format!("{count:9}  {name}"),
    }));
    let absent = coverage.absent.iter();
    text.extend(
        absent.map(|name| format!("{:>9}  {name}, which the block's tready decides", "never")),
    );
    for (points, verb) in [(lines, "not run"), (toggles, "not toggled")] {
        let shown = points.missed.iter().take(MISSES_SHOWN);
        text.extend(shown.map(|point| format!("{verb}: {point}")));
        if let more @ 1.. = points.missed.len().saturating_sub(MISSES_SHOWN) {
            text.push(format!("{verb}: {more} more, which the JSON lists"));
        }
    }
    let points = |x: &Points| json!({"hit": x.hit, "total": x.total(), "missed": x.missed});
    Ok(Evidence {
        name: "coverage",
        passed: hit == corners.len(),
        lines: text,
        json: json!({
            "lines": points(lines),
            "toggles": points(toggles),
            "corners": Value::from_iter(corners.iter().cloned()),
        }),
    })
}
