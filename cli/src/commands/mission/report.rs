//! A mission's figures, for people and as JSON.

use std::fmt;

use orbitgate_mission::{Fate, Outcome};
use serde_json::{Value, json};

pub struct Report {
    /// The scenario's name.
    pub label: String,
    pub seed: u64,
    pub stations: Vec<String>,
    pub outcome: Outcome,
}

/// A title, and rows of a label and a count.
pub type Table = (String, Vec<(String, u64)>);

/// Its key in JSON, and its words.
fn names(fate: Fate) -> (&'static str, &'static str) {
    match fate {
        Fate::Received => ("received", "delivered from a station's good frame"),
        Fate::Repaired => ("repaired", "delivered after a repair in the merge"),
        Fate::OnBoard => ("on_board", "still on board, read back whole"),
        Fate::MemoryFull => ("memory_full", "lost in storing: both memories were full"),
        Fate::DoubleError => ("double_error", "lost in the memory: a double error"),
        Fate::BeyondRepair => ("beyond_repair", "lost in the merge: damaged beyond repair"),
        Fate::NotHeard => (
            "not_heard",
            "lost in the channel: no station kept the frame",
        ),
        Fate::Unaccounted => ("unaccounted", "unaccounted for"),
    }
}

impl Report {
    fn at_each_station(&self) -> impl Iterator<Item = (&str, u64)> {
        let stations = self.stations.iter().enumerate();
        stations.map(|(index, name)| (name.as_str(), self.outcome.good_at(index)))
    }

    /// Injected, corrected, uncorrectable, and Bad pages.
    fn upsets(&self) -> [u64; 4] {
        self.outcome.memory.last().map_or([0; 4], |last| {
            let upsets = last.upsets;
            [
                upsets.injected,
                upsets.corrected,
                upsets.uncorrectable,
                last.bad_pages as u64,
            ]
        })
    }

    pub fn tables(&self) -> [Table; 3] {
        let outcome = &self.outcome;
        let row = |label: &str, count| (label.to_owned(), count);
        let fates = Fate::ALL.map(|fate| row(names(fate).1, outcome.packets(fate)));
        let altered = row("arrived altered", outcome.altered as u64);
        let labels = [
            "bits upset",
            "reads corrected",
            "reads uncorrectable",
            "pages Bad at the end",
        ];
        let stations = self
            .at_each_station()
            .map(|(name, good)| row(&format!("good at {name}"), good));
        let merges = [
            row("good at any station", outcome.good_at_any_station()),
            row("good after the merge", outcome.good_after_merge()),
        ];
        [
            (
                format!(
                    "{} packets in {} s",
                    outcome.fates.len(),
                    outcome.memory.len()
                ),
                fates.into_iter().chain([altered]).collect(),
            ),
            (
                format!("Two memories, over {} clocks", outcome.memory_cycles),
                labels
                    .into_iter()
                    .zip(self.upsets())
                    .map(|(label, count)| row(label, count))
                    .collect(),
            ),
            (
                format!(
                    "{} frames with packets, among {} CADUs",
                    outcome.frames.len(),
                    outcome.cadus
                ),
                stations.chain(merges).collect(),
            ),
        ]
    }

    pub fn json(&self) -> Value {
        let outcome = &self.outcome;
        let [injected, corrected, uncorrectable, bad_pages] = self.upsets();
        json!({
            "seed": self.seed,
            "seconds": outcome.memory.len(),
            "packets": outcome.fates.len(),
            "fates": Value::from_iter(Fate::ALL.map(|fate| (names(fate).0, outcome.packets(fate)))),
            "altered": outcome.altered,
            "memory": {
                "cycles": outcome.memory_cycles,
                "upsets": injected,
                "corrected": corrected,
                "uncorrectable": uncorrectable,
                "bad_pages": bad_pages,
            },
            "frames": {
                "cadus": outcome.cadus,
                "sent": outcome.frames.len(),
                "stations": Value::from_iter(self.at_each_station()),
                "any_station": outcome.good_at_any_station(),
                "merged": outcome.good_after_merge(),
            },
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |(title, rows): Table| {
            let rows = rows
                .iter()
                .map(|(label, count)| format!("\n{count:9}  {label}"));
            title + &rows.collect::<String>()
        };
        f.write_str(&self.tables().map(text).join("\n"))
    }
}
