//! Boards: a device, and the pins that the self-test uses.

mod built_in;

use std::{collections::HashMap, path::Path};

use orbitgate_hdl::FileError;
use orbitgate_hdl::self_test::Panel;
use orbitgate_hdl::yaml::{self, Fields, Node, Problem};

use crate::{Clock, Device, Family, UnknownName};
use built_in::{BOARDS, BUILT_IN};

const IO_STANDARDS: [&str; 6] = [
    "LVCMOS33", "LVCMOS25", "LVCMOS18", "LVCMOS15", "LVCMOS12", "LVTTL33",
];

/// A board with a clock and at least one LED.
#[derive(Clone, Debug, PartialEq)]
pub struct Board {
    id: String,
    name: String,
    device: Device,
    clock: Clock,
    pub(crate) io_standard: &'static str,
    pub(crate) clock_pin: String,
    pub(crate) button: Option<Pin>,
    pub(crate) pass_led: Pin,
    pub(crate) fail_led: Option<Pin>,
}

/// A button or an LED.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pin {
    pub site: String,
    pub active_high: bool,
    pub pull: Pull,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Pull {
    #[default]
    None,
    Up,
    Down,
}

impl Board {
    /// The built-in boards.
    pub fn all() -> &'static [Self] {
        &*BOARDS
    }

    /// The built-in board of that ID, in any case.
    pub fn built_in(name: &str) -> Result<&'static Self, UnknownName> {
        let known = BUILT_IN
            .iter()
            .zip(Self::all())
            .map(|((id, aliases, _), board)| {
                (
                    *id,
                    aliases.iter().map(|&alias| alias.to_owned()).collect(),
                    board,
                )
            });
        crate::name::look_up("board", name, known)
    }

    /// Reads the contents of a board file. `file_name` labels errors, and its stem is the ID.
    pub fn parse(file_name: &str, bytes: &[u8]) -> Result<Self, FileError> {
        let id = Path::new(file_name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        yaml::read(file_name, bytes, |root| Self::read(&id, root))
    }

    /// Its name on the command line, or the stem of its file.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// What its maker calls it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its FPGA.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// The rate of its oscillator.
    pub fn clock(&self) -> Clock {
        self.clock
    }

    /// What the self-test needs to know of it.
    #[doc(hidden)]
    pub fn panel(&self) -> Panel {
        Panel {
            clock_hz: (self.clock.mhz() * 1e6).round() as usize,
            button: self.button.as_ref().map(|pin| pin.active_high),
            pass_led: self.pass_led.active_high,
            fail_led: self.fail_led.as_ref().map(|pin| pin.active_high),
        }
    }

    fn read(id: &str, root: &Node) -> Result<Self, Problem> {
        root.check_version()?;
        let fields = root.fields(&[
            "version",
            "name",
            "device",
            "package",
            "speed",
            "io_standard",
            "clock",
            "button",
            "leds",
        ])?;
        let device = read_device(&fields)?;
        let mut pins = Pins {
            device: &device,
            taken: HashMap::new(),
        };

        let clock = fields.require("clock", "its oscillator, as in `{pin: J3, mhz: 12}`")?;
        let clock = clock.fields(&["pin", "mhz"])?;
        let mhz = clock.require("mhz", "the oscillator's rate")?;
        let leds = fields.require("leds", "at least `pass: {pin: B5, active: high}` below it")?;
        let leds = leds.fields(&["pass", "fail"])?;
        let pass = leds.require(
            "pass",
            "the LED that shows the result, as in `{pin: B5, active: high}`",
        )?;
        Ok(Self {
            id: id.to_owned(),
            name: fields
                .or("name", id, read_name)?
                .trim()
                .replace(char::is_control, " "),
            clock: mhz
                .text()?
                .parse::<Clock>()
                .map_err(|bad| mhz.expected("a clock rate").help(bad.to_string()))?,
            io_standard: fields.or("io_standard", IO_STANDARDS[0], |standard| {
                standard.one_of("I/O standard", IO_STANDARDS.map(|word| (word, word)))
            })?,
            clock_pin: pins.take(&clock)?,
            button: fields
                .get("button")
                .map(|button| pins.read(button, &["pin", "active", "pull"]))
                .transpose()?,
            pass_led: pins.read(pass, LED_KEYS)?,
            fail_led: leds
                .get("fail")
                .map(|led| pins.read(led, LED_KEYS))
                .transpose()?,
            device,
        })
    }
}

const LED_KEYS: &[&str] = &["pin", "active"];

/// The name is the only free text, so only here can another code page go unnoticed.
fn read_name(node: &Node) -> Result<&str, Problem> {
    match node.text()? {
        name if name.contains(char::REPLACEMENT_CHARACTER) => Err(node
            .problem("the name is not in UTF-8")
            .help("save the file as UTF-8")),
        name => Ok(name),
    }
}

fn read_device(fields: &Fields) -> Result<Device, Problem> {
    let ids = yaml::alternatives(Device::all().iter().map(Device::id));
    let node = fields.require("device", &ids)?;
    let device: Device = node
        .text()?
        .parse()
        .map_err(|UnknownName { message, help }| node.problem(message).help(help))?;
    let ecp5_key = fields.first_given(&["speed", "io_standard"]);
    if let (Family::Ice40, Some(key)) = (device.family(), ecp5_key) {
        return Err(fields
            .problem(key, format!("`{key}` is only for the ECP5"))
            .help("remove it"));
    }
    device.fitted(fields.get("package"), fields.get("speed"))
}

/// The pins of a package, and the line on which each was given out.
struct Pins<'a> {
    device: &'a Device,
    taken: HashMap<&'a str, usize>,
}

impl Pins<'_> {
    fn read(&mut self, node: &Node, keys: &[&str]) -> Result<Pin, Problem> {
        let fields = node.fields(keys)?;
        let site = self.take(&fields)?;
        // There is no default: with the wrong guess a failed test would look like a pass.
        let active = fields.require(
            "active",
            "`high` or `low`, the level when it is lit or pressed",
        )?;
        let pulls = [("none", Pull::None), ("up", Pull::Up), ("down", Pull::Down)];
        let pull = fields.or("pull", Pull::None, |pull| pull.one_of("pull", pulls))?;
        if pull == Pull::Down && self.device.family() == Family::Ice40 {
            let problem = fields.problem("pull", "an iCE40 has no pull-down resistors");
            return Err(problem.help("write `pull: none` if the board has its own"));
        }
        Ok(Pin {
            site,
            active_high: active.one_of("level", [("high", true), ("low", false)])?,
            pull,
        })
    }

    fn take(&mut self, fields: &Fields) -> Result<String, Problem> {
        let node = fields.require("pin", "its name on the FPGA's package")?;
        let (device, wanted) = (self.device, node.text()?.trim());
        let Some(pin) = device
            .pins()
            .iter()
            .find(|pin| pin.eq_ignore_ascii_case(wanted))
        else {
            let examples = yaml::alternatives(&device.pins()[..3]);
            return Err(node.problem(format!("the {device} has no user pin {}", node.describe())).help(format!(
                "check `package`, and name the pin as the FPGA's pin-out does, such as {examples}"
            )));
        };
        match self.taken.insert(pin, node.line()) {
            None => Ok(pin.clone()),
            Some(line) => Err(node
                .problem(format!("pin `{pin}` is also used on line {line}"))
                .help("give the clock, the button and each LED a pin of its own")),
        }
    }
}
