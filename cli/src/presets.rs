//! Commented designs that are built into the program.

/// A design to start from.
pub struct Preset {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! presets {
    ($($name:literal),+) => {
        &[
            $(Preset { name: $name, text: include_str!(concat!("../presets/", $name, ".yaml")) },)+
            Preset { name: "every_type", text: include_str!("../tests/every_type.yaml") },
        ]
    };
}

pub const PRESETS: &[Preset] = presets![
    "leo",
    "high_rate",
    "cubesat",
    "packets",
    "deep_space",
    "stages",
    "integrity",
    "beacon",
    "spreading",
    "memory"
];

/// The design of a command that is given none.
pub const BUILT_IN: &Preset = &PRESETS[0];

impl Preset {
    /// The preset of that name, in any letter case.
    pub fn find(name: &str) -> Option<&'static Self> {
        PRESETS
            .iter()
            .find(|preset| preset.name.eq_ignore_ascii_case(name))
    }

    /// The comment on its first line.
    pub fn summary(&self) -> &'static str {
        self.text
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches("# ")
    }
}
