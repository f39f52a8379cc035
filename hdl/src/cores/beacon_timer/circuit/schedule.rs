//! Counts bit times from one burst to the next.

use super::jitter::{Jitter, SEED_BITS};
use super::plan::{Phase, Plan};
use crate::blocks::prelude::*;

/// Goes through the phases of a [`Plan`].
#[block]
impl Schedule {
    pub fn new(plan: &Plan) -> Self {
        let can_cancel = plan.cancellation.is_some();
        let most = |value: fn(&Phase) -> usize| plan.phases.iter().map(value).max().unwrap_or(0);
        let table = |value| Table::new(bits_for(most(value)), plan.phases.iter().map(value));
        let phase_bits = bits_for(most(|phase| phase.successor));
        let time_bits = bits_for(most(|phase| phase.wait) + plan.strata.spread);
        let purpose = format!(
            "Pulses burst at the end of each wait. Times are in ticks of 1/{} s.",
            plan.ticks_per_second
        );
        Self {
            cancel: Input::new(can_cancel.into()),
            seed: Input::new(SEED_BITS),
            tick: Input::bit(),
            burst: Output::bit(),
            cancelling: Output::new(can_cancel.into()),
            title: Title::new("schedule", purpose),
            can_cancel: Flag::new(can_cancel),
            first_cancelling: Literal::new(Word::new(phase_bits, plan.cancellation.unwrap_or(0))),
            silence: Literal::new(Word::new(phase_bits, plan.phases.len())),
            jitter: Jitter::new(&plan.strata),
            least_ticks: Register::new(time_bits),
            wait_ticks: Register::new(time_bits),
            elapsed: Register::new(time_bits),
            early: Flop::new(),
            ending: Flop::new(),
            randomising: Flop::new(),
            fired: Flop::new(),
            phase: Register::new(phase_bits),
            sent: Register::new(bits_for(most(|phase| phase.bursts - 1))),
            cancelled: Register::new(can_cancel.into()),
            least_wait: table(|phase| phase.wait - 1) as Table,
            is_random: table(|phase| phase.is_random.into()) as Table,
            last_burst: table(|phase| phase.bursts - 1) as Table,
            successor: table(|phase| phase.successor) as Table,
        }
    }

    fn update() {
        /// Each phase has its wait, its number of bursts and its successor.
        least_wait.address = phase;
        is_random.address = phase;
        last_burst.address = phase;
        successor.address = phase;
        randomising = is_random.entry.any();

        /// Ticks 16 to 255 of a wait draw its random part. No wait is that short.
        jitter.seed = seed;
        jitter.tick = tick;
        jitter.is_random = randomising;
        jitter.drawing = early && elapsed.get_bits::<4>(4).any();
        jitter.fired = fired;
        least_ticks = least_wait.entry;
        wait_ticks = least_ticks + jitter.extra;

        /// The table's waits are a tick short, so that the end is known a tick ahead. The next wait
        /// starts with the tick that ends this one.
        let cancels = cancel.any() && !cancelled.any();
        let due = tick && ending;
        if rst || cancels || due {
            elapsed = true;
            early = true;
            ending = false;
        } else if tick {
            elapsed += 1;
            early = early && !elapsed.get_bits::<8>(0).all();
            ending = !early && elapsed == wait_ticks;
        }
        fired = due && !(rst || cancels) && !(can_cancel && phase == silence);
        if rst {
            phase = 0;
            sent = 0;
            cancelled = 0;
        } else if cancels {
            phase = first_cancelling;
            sent = 0;
            cancelled = true;
        } else if fired {
            if sent == last_burst.entry {
                phase = successor.entry;
                sent = 0;
            } else {
                sent += 1;
            }
        }
        burst = fired;
        cancelling = cancelled;
    }
}
