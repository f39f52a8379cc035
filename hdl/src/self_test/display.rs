//! The self-test's LEDs.

use super::Panel;
use crate::blocks::prelude::*;

/// Two flashes a second.
const CHANGES_A_SECOND: usize = 4;

/// Dark until there is a verdict. A pass shines, and a failure blinks: on its own LED if there is one.
#[derive(LogicBlock)]
pub struct Display {
    pub clock: Signal<In, Clock>,
    pub passed: Signal<In, Bit>,
    pub failed: Signal<In, Bit>,
    pub led_pass: Signal<Out, Bit>,
    pub led_fail: Bus<Out>,
    shared_led: Flag,
    pass_active_low: Flag,
    fail_active_low: Flag,
    flash: Signal<Local, Bit>,
    blink: Countdown,
    dark: Flop,
}

impl Display {
    pub fn new(panel: &Panel) -> Self {
        Self {
            clock: Signal::default(),
            passed: Signal::default(),
            failed: Signal::default(),
            led_pass: Signal::default(),
            led_fail: Bus::new(panel.fail_led.is_some().into()),
            shared_led: Flag::new(panel.fail_led.is_none()),
            pass_active_low: Flag::new(!panel.pass_led),
            fail_active_low: Flag::new(panel.fail_led == Some(false)),
            flash: Signal::default(),
            blink: Countdown::new(panel.clock_hz.div_ceil(CHANGES_A_SECOND).max(1)),
            dark: Flop::default(),
        }
    }
}

impl Logic for Display {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dark);
        clock!(self, clock, blink);
        comment!("A pass shines. A failure blinks twice a second.");
        self.blink.rst.next = !self.failed.val();
        self.blink.step.next = true;
        self.dark.d.next = self.failed.val() && (self.dark.q.val() ^ self.blink.last.val());
        self.flash.next = self.failed.val() && !self.dark.q.val();
        self.led_pass.next = (self.passed.val() || (self.shared_led.val() && self.flash.val()))
            ^ self.pass_active_low.val();
        self.led_fail.next = (self.flash.val() ^ self.fail_active_low.val()).into();
    }
}
