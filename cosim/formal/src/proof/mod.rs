//! Claims about a core's ports, proved by Yosys and z3.

mod memory;
pub(crate) mod solver;
mod stream;
#[cfg(test)]
mod tests;

use std::fmt;

use orbitgate_constraints::FlowError;
use orbitgate_hdl::{Core, Port, Rtl};

use crate::Yosys;

/// A claim about a core, and how far it was shown to hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// The claim, in words.
    pub claim: String,
    /// The result.
    pub standing: Standing,
}

/// How far a claim holds, for any power-up state and any inputs that keep the ports' rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// For ever, by induction.
    Inductive,
    /// For ever, because the netlist has no path by which it could fail.
    Structural,
    /// For the first cycles from a reset.
    Bounded {
        /// How many.
        cycles: usize,
    },
    /// It is false.
    Refuted {
        /// The length of a counterexample, or 0 for a path in the netlist.
        cycles: usize,
    },
}

impl Standing {
    /// Whether no counterexample was found.
    pub fn holds(self) -> bool {
        !matches!(self, Self::Refuted { .. })
    }

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Inductive => "inductive",
            Self::Structural => "structural",
            Self::Bounded { .. } => "bounded",
            Self::Refuted { .. } => "refuted",
        }
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Inductive => write!(f, "proved by induction"),
            Self::Structural => write!(f, "proved: the netlist has no such path"),
            Self::Bounded { cycles } => write!(f, "holds for {cycles} cycles from reset (bounded)"),
            Self::Refuted { cycles: 0 } => write!(f, "FALSE: the netlist has such a path"),
            Self::Refuted { cycles } => write!(f, "FALSE after {cycles} cycles"),
        }
    }
}

/// The Verilog that claims are about.
#[derive(Clone, Copy)]
struct Subject<'a> {
    rtl: &'a Rtl,
    verilog: &'a str,
}

/// Something to prove.
struct Claim {
    words: String,
    form: Form,
}

enum Form {
    /// Verilog with `assert` and `assume` that sees the core's ports, and its `Surroundings`.
    /// If induction fails, it is checked for `bound` cycles.
    Assertions { verilog: String, bound: usize },
    /// The same, where induction is known to fail.
    Bounded { verilog: String, bound: usize },
    /// No logic leads from this input to these outputs but through a register.
    NoPath { input: String, outputs: Vec<String> },
}

impl Yosys {
    /// Tries every claim that Orbitgate makes about this type of core.
    pub fn prove(&self, core: &Core) -> Result<Vec<Proof>, FlowError> {
        self.prove_with_settings(core, &[])
    }

    /// The same, where the inputs `settings` change only in a reset.
    #[doc(hidden)]
    pub fn prove_with_settings(
        &self,
        core: &Core,
        settings: &[Port],
    ) -> Result<Vec<Proof>, FlowError> {
        self.prove_edited(core, settings, str::to_owned)
    }

    /// Tests break a core with `edit`.
    fn prove_edited(
        &self,
        core: &Core,
        settings: &[Port],
        edit: impl Fn(&str) -> String,
    ) -> Result<Vec<Proof>, FlowError> {
        let core = &memory::stand_in(core).unwrap_or_else(|| core.clone());
        let rtl = core.rtl();
        let (verilog, description) = (&edit(rtl.verilog()), rtl.description());
        let subject = Subject { rtl: &rtl, verilog };
        let streams = description.outputs();
        let mut claims =
            Vec::from_iter(streams.flat_map(|x| stream::claims(description, x, settings)));
        claims.extend(memory::claims(core));
        let prove = |claim: Claim| {
            let standing = solver::decide(self, subject, &claim.form)?;
            Ok(Proof {
                claim: claim.words,
                standing,
            })
        };
        claims.into_iter().map(prove).collect()
    }
}
