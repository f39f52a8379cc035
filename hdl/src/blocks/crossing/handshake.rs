//! The request and the acknowledgement behind the pulse and word synchronisers.

use crate::blocks::prelude::*;

/// A four-phase handshake. Unlike a toggle it rests at zero, so a reset cannot look like a request.
#[block]
impl Handshake {
    pub(super) fn new() -> Self {
        Self {
            #[clock(s)]
            valid: Input::bit(),
            #[clock(s)]
            ready: Output::bit(),
            /// High for one clock for each time that `valid` met `ready`.
            #[clock(m)]
            arrives: Output::bit(),
            #[clock(s)]
            request: Flop::new(),
            #[clock(m)]
            requested: Synchroniser::new(1),
            #[clock(m)]
            answer: Flop::new(),
            #[clock(s)]
            answered: Synchroniser::new(1),
        }
    }

    fn update() {
        /// The request stays high until it is answered. The next waits for the answer to fall.
        answered.source = answer;
        ready = !request && !answered.result.any();
        request = !s_rst && (request || valid) && !answered.result.any();

        /// m_rst delays an answer but never withdraws one, so no request arrives twice.
        requested.source = request;
        requested.rst = false;
        arrives = requested.result.any() && !answer && !m_rst;
        answer = requested.result.any() && (answer || !m_rst);
    }
}
