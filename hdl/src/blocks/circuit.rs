//! A core's hardware, whatever its ports.

use super::prelude::*;

/// The top block of a core.
pub enum Circuit {
    /// One stream passes through it.
    Stream(Box<dyn StreamBlock>),
    /// It has other ports.
    Other(Box<dyn Block>),
    /// Whole cores end to end, each as a module with a name and a purpose. They have one clock, an
    /// `s_axis` and an `m_axis`, and each other port becomes `NAME_PORT`.
    Parts(Vec<(String, String, Circuit)>),
}

impl Circuit {
    /// A core that one stream passes through.
    pub fn stream(block: impl StreamBlock + 'static) -> Self {
        Self::Stream(Box::new(block))
    }

    /// The stages end to end. A lone stage needs no module around it.
    pub fn chain(mut stages: Vec<Stage>) -> Self {
        match stages.len() {
            1 => Self::Stream(stages.remove(0).into_block()),
            _ => Self::stream(Chain::new(stages)),
        }
    }
}
