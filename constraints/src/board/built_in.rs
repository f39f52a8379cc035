//! The boards of `data/boards`. They have the form of a user's board file, and need no messages.

use std::error::Error;
use std::sync::LazyLock;

use serde::Deserialize;

use super::{Board, IO_STANDARDS, Pin, Pull};
use crate::{Clock, Device};

/// Each built-in board's ID, other names and file.
pub(super) const BUILT_IN: [(&str, &[&str], &str); 4] = [
    (
        "icebreaker",
        &[],
        include_str!("../../data/boards/icebreaker.yaml"),
    ),
    (
        "hx8k-breakout",
        &[
            "hx8k",
            "ice40-hx8k",
            "ice40-hx8k-breakout",
            "ice40-hx8k-b-evn",
        ],
        include_str!("../../data/boards/hx8k-breakout.yaml"),
    ),
    (
        "ulx3s-85f",
        &["ulx3s"],
        include_str!("../../data/boards/ulx3s-85f.yaml"),
    ),
    (
        "ulx3s-25f",
        &[],
        include_str!("../../data/boards/ulx3s-25f.yaml"),
    ),
];

pub(super) static BOARDS: LazyLock<[Board; BUILT_IN.len()]> = LazyLock::new(|| {
    BUILT_IN.map(|(id, _, text)| {
        read(id, text).unwrap_or_else(|error| panic!("the built-in board {id} is wrong: {error}"))
    })
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BoardFile {
    name: String,
    device: String,
    package: String,
    speed: Option<usize>,
    io_standard: Option<String>,
    clock: Oscillator,
    button: Option<Wire>,
    leds: Leds,
}

#[derive(Deserialize)]
struct Oscillator {
    pin: String,
    mhz: f64,
}

#[derive(Deserialize)]
struct Leds {
    pass: Wire,
    fail: Option<Wire>,
}

#[derive(Deserialize)]
struct Wire {
    pin: String,
    active: Level,
    #[serde(default)]
    pull: Pull,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Level {
    Low,
    High,
}

fn read(id: &str, text: &str) -> Result<Board, Box<dyn Error>> {
    let file: BoardFile = yaml_serde::from_str(text)?;
    let device: Device = file.device.parse()?;
    let standard = file.io_standard.as_deref().unwrap_or(IO_STANDARDS[0]);
    let standard = IO_STANDARDS.into_iter().find(|&known| known == standard);
    let pin = |wire: Wire| Pin {
        site: wire.pin,
        active_high: wire.active == Level::High,
        pull: wire.pull,
    };
    Ok(Board {
        id: id.into(),
        name: file.name,
        device: (device.in_package(&file.package, file.speed)).ok_or("no such package")?,
        clock: Clock::from_mhz(file.clock.mhz)?,
        io_standard: standard.ok_or("no such I/O standard")?,
        clock_pin: file.clock.pin,
        button: file.button.map(pin),
        pass_led: pin(file.leds.pass),
        fail_led: file.leds.fail.map(pin),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// That reader also checks each pin against the package.
    #[test]
    fn each_means_the_same_as_a_users_file() {
        for ((id, _, text), board) in BUILT_IN.iter().zip(Board::all()) {
            assert_eq!(&Board::parse(id, text.as_bytes()).unwrap(), board);
        }
    }
}
