//! An event, from one clock domain to another.

use super::handshake::Handshake;
use crate::blocks::prelude::*;

/// Makes a pulse of one `m_clock` for each pulse of one `s_clock`, at any ratio of the two.
///
/// One pulse crosses while one more waits. A pulse that comes while `s_ready` is low merges with
/// the one that waits, so the last of a burst is always followed by a pulse. Pulses that are at
/// least 6 `s_clock`s and 6 `m_clock`s apart never merge.
///
/// Reset both sides at power-up. Each reset lasts at least four cycles of the slower clock. A reset
/// of one side never makes or repeats a pulse, but may drop those on their way.
///
/// ```
/// # use orbitgate_hdl::blocks::prelude::*;
/// #[block]
/// impl Alarm {
///     fn new() -> Self {
///         Self {
///             #[clock(dac)]
///             underrun: Input::bit(),
///             #[clock(cpu)]
///             irq: Output::bit(),
///             event: PulseSynchroniser::new(),
///         }
///     }
///
///     fn update() {
///         event.s_clock = dac_clock;
///         event.s_rst = dac_rst;
///         event.m_clock = cpu_clock;
///         event.m_rst = cpu_rst;
///         event.s_pulse = underrun;
///         irq = event.m_pulse;
///     }
/// }
/// # orbitgate_hdl::verilog::Hardware::try_new("alarm", "", &Alarm::new()).unwrap();
/// ```
#[block]
impl PulseSynchroniser {
    /// A synchroniser from the domain `s` to the domain `m`.
    pub fn new() -> Self {
        Self {
            /// Each clock in which it is high is a pulse.
            #[clock(s)]
            s_pulse: Input::bit(),
            /// A pulse in this clock will not merge with an earlier one.
            #[clock(s)]
            s_ready: Output::bit(),
            /// High for one clock.
            #[clock(m)]
            m_pulse: Output::bit(),
            title: Title::new(
                "pulse_synchroniser",
                "Carries pulses from s_clk to m_clk. A reset lasts 4 cycles of the slower clock.",
            ),
            #[clock(s)]
            waiting: Flop::new(),
            link: Handshake::new(),
            #[clock(m)]
            arrived: Flop::new(),
        }
    }

    fn update() {
        link.s_clock = s_clock;
        link.s_rst = s_rst;
        link.m_clock = m_clock;
        link.m_rst = m_rst;

        /// A pulse waits here until the one before it has crossed.
        link.valid = waiting;
        s_ready = !waiting || link.ready;
        waiting = !s_rst && (s_pulse || !s_ready);

        /// The output is a flip-flop.
        arrived = link.arrives;
        m_pulse = arrived;
    }
}
