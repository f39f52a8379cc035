//! Pin and clock constraints as PCF, LPF and SDC.

use orbitgate_hdl::{Description, description::Domain};

use crate::{
    Board, Clock, Family,
    board::{Pin, Pull},
    module::CLOCK,
};

/// The clocks, and on a board the self-test's pins.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraints {
    /// Each clock's port and rate.
    clocks: Vec<(String, Clock)>,
    io_standard: &'static str,
    pins: Vec<Assignment>,
}

#[derive(Clone, Debug, PartialEq)]
struct Assignment {
    port: &'static str,
    site: String,
    pull: Pull,
}

impl Constraints {
    /// Only the rate of the port `clk`.
    pub fn for_clock(clock: Clock) -> Self {
        Self::for_core(&Description::default(), clock)
    }

    /// The rate of each of a core's clocks, which is `clock` unless the core fixes it.
    pub fn for_core(description: &Description, clock: Clock) -> Self {
        let rate = |domain: &Domain| (domain.clk(), domain.hertz.map_or(clock, Clock::nearest));
        Self {
            clocks: description.clocks.iter().map(rate).collect(),
            io_standard: "",
            pins: Vec::new(),
        }
    }

    /// Each clock's port and rate, in the order of the description.
    pub fn clocks(&self) -> impl Iterator<Item = (&str, Clock)> {
        self.clocks.iter().map(|(port, clock)| (&**port, *clock))
    }

    /// The self-test top's ports on a board.
    #[doc(hidden)]
    pub fn for_board(board: &Board) -> Self {
        let clock = Assignment {
            port: CLOCK,
            site: board.clock_pin.clone(),
            pull: Pull::None,
        };
        let others = [
            ("button", board.button.as_ref()),
            ("led_pass", Some(&board.pass_led)),
            ("led_fail", board.fail_led.as_ref()),
        ];
        let others = others.into_iter().filter_map(|(port, pin)| {
            pin.map(|Pin { site, pull, .. }| Assignment {
                port,
                site: site.clone(),
                pull: *pull,
            })
        });
        let pins = [clock].into_iter().chain(others).collect();
        Self {
            io_standard: board.io_standard,
            pins,
            ..Self::for_clock(board.clock())
        }
    }

    /// The extension and the text of the file that nextpnr reads for a family.
    pub fn for_nextpnr(&self, family: Family) -> (&'static str, String) {
        match family {
            Family::Ice40 => ("pcf", self.pcf()),
            Family::Ecp5 => ("lpf", self.lpf()),
        }
    }

    /// The clocks as Synopsys design constraints, which vendors' tools read.
    ///
    /// A path between two clocks may take one period of the faster, and has no hold check. Cutting
    /// it instead would let the bits of a Gray code arrive out of order.
    pub fn sdc(&self) -> String {
        // Rounded down, so that the constraint is never slacker than the clock.
        let period = |(port, clock): (_, Clock)| (port, (1e6 / clock.mhz()).floor() / 1e3);
        let periods = Vec::from_iter(self.clocks().map(period));
        let mut text = String::new();
        for (port, ns) in &periods {
            text += &format!("create_clock -name {port} -period {ns:.3} [get_ports {{{port}}}]\n");
        }
        for (from, from_ns) in &periods {
            for (to, to_ns) in periods.iter().filter(|(to, _)| to != from) {
                let path = format!("-from [get_clocks {{{from}}}] -to [get_clocks {{{to}}}]");
                let ns = from_ns.min(*to_ns);
                text += &format!("set_max_delay {path} {ns:.3}\nset_false_path -hold {path}\n");
            }
        }
        text
    }

    fn pcf(&self) -> String {
        let pins = self.pins.iter().map(|Assignment { port, site, pull }| {
            let pull = if *pull == Pull::Up {
                "-pullup yes "
            } else {
                ""
            };
            format!("set_io {pull}{port} {site}\n")
        });
        let rate = |(port, clock)| format!("set_frequency {port} {clock}\n");
        pins.chain(self.clocks().map(rate)).collect()
    }

    fn lpf(&self) -> String {
        let pins = self.pins.iter().map(|Assignment { port, site, pull }| {
            let pull = match pull {
                Pull::None => "NONE",
                Pull::Up => "UP",
                Pull::Down => "DOWN",
            };
            format!(
                "LOCATE COMP \"{port}\" SITE \"{site}\";\n\
                 IOBUF PORT \"{port}\" IO_TYPE={} PULLMODE={pull};\n",
                self.io_standard
            )
        });
        let rate = |(port, clock)| format!("FREQUENCY PORT \"{port}\" {clock} MHZ;\n");
        pins.chain(self.clocks().map(rate)).collect()
    }
}
