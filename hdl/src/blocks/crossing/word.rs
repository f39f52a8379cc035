//! A word, from one clock domain to another.

use super::handshake::Handshake;
use crate::blocks::prelude::*;

/// Carries whole words from `s_clock` to `m_clock` by a handshake, at any ratio of the two.
///
/// A word is taken when `s_valid` and `s_ready` are high, and the next at most 6 `s_clock`s and 6
/// `m_clock`s later. Tie `s_valid` high to keep a copy of a setting or a count. For a word in every
/// clock use a [`DualClockFifo`].
///
/// Reset both sides at power-up. Each reset lasts at least four cycles of the slower clock. A reset
/// of one side never makes or repeats a word, but may drop the one on its way.
///
/// ```
/// # use orbitgate_hdl::blocks::prelude::*;
/// #[block]
/// impl Tuning {
///     fn new() -> Self {
///         Self {
///             #[clock(cpu)]
///             setting: Input::new(24),
///             #[clock(dac)]
///             step: Output::new(24),
///             copy: WordSynchroniser::new(24),
///         }
///     }
///
///     fn update() {
///         copy.s_clock = cpu_clock;
///         copy.s_rst = cpu_rst;
///         copy.m_clock = dac_clock;
///         copy.m_rst = dac_rst;
///         copy.s_data = setting;
///         copy.s_valid = true;
///         step = copy.m_data;
///     }
/// }
/// # orbitgate_hdl::verilog::Hardware::try_new("tuning", "", &Tuning::new()).unwrap();
/// ```
#[block]
impl WordSynchroniser {
    /// A synchroniser of `bits` bits, at least 1, from the domain `s` to the domain `m`.
    pub fn new(bits: usize) -> Self {
        Self {
            /// The word to send.
            #[clock(s)]
            s_data: Input::new(bits),
            /// A word is on offer.
            #[clock(s)]
            s_valid: Input::bit(),
            /// The word is taken at the next edge.
            #[clock(s)]
            s_ready: Output::bit(),
            /// The latest word to arrive. `m_rst` clears it.
            #[clock(m)]
            m_data: Output::new(bits),
            /// High in the first clock of each word.
            #[clock(m)]
            m_valid: Output::bit(),
            title: Title::new(
                "word_synchroniser",
                "Carries words from s_clk to m_clk. A reset lasts 4 cycles of the slower clock.",
            ),
            size: Requirement::that(
                bits > 0,
                "it synchronises no bits",
                "give it at least 1, or use a `PulseSynchroniser`",
            ),
            #[clock(s)]
            held: Register::new(bits),
            link: Handshake::new(),
            #[clock(m)]
            captured: Register::capturing(bits),
            #[clock(m)]
            arrived: Flop::new(),
        }
    }

    fn update() {
        link.s_clock = s_clock;
        link.s_rst = s_rst;
        link.m_clock = m_clock;
        link.m_rst = m_rst;

        /// The word holds still while it crosses, even if s_rst cuts the handshake short.
        link.valid = s_valid;
        s_ready = link.ready && !s_rst;
        if s_valid && s_ready {
            held = s_data;
        }

        /// By the time that the request arrives, the word has been still for 2 m_clk.
        if m_rst {
            captured = 0;
        } else if link.arrives {
            captured = held;
        }
        arrived = link.arrives;
        m_data = captured;
        m_valid = arrived;
    }
}
