//! Whether a fault can change an output at all, by ABC's proof of sequential equivalence.

use std::fmt;
use std::time::Duration;

use orbitgate_constraints::FlowError;

use super::miter::{Shared, miter};
use super::{Mutants, PlantedFault};

const TIME_LIMIT: Duration = Duration::from_secs(30);
const MOST_REGISTERS_REACHED: usize = 12;
const SIMULATE: &str = "sim3 -T 3";
/// Merges the signals that are always equal, then searches for an invariant or a counterexample.
const PROVE: &str = "scorr; scorr -F 4; pdr";

/// What a fault does to a core's outputs, for any inputs that keep the rules of its ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// Proved: from a reset on, every output that has a meaning is the same in every cycle.
    None,
    /// Some input changes an output, if only by when it comes.
    Some,
    /// The prover ran out of time, or the core has several clocks.
    Undecided,
}

impl Effect {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Some => "some",
            Self::Undecided => "undecided",
        }
    }
}

impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::None => "proved harmless",
            Self::Some => "CAN CHANGE an output or its timing",
            Self::Undecided => "undecided",
        })
    }
}

/// What ABC finds of a miter's outputs.
#[derive(Debug, PartialEq, Eq)]
enum Answer {
    NoneRises,
    Rises(usize),
    Unknown,
}

impl Mutants<'_> {
    /// Compares the mutant that has only this fault with the fault-free core. Both power up with zeros.
    pub fn effect(&self, fault: &PlantedFault) -> Result<Effect, FlowError> {
        Ok(match self.effect_on_one_clock(fault)? {
            // The fault may still show when the clocks differ.
            Effect::None if self.rtl.description().clocks.len() > 1 => Effect::Undecided,
            effect => effect,
        })
    }

    fn effect_on_one_clock(&self, fault: &PlantedFault) -> Result<Effect, FlowError> {
        // Shared state makes the proof far easier, but a difference that it shows may not be real.
        if self.is_confined(fault)? {
            return Ok(Effect::None);
        }
        let miter = self.write_miter(fault, &Shared::default())?;
        for engine in [SIMULATE, PROVE] {
            match self.ask_abc(&miter, engine)? {
                Answer::NoneRises => return Ok(Effect::None),
                Answer::Rises(_) => return Ok(Effect::Some),
                Answer::Unknown => {}
            }
        }
        Ok(Effect::Undecided)
    }

    /// Whether the fault provably gets no further than a few registers, as when a counter goes
    /// through its values in another order. Each core gets its own copy of those as they show.
    fn is_confined(&self, fault: &PlantedFault) -> Result<bool, FlowError> {
        let mut shared = self.state.clone();
        for _ in 0..=MOST_REGISTERS_REACHED {
            match self.ask_abc(&self.write_miter(fault, &shared)?, PROVE)? {
                Answer::NoneRises => return Ok(true),
                Answer::Rises(0) | Answer::Unknown => break,
                Answer::Rises(output) => drop(shared.registers.remove(output - 1)),
            }
        }
        Ok(false)
    }

    /// Writes it as an AIGER file, and gives its stem.
    fn write_miter(&self, fault: &PlantedFault, shared: &Shared) -> Result<String, FlowError> {
        let (top, job) = (self.rtl.top(), format!("miter{}", fault.number));
        self.scratch
            .write(&format!("{job}.v"), &miter(self.rtl, shared))?;
        let script = format!(
            "read_rtlil core.il; copy {top} whole__\n{}
             rename {top} faulty__; {}; read_verilog {job}.v; hierarchy -top miter__; proc
             flatten; opt_clean; dffunmap; setundef -zero -undriven -init; techmap; aigmap
             setundef -zero -undriven -init; opt_clean; write_aiger {job}.aig",
            fault.command(top),
            shared.expose()
        );
        self.yosys.run(&self.scratch, &job, &script)?;
        Ok(job)
    }

    fn ask_abc(&self, miter: &str, engine: &str) -> Result<Answer, FlowError> {
        let abc = self
            .yosys
            .companion("yosys-abc")?
            .with_time_limit(TIME_LIMIT);
        let commands = format!("read {miter}.aig; strash; {engine}");
        match (self.scratch).run(&abc, &format!("{miter}-proof"), &["-c", &commands]) {
            Ok(log) if log.contains("Property proved") => Ok(Answer::NoneRises),
            Ok(log) => Ok(risen_output(&log).map_or(Answer::Unknown, Answer::Rises)),
            Err(FlowError::HungTool { .. }) => Ok(Answer::Unknown),
            Err(error) => Err(error),
        }
    }
}

/// The number in ABC's `Output 3 of miter "x" was asserted in frame 7`.
fn risen_output(log: &str) -> Option<usize> {
    let (before, _) = log.split_once(" of miter ")?;
    before.rsplit_once("Output ")?.1.trim().parse().ok()
}

#[cfg(test)]
mod tests {
    use orbitgate_constraints::{Toolbox, netlist::Netlist};
    use orbitgate_hdl::Design;

    use super::*;
    use crate::Yosys;
    use crate::mutation::{MODES, sites};

    #[test]
    fn a_harmless_fault_is_told_from_one_that_is_not() {
        let design = b"cores: {dut: {type: randomiser, sequence: tm255, width: 16}}";
        let rtl = Design::parse("d.yaml", design).unwrap().cores()[0].rtl();
        let yosys = Yosys::find(&Toolbox::from_environment()).unwrap();
        let mutants = Mutants::plant(&yosys, &rtl, usize::MAX, 1).unwrap();
        // A legal beat always has its first lane, and may lack its second.
        for (lane, effect) in [(0, Effect::None), (1, Effect::Some)] {
            let is_wanted = |fault: &&PlantedFault| {
                let text = fault.to_string();
                text.contains(&format!("keep[{lane}])")) && text.ends_with("stuck at 1")
            };
            let fault = mutants.faults().iter().find(is_wanted).unwrap();
            assert_eq!(mutants.effect(fault).unwrap(), effect, "{fault}");
        }
    }

    #[test]
    fn leaving_out_a_ram_hides_no_fault_at_its_ports() {
        let design = b"cores: {dut: {type: scrubbed_ram, data_bits: 8, words: 2}}";
        let rtl = Design::parse("d.yaml", design).unwrap().cores()[0].rtl();
        let yosys = Yosys::find(&Toolbox::from_environment()).unwrap();
        let mutants = Mutants::plant(&yosys, &rtl, 1, 1).unwrap();
        let netlist = Netlist::read(&mutants.scratch, &yosys.tool, "core.json", "dut").unwrap();
        let sites = sites(&netlist, rtl.verilog());
        let mut rams_alone = mutants.state.clone();
        rams_alone.registers.clear();
        for port in ["WR_EN", "WR_ADDR", "WR_DATA", "RD_ADDR", "RD_DATA"] {
            let fault = PlantedFault {
                number: 1,
                site: sites.iter().find(|x| x.port == port).unwrap().clone(),
                mode: MODES[0],
            };
            let miter = mutants.write_miter(&fault, &rams_alone).unwrap();
            assert_eq!(
                mutants.ask_abc(&miter, PROVE).unwrap(),
                Answer::Rises(0),
                "{fault}"
            );
        }
    }

    /// The proof with nothing shared is the reference, on a core small enough for it.
    #[test]
    fn sharing_registers_hides_no_fault() {
        let design = b"cores: {dut: {type: serialiser, bits: 1}}";
        let rtl = Design::parse("d.yaml", design).unwrap().cores()[0].rtl();
        let yosys = Yosys::find(&Toolbox::from_environment()).unwrap();
        let mutants = Mutants::plant(&yosys, &rtl, usize::MAX, 1).unwrap();
        let counter = mutants.faults().iter().filter(|fault| {
            let text = fault.to_string();
            text.starts_with("sub.Y[2]") || text.contains(".Q[2]")
        });
        let mut harmless = Vec::new();
        for fault in counter {
            let whole = mutants.write_miter(fault, &Shared::default()).unwrap();
            let answer = mutants.ask_abc(&whole, PROVE).unwrap();
            assert_ne!(answer, Answer::Unknown, "{fault}");
            let is_harmless = answer == Answer::NoneRises;
            assert_eq!(mutants.is_confined(fault).unwrap(), is_harmless, "{fault}");
            harmless.push(is_harmless);
        }
        assert!(harmless.contains(&true) && harmless.contains(&false));
    }
}
