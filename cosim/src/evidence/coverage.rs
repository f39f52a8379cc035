//! Verilator's line and toggle coverage over all scenarios, and the corner cases that they hit.

use std::collections::BTreeMap;
use std::fs;

use orbitgate_hdl::CoreKind;

use super::corners::Corners;
use super::recording::{Recording, unusable};
use super::require_pass;
use crate::verify::Suite;
use crate::{Result, Source, Subject, Toolchain};

/// What the scenarios reach.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coverage {
    /// Blocks and branches of the Verilog that ran.
    pub lines: Points,
    /// Bits of signals that both rose and fell in one scenario.
    pub toggles: Points,
    /// Each corner case that the core has, and how often it was hit.
    pub corners: Vec<(String, u64)>,
    /// The stalls that a user's block never made on its inputs. It may have no such corner.
    pub absent: Vec<String>,
}

/// Coverage points of one kind.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Points {
    /// How many were hit.
    pub hit: usize,
    /// The others, each with its line in the Verilog.
    pub missed: Vec<String>,
}

impl Points {
    /// How many there are.
    pub fn total(&self) -> usize {
        self.hit + self.missed.len()
    }
}

/// A point's file, line, column and name. Instances of one module share their points.
type Point = (String, u32, u32, String);

/// Measures what [`verify`](crate::verify()) covers with the same arguments.
pub fn coverage(
    tools: &Toolchain,
    subject: &Subject,
    source: &Source,
    seed: u64,
) -> Result<Coverage> {
    let recording = Recording::new(tools.build_covered(source)?, u64::MAX)?;
    let mut corners = Corners::new(subject, &recording);
    let mut hits: [BTreeMap<Point, bool>; 2] = Default::default();
    let suite = Suite::new(subject, seed)?;
    let (report, _) = suite.play(&recording.model, |_, cycles| {
        let mut first = true;
        recording.rows(cycles, |row| {
            corners.watch(row, std::mem::take(&mut first));
            Ok(())
        })?;
        let path = recording.path("coverage");
        let text = fs::read_to_string(&path).map_err(unusable(&path))?;
        fs::remove_file(&path).map_err(unusable(&path))?;
        for ((is_toggle, point), count) in counts(&text) {
            // A bit that changes twice has gone both ways.
            let needed = 1 + u64::from(is_toggle);
            *hits[usize::from(is_toggle)].entry(point).or_default() |= count >= needed;
        }
        Ok(())
    })?;
    let own = require_pass(report)?.counts.into_iter();
    let own = own.map(|(name, count)| (name.to_owned(), count));
    let [lines, toggles] = hits.map(points);
    let stalls = match subject.core().kind() {
        CoreKind::Own(_) => Corners::input_stalls(&subject.core().description()),
        _ => Vec::new(),
    };
    let is_absent = |(name, count): &(String, u64)| *count == 0 && stalls.contains(name);
    let (absent, corners): (Vec<_>, _) =
        corners.counts().into_iter().chain(own).partition(is_absent);
    Ok(Coverage {
        lines,
        toggles,
        corners,
        absent: absent.into_iter().map(|(name, _)| name).collect(),
    })
}

/// Reads lines such as `C '\x01l\x0212\x01page\x02v_toggle/top\x01o\x02data[3]' 57`.
fn counts(text: &str) -> BTreeMap<(bool, Point), u64> {
    let mut counts = BTreeMap::new();
    let entries = text.lines().filter_map(|line| line.strip_prefix("C '"));
    for (keys, count) in entries.filter_map(|entry| entry.rsplit_once("' ")) {
        let value = |wanted: &str| {
            let mut pairs = keys
                .split('\x01')
                .filter_map(|pair| pair.split_once('\x02'));
            pairs
                .find(|(key, _)| *key == wanted)
                .map_or("", |(_, value)| value)
        };
        let number = |key| value(key).parse().unwrap_or(0);
        // Newer releases count a bit's rises and falls apart, as `data[3]:0->1`.
        let name = value("o").split(':').next().unwrap_or_default();
        let file = value("f").trim_start_matches("./");
        let point = (file.into(), number("l"), number("n"), name.into());
        let is_toggle = value("page").starts_with("v_toggle");
        *counts.entry((is_toggle, point)).or_default() += count.parse().unwrap_or(0);
    }
    counts
}

fn points(hits: BTreeMap<Point, bool>) -> Points {
    let mut points = Points::default();
    for ((file, line, _, name), hit) in hits {
        match hit {
            true => points.hit += 1,
            false => points.missed.push(format!("{file}:{line}: {name}")),
        }
    }
    points
}
