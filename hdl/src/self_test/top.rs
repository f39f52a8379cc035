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
#[derive(LogicBlock)]
pub struct Top {
    pub clock: Signal<In, Clock>,
    pub button: Bus<In>,
    pub led_pass: Signal<Out, Bit>,
    pub led_fail: Bus<Out>,
    title: Title,
    button_active_low: Flag,
    wake_up_bit: Number,
    awake: Signal<Local, Bit>,
    wrong: Signal<Local, Bit>,
    flagged: Signal<Local, Bit>,
    presses: Register,
    age: Register,
    round: Countdown,
    restart: Flop,
    stalls: Register,
    judged: Register,
    failed: Register,
    generator: Generator,
    core: Socket,
    checker: Checker,
    display: Display,
}

impl Top {
    pub fn new(core: Socket, plan: &Plan, panel: &Panel) -> Self {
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
            clock: Signal::default(),
            button: Bus::new(panel.button.is_some().into()),
            led_pass: Signal::default(),
            led_fail: Bus::new(panel.fail_led.is_some().into()),
            title: Title::new("self_test", purpose),
            button_active_low: Flag::new(panel.button == Some(false)),
            wake_up_bit: Number::new(WAKE_UP_BIT),
            awake: Signal::default(),
            wrong: Signal::default(),
            flagged: Signal::default(),
            presses: zeros(if panel.button.is_some() { 2 } else { 0 }),
            age: zeros(WAKE_UP_BIT + 1),
            round: Countdown::new(plan.cycles),
            restart: Flop::default(),
            stalls: zeros(23),
            judged: zeros(1),
            failed: zeros(1),
            generator: Generator::new(core.s_axis.shape(), plan),
            checker: Checker::new(core.m_axis.shape(), plan.signature),
            core,
            display: Display::new(panel),
        }
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, presses, age, restart, stalls, judged, failed);
        clock!(self, clock, round, generator, core, checker, display);

        comment!(
            "Wait after configuration, and after a press of the button, which is asynchronous."
        );
        self.presses.d.next = (self.presses.q.val() << 1)
            .replace_bit(0, self.button.val().any() ^ self.button_active_low.val());
        self.awake.next = self.age.q.val().get_bit(self.wake_up_bit.val());
        if self.presses.q.val().get_bit(1) {
            self.age.d.next = 0.into();
        } else if !self.awake.val() {
            self.age.d.next = self.age.q.val() + 1;
        }

        comment!("One cycle of reset parts each round from the next.");
        self.round.rst.next = !self.awake.val();
        self.round.step.next = true;
        self.restart.d.next = !self.awake.val() || self.round.last.val();
        self.generator.rst.next = self.restart.q.val();
        self.core.rst.next = self.restart.q.val();
        self.checker.rst.next = self.restart.q.val();

        comment!(
            "Each side pauses in a quarter of the cycles. x^23 + x^18 + 1 runs on, so rounds differ."
        );
        self.stalls.d.next = (self.stalls.q.val() << 1).replace_bit(
            0,
            self.stalls.q.val().get_bit(22) == self.stalls.q.val().get_bit(17),
        );
        self.generator.pause.next =
            self.stalls.q.val().get_bit(0) && self.stalls.q.val().get_bit(1);
        self.checker.pause.next =
            self.stalls.q.val().get_bit(12) && self.stalls.q.val().get_bit(13);
        Source::join(&mut self.generator.m_axis, &mut self.core.s_axis);
        Source::join(&mut self.core.m_axis, &mut self.checker.s_axis);

        comment!("A round fails if it ends with the wrong signature, or if frame_error rises.");
        self.wrong.next = self.round.last.val() && !self.checker.agrees.val();
        self.flagged.next = self.core.frame_error.val().any() && !self.restart.q.val();
        self.judged.d.next =
            (self.awake.val() && (self.judged.q.val().any() || self.round.last.val())).into();
        self.failed.d.next = (self.awake.val()
            && (self.failed.q.val().any() || self.wrong.val() || self.flagged.val()))
        .into();
        self.display.passed.next = self.judged.q.val().any() && !self.failed.q.val().any();
        self.display.failed.next = self.failed.q.val().any();
        self.led_pass.next = self.display.led_pass.val();
        self.led_fail.next = self.display.led_fail.val();
    }
}
