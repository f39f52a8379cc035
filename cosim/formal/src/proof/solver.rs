//! Decides one claim: Yosys writes the problem, and `yosys-smtbmc` puts it to z3.

use orbitgate_constraints::netlist::UNKEEP;
use orbitgate_constraints::{FlowError, Scratch, Tool, Toolbox};
use orbitgate_hdl::{PortDirection, Rtl};

use super::{Form, Standing, Subject};
use crate::Yosys;
use crate::surroundings::Surroundings;

/// The most cycles that induction may look back.
const INDUCTION_CYCLES: usize = 8;

pub(super) fn decide(yosys: &Yosys, core: Subject<'_>, form: &Form) -> Result<Standing, FlowError> {
    let scratch = Scratch::new()?;
    scratch.write("core.v", core.verilog)?;
    match form {
        Form::NoPath { input, outputs } => {
            let outputs = String::from_iter(outputs.iter().map(|port| format!(" o:{port}")));
            let script = format!(
                "read_verilog core.v; {UNKEEP}; prep -flatten -top {}; splitnets; opt_clean
                 select -set outputs{outputs}
                 select -assert-any i:{input}; select -assert-any @outputs
                 tee -o paths.txt select -count i:{input} %coe* @outputs %i",
                core.rtl.top()
            );
            yosys.run(&scratch, "paths", &script)?;
            Ok(match yosys.read_text(&scratch, "paths.txt")?.trim() {
                "0 objects." => Standing::Structural,
                _ => Standing::Refuted { cycles: 0 },
            })
        }
        Form::Assertions { verilog, bound } | Form::Bounded { verilog, bound } => {
            scratch.write("claim.v", &harness(core.rtl, verilog))?;
            let script = format!(
                "read_verilog core.v; {UNKEEP}; read_verilog -formal claim.v
                 prep -flatten -top claim__; memory_map; opt -fast -keepdc; async2sync; dffunmap
                 write_smt2 -nomem claim.smt2"
            );
            yosys.run(&scratch, "problem", &script)?;
            let solve = |mode: &[&str], cycles| solve(yosys, &scratch, mode, cycles);
            let inductive = matches!(form, Form::Assertions { .. })
                && solve(&["-i"], INDUCTION_CYCLES)?.is_none();
            let (cycles, standing) = match inductive {
                true => (INDUCTION_CYCLES + 1, Standing::Inductive),
                false => (*bound, Standing::Bounded { cycles: *bound }),
            };
            // `--presat` refuses assumptions that nothing satisfies, which would prove anything.
            Ok(solve(&["--presat"], cycles)?
                .map_or(standing, |cycles| Standing::Refuted { cycles }))
        }
    }
}

/// The length of a counterexample, if there is one.
fn solve(
    yosys: &Yosys,
    scratch: &Scratch,
    mode: &[&str],
    cycles: usize,
) -> Result<Option<usize>, FlowError> {
    let smtbmc = yosys
        .companion("yosys-smtbmc")?
        .calling(&z3(&yosys.toolbox, scratch)?);
    let cycles = cycles.to_string();
    let common = [
        "-s",
        "z3",
        "--logic",
        "QF_BV",
        "--unroll",
        "--noprogress",
        "-t",
        &cycles,
        "claim.smt2",
    ];
    let outcome = scratch.attempt(&smtbmc, "smtbmc", &[mode, &common].concat())?;
    if outcome.log.contains("Status: FAILED") && outcome.log.contains("Assert failed") {
        return Ok(Some(
            outcome.log.matches("Checking assertions in step").count(),
        ));
    }
    match outcome.into_log(&smtbmc)?.contains("Status: PASSED") {
        true => Ok(None),
        false => Err(smtbmc.broke("ended with no verdict")),
    }
}

/// Debian 12's release takes minutes over the smallest of these problems, so it is passed over.
pub(crate) fn z3(toolbox: &Toolbox, scratch: &Scratch) -> Result<Tool, FlowError> {
    const MEND: &str = "proofs need z3 4.9 or later: run `ci/setup`, or `pip install z3-solver`";
    let mut unfit = FlowError::missing("z3", MEND);
    for z3 in toolbox.others("z3") {
        unfit = match scratch.run(&z3, "z3", &["--version"]) {
            Ok(banner) if !banner.contains("version 4.8.") => return Ok(z3),
            Ok(_) => z3.broke(format!("is too old\nhelp: {MEND}")),
            Err(error) => error,
        };
    }
    Err(unfit)
}

/// The core with free inputs that keep their rules, after a reset.
fn harness(core: &Rtl, claim: &str) -> String {
    let (mut outputs, mut connections) = (String::new(), Vec::new());
    for port in core.ports() {
        connections.push(format!(".{0}({0})", port.name));
        if port.direction == PortDirection::Output {
            outputs += &format!("wire [{}:0] {};\n", port.bits - 1, port.name);
        }
    }
    let Surroundings { inputs, logic } = Surroundings::new(core.description(), core.ports());
    format!(
        "module claim__({inputs});
         {outputs}{logic}{} core__({});
         always @* assume (legal__);
         {claim}
         endmodule\n",
        core.top(),
        connections.join(", ")
    )
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn an_old_z3_is_not_said_to_be_missing() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/old-z3");
        let found = z3(
            &Toolbox::in_folders([folder.into()]),
            &Scratch::new().unwrap(),
        );
        let error = found.unwrap_err().to_string();
        assert!(
            error.contains("z3 is too old\nhelp: proofs need"),
            "{error}"
        );
    }
}
