//! Whether a fault can change an output at all, by ABC's proof of sequential equivalence.

use std::fmt::{self, Write};
use std::time::Duration;

use orbitgate_constraints::{FlowError, netlist::Netlist};
use orbitgate_hdl::{Port, PortDirection};

use super::{Mutants, PlantedFault};
use crate::input_rules::input_rules;

const TIME_LIMIT: Duration = Duration::from_secs(30);

/// What a fault does to a core's outputs, for any inputs that keep the rules of its ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// Proved: from a reset on, every output that has a meaning is the same in every cycle.
    None,
    /// Some input changes an output, if only by when it comes.
    Some,
    /// The prover ran out of time.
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

impl Mutants<'_> {
    /// Compares the core that has only this fault with the whole one. Both power up with zeros.
    pub fn effect(&self, fault: &PlantedFault) -> Result<Effect, FlowError> {
        // RAMs make the proof far harder. Two that are always given the same need not be in it.
        if !self.ram_ports.is_empty() && self.compare(fault, &self.ram_ports)? == Effect::None {
            return Ok(Effect::None);
        }
        self.compare(fault, &[])
    }

    /// With `ram_ports`, these take the place of the RAMs, which may then answer anything.
    fn compare(&self, fault: &PlantedFault, ram_ports: &[Port]) -> Result<Effect, FlowError> {
        let abc = self
            .yosys
            .companion("yosys-abc")?
            .with_time_limit(TIME_LIMIT);
        let (top, job) = (self.rtl.top(), format!("miter{}", fault.number));
        self.scratch
            .write(&format!("{job}.v"), &miter(self.rtl.ports(), ram_ports))?;
        let rams = match ram_ports {
            [] => "memory_map",
            _ => "expose -evert -sep _ t:$mem_v2",
        };
        let script = format!(
            "read_rtlil core.il; copy {top} whole__\n{}
             rename {top} faulty__; {rams}; read_verilog {job}.v; hierarchy -top miter__; proc
             flatten; opt_clean; dffunmap; setundef -zero -undriven -init; techmap; aigmap
             setundef -zero -undriven -init; opt_clean; write_aiger {job}.aig",
            fault.command(top)
        );
        self.yosys.run(&self.scratch, &job, &script)?;
        let proof = format!("read {job}.aig; strash; dprove");
        match self
            .scratch
            .run(&abc, &format!("{job}-proof"), &["-c", &proof])
        {
            Ok(log) if log.contains("Networks are equivalent") => Ok(Effect::None),
            Ok(log) if log.contains("NOT EQUIVALENT") || log.contains("not equivalent") => {
                Ok(Effect::Some)
            }
            Ok(_) | Err(FlowError::HungTool { .. }) => Ok(Effect::Undecided),
            Err(error) => Err(error),
        }
    }
}

/// The ports that a core gets when Yosys turns its RAMs inside out.
pub(super) fn ram_ports(netlist: &Netlist) -> Vec<Port> {
    let rams = netlist.cells.iter().filter(|x| x.1.kind == "$mem_v2");
    let ports = rams.flat_map(|(ram, cell)| {
        cell.connections.iter().map(move |(port, bits)| Port {
            name: format!("{ram}_{port}"),
            direction: match port.as_str() {
                "RD_DATA" => PortDirection::Input,
                _ => PortDirection::Output,
            },
            bits: bits.len(),
        })
    });
    ports.filter(|port| port.bits > 0).collect()
}

/// A module whose one output rises if the two cores differ while their inputs have been legal.
fn miter(own: &[Port], ram_ports: &[Port]) -> String {
    let ports = &[own, ram_ports].concat();
    let has = |name: &str| ports.iter().any(|port| port.name == name);
    let (mut inputs, mut body, mut differences) = (String::new(), String::new(), Vec::new());
    let comparing = if has("rst") { "!rst" } else { "started" };
    for port in ports.iter().filter(|port| port.name != "clk") {
        let (name, range) = (&port.name, format!("[{}:0]", port.bits - 1));
        if port.direction == PortDirection::Input {
            let first = if name == "rst" { " | !started" } else { "" };
            let _ = write!(inputs, ", input {range} any_{name}");
            let _ = writeln!(body, "wire {range} {name} = any_{name}{first};");
        } else {
            let _ = writeln!(body, "wire {range} {name}, faulty_{name};");
            let mask = port.meaningful_bits(ports, "");
            // A RAM is written during a reset too.
            let when = match name.split_once("_WR_") {
                _ if own.contains(port) => comparing.into(),
                Some((ram, "ADDR" | "DATA")) => format!("|{ram}_WR_EN"),
                _ => "1".to_owned(),
            };
            differences.push(format!("{when} && |(({name} ^ faulty_{name}) & {mask})"));
        }
    }
    for (module, prefix) in [("whole__", ""), ("faulty__", "faulty_")] {
        let connect = |port: &Port| match port.direction {
            PortDirection::Input => format!(".{0}({0})", port.name),
            _ => format!(".{0}({prefix}{0})", port.name),
        };
        let connections: Vec<_> = ports.iter().map(connect).collect();
        let _ = writeln!(body, "{module} {module}core({});", connections.join(", "));
    }
    let (rules, legal) = input_rules(ports);
    format!(
        "module miter__(input clk{inputs}, output differs);
         reg started = 0, broken = 0;
         {body}{rules}
         always @(posedge clk) begin started <= 1; broken <= broken | !({legal}); end
         assign differs = !broken && ({legal}) && (({}));
         endmodule\n",
        differences.join(") || (")
    )
}

#[cfg(test)]
mod tests {
    use orbitgate_constraints::Toolbox;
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
        let sites = sites(&netlist);
        for port in ["WR_EN", "WR_ADDR", "WR_DATA", "RD_ADDR", "RD_DATA"] {
            let fault = PlantedFault {
                number: 1,
                site: sites.iter().find(|x| x.port == port).unwrap().clone(),
                mode: MODES[0],
            };
            let effect = mutants.compare(&fault, &mutants.ram_ports).unwrap();
            assert_eq!(effect, Effect::Some, "{fault}");
        }
    }
}
