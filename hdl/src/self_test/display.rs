//! The self-test's LEDs.

use super::Panel;
use crate::blocks::prelude::*;

/// Two flashes a second.
const CHANGES_A_SECOND: usize = 4;

/// Dark until there is a verdict. A pass shines, and a failure blinks: on its own LED if there is one.
#[block(no_reset)]
impl Display {
    pub fn new(panel: &Panel) -> Self {
        Self {
            passed: Input::bit(),
            failed: Input::bit(),
            led_pass: Output::bit(),
            led_fail: Output::new(panel.fail_led.is_some().into()),
            shared_led: Flag::new(panel.fail_led.is_none()),
            pass_active_low: Flag::new(!panel.pass_led),
            fail_active_low: Flag::new(panel.fail_led == Some(false)),
            blink: Countdown::new(panel.clock_hz.div_ceil(CHANGES_A_SECOND).max(1)),
            dark: Flop::new(),
        }
    }

    fn update() {
        /// A pass shines. A failure blinks twice a second.
        blink.rst = !failed;
        blink.step = true;
        dark = failed && (dark ^ blink.last);
        let flash = failed && !dark;
        led_pass = (passed || (shared_led && flash)) ^ pass_active_low;
        led_fail = flash ^ fail_active_low;
    }
}
