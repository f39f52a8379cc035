//! The ways in which the source and the sink hold back.

use super::stream::{Duty, Stalls};

const fn duty(stall: u16, resume: u16) -> Duty {
    Duty {
        stall,
        resume,
        only_at_frame_edges: false,
    }
}

const NEVER: Duty = duty(0, 256);
const COIN: Duty = duty(128, 128);
const RARELY: Duty = duty(12, 200);
const MOSTLY: Duty = duty(230, 60);
const BURSTS: Duty = duty(10, 10);
const ALTERNATELY: Duty = duty(256, 256);
const AT_EDGES: Duty = Duty {
    only_at_frame_edges: true,
    ..duty(150, 90)
};

/// What a failure calls a pattern, and the pattern.
pub(crate) type Pattern = (&'static str, Stalls);

impl Stalls {
    pub(crate) const NONE: Pattern = ("no stalls", Self::of(NEVER, NEVER));
    pub(crate) const RANDOM: Pattern = ("random stalls", Self::of(COIN, COIN));
    pub(crate) const SLOW_SINK: Pattern = ("a slow sink", Self::of(NEVER, MOSTLY));

    pub(crate) const ALL: [Pattern; 11] = [
        Self::NONE,
        Self::RANDOM,
        Self::SLOW_SINK,
        ("a slow source", Self::of(MOSTLY, NEVER)),
        ("rare stalls", Self::of(RARELY, RARELY)),
        ("long stalls", Self::of(BURSTS, BURSTS)),
        ("a source on alternate cycles", Self::of(ALTERNATELY, NEVER)),
        ("a sink on alternate cycles", Self::of(NEVER, ALTERNATELY)),
        ("stalls at frame edges", Self::of(AT_EDGES, AT_EDGES)),
        (
            "a sink that waits for tvalid",
            Self::of(NEVER, NEVER).waiting(),
        ),
        (
            "random stalls and a sink that waits for tvalid",
            Self::of(COIN, COIN).waiting(),
        ),
    ];

    const fn of(source: Duty, sink: Duty) -> Self {
        Self {
            source,
            sink,
            sink_waits_for_valid: false,
            probe_ready: true,
        }
    }

    const fn waiting(self) -> Self {
        Self {
            sink_waits_for_valid: true,
            ..self
        }
    }
}
