//! Pin and clock constraints as PCF, LPF and SDC.

use crate::{
    Board, Clock, Family,
    board::{Pin, Pull},
    module::CLOCK,
};

/// A clock, and on a board the self-test's pins.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraints {
    clock: Clock,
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
        Self {
            clock,
            io_standard: "",
            pins: Vec::new(),
        }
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
            clock: board.clock(),
            io_standard: board.io_standard,
            pins,
        }
    }

    /// The extension and the text of the file that nextpnr reads for a family.
    pub fn for_nextpnr(&self, family: Family) -> (&'static str, String) {
        match family {
            Family::Ice40 => ("pcf", self.pcf()),
            Family::Ecp5 => ("lpf", self.lpf()),
        }
    }

    /// The clock as Synopsys design constraints, which vendors' tools read.
    pub fn sdc(&self) -> String {
        // Rounded down, so that the constraint is never slacker than the clock.
        let period_ns = (1e6 / self.clock.mhz()).floor() / 1e3;
        format!("create_clock -name {CLOCK} -period {period_ns:.3} [get_ports {{{CLOCK}}}]\n")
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
        pins.chain([format!("set_frequency {CLOCK} {}\n", self.clock)])
            .collect()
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
        pins.chain([format!("FREQUENCY PORT \"{CLOCK}\" {} MHZ;\n", self.clock)])
            .collect()
    }
}
