//! The FPGAs of `data/devices.yaml`.

use std::{fmt, str::FromStr, sync::LazyLock};

use orbitgate_hdl::yaml::{Node, Problem};
use serde::{Deserialize, Deserializer};

use crate::UnknownName;

/// The slowest grade, so that figures hold for every ECP5.
const ECP5_SPEED: usize = 6;

static DEVICES: LazyLock<Vec<Device>> = LazyLock::new(|| {
    let dies: Vec<Die> = yaml_serde::from_str(include_str!("../data/devices.yaml"))
        .unwrap_or_else(|error| panic!("the built-in devices are wrong: {error}"));
    dies.into_iter().map(Die::into_device).collect()
});

/// An entry of the file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Die {
    id: String,
    part: String,
    family: String,
    nextpnr: String,
    packages: Vec<Package>,
}

impl Die {
    fn into_device(self) -> Device {
        let family = Family::ALL.iter().find(|family| family.id() == self.family);
        let family = *family.expect("a built-in device has a known family");
        Device {
            id: self.id,
            part: self.part,
            family,
            nextpnr: self.nextpnr,
            packages: self.packages,
            package: 0,
            speed: (family == Family::Ecp5).then_some(ECP5_SPEED),
        }
    }
}

/// Devices that share their tools.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Lattice iCE40.
    Ice40,
    /// Lattice ECP5.
    Ecp5,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[Self::Ice40, Self::Ecp5];

    /// The name that Yosys and nextpnr use.
    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Ice40 => "ice40",
            Self::Ecp5 => "ecp5",
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Ice40 => "iCE40",
            Self::Ecp5 => "ECP5",
        })
    }
}

/// An FPGA in one package and speed grade.
///
/// ```
/// # use orbitgate_constraints::Device;
/// let device: Device = "UP5K".parse()?;
/// assert_eq!(device.id(), "ice40-up5k");
/// # Ok::<(), orbitgate_constraints::UnknownName>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Device {
    id: String,
    part: String,
    family: Family,
    nextpnr: String,
    packages: Vec<Package>,
    package: usize,
    speed: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Package {
    name: String,
    #[serde(deserialize_with = "words")]
    pins: Vec<String>,
}

fn words<'de, D: Deserializer<'de>>(value: D) -> Result<Vec<String>, D::Error> {
    let text = String::deserialize(value)?;
    Ok(text.split_whitespace().map(str::to_owned).collect())
}

impl Device {
    /// Every device, in the package in which cores are measured.
    pub fn all() -> &'static [Self] {
        &DEVICES
    }

    /// Its name on the command line.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Its family.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The package's user pins.
    pub(crate) fn pins(&self) -> &[String] {
        &self.packages[self.package].pins
    }

    /// The same die as a board file's `package` and `speed` describe it.
    pub(crate) fn fitted(
        &self,
        package: Option<&Node>,
        speed: Option<&Node>,
    ) -> Result<Self, Problem> {
        let mut device = self.clone();
        if let Some(package) = package {
            let names = self.packages.iter().map(|package| package.name.as_str());
            device.package = package.one_of("package", names.zip(0..))?;
        }
        if let Some(speed) = speed {
            device.speed = Some(speed.integer_among(&[6, 7, 8])?);
        }
        Ok(device)
    }

    /// The same die in a package that it has, and in a speed grade if one is given.
    pub(crate) fn in_package(mut self, package: &str, speed: Option<usize>) -> Option<Self> {
        self.package = self.packages.iter().position(|x| x.name == package)?;
        self.speed = speed.or(self.speed);
        Some(self)
    }

    pub(crate) fn nextpnr_options(&self) -> Vec<String> {
        let package = format!("--package={}", self.packages[self.package].name);
        let speed = self.speed.map(|speed| format!("--speed={speed}"));
        [self.nextpnr.clone(), package]
            .into_iter()
            .chain(speed)
            .collect()
    }

    /// Other names that people use: `hx8k`, `25k`, the maker's part number.
    fn aliases(&self) -> Vec<String> {
        let (family, die) = self.id.split_once('-').unwrap_or_default();
        let option = self.nextpnr.trim_start_matches('-');
        vec![
            die.to_owned(),
            option.to_owned(),
            format!("{family}{option}"),
            self.part.clone(),
        ]
    }
}

/// Takes an ID, a short form of it or a part number, in any case.
impl FromStr for Device {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let known = Self::all()
            .iter()
            .map(|device| (device.id(), device.aliases(), device));
        crate::name::look_up("device", name, known).cloned()
    }
}

/// Displays the part, such as `LFE5U-25F-6 CABGA381`.
impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let speed = self
            .speed
            .map(|speed| format!("-{speed}"))
            .unwrap_or_default();
        f.pad(&format!(
            "{}{speed} {}",
            self.part, self.packages[self.package].name
        ))
    }
}
