//! The self-test's top module: reset, rounds and the verdict.

use super::checker::Checker;
use super::display::Display;
use super::generator::Generator;
use super::socket::Socket;
use super::{Panel, Plan};
use crate::blocks::prelude::*;

/// The first round starts after 2 to this power of cycles: an iCE40's RAMs do not work for the
/// first few microseconds after configuration.
const WAKE_UP_BIT: usize = 10;

/// Plays the same round for ever, and remembers whether one went wrong.
#[block(no_reset)]
impl Top {
    pub fn new(core: Socket, plan: &Plan, panel: &Panel) -> Self {
        let (input, output) = (core.s_axis.shape(), core.m_axis.shape());
        let zeros = |bits| Register::powering_up_as(Word::new(bits, 0u8));
        let purpose = format!(
            "Tests the core once every {} cycles. led_pass shines while every round has passed. \
             After a failure {} blinks.",
            plan.cycles,
            if panel.fail_led.is_some() {
                "led_fail"
            } else {
                "it"
            },
        );
        Self {
            button: Input::new(panel.button.is_some().into()),
            led_pass: Output::bit(),
            led_fail: Output::new(panel.fail_led.is_some().into()),
            title: Title::new("self_test", purpose),
            button_active_low: Flag::new(panel.button == Some(false)),
            presses: zeros(if panel.button.is_some() { 2 } else { 0 }) as Register,
            age: zeros(WAKE_UP_BIT + 1) as Register,
            round: Countdown::new(plan.cycles),
            restart: Flop::new(),
            stalls: zeros(23) as Register,
            judged: zeros(1) as Register,
            failed: zeros(1) as Register,
            generator: Generator::new(input, plan),
            core,
            checker: Checker::new(output, plan.signature),
            display: Display::new(panel),
        }
    }

    fn update() {
        /// Wait after configuration, and after a press of the button, which is asynchronous.
        presses = (presses << 1).replace_bit(0, button.any() ^ button_active_low);
        let awake = age.get_bit(WAKE_UP_BIT);
        if presses.get_bit(1) {
            age = 0;
        } else if !awake {
            age += 1;
        }

        /// One cycle of reset parts each round from the next.
        round.rst = !awake;
        round.step = true;
        restart = !awake || round.last;
        generator.rst = restart;
        core.rst = restart;
        checker.rst = restart;

        /// Each side pauses in a quarter of the cycles. x^23 + x^18 + 1 runs on, so rounds differ.
        stalls = (stalls << 1).replace_bit(0, stalls.get_bit(22) == stalls.get_bit(17));
        generator.pause = stalls.get_bit(0) && stalls.get_bit(1);
        checker.pause = stalls.get_bit(12) && stalls.get_bit(13);
        connect(generator, core, checker);

        /// A round fails if it ends with the wrong signature, or if frame_error rises.
        let wrong = round.last && !checker.agrees;
        let flagged = core.frame_error.any() && !restart;
        judged = awake && (judged.any() || round.last);
        failed = awake && (failed.any() || wrong || flagged);
        display.passed = judged.any() && !failed.any();
        display.failed = failed.any();
        led_pass = display.led_pass;
        led_fail = display.led_fail;
    }
}
