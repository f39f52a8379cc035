//! Plays the scenarios again in Icarus Verilog, whose four states show what was never reset.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{BufWriter, Write};

use orbitgate_hdl::{Description, Port, PortDirection};

use super::recording::{Column, Recording, unusable};
use super::require_pass;
use crate::verify::Suite;
use crate::{Error, Failure, Fault, PowerUp, Result, Source, Subject, Toolchain};

/// Icarus is about a hundred times slower than Verilator.
const MOST_CYCLES: u64 = 20_000;
const GET_ICARUS: &str = "install Icarus Verilog (`apt install iverilog`)";

/// What Icarus made of the scenarios.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replay {
    /// Its name and version.
    pub simulator: String,
    /// The cycles that it ran: the first 20,000 of each scenario.
    pub cycles: u64,
    /// The first output that was unknown, or differed from Verilator's.
    pub failure: Option<Failure>,
}

/// Records the ports while the core passes in Verilator, and holds Icarus to that record.
///
/// Every register starts as X, and so does every input in a cycle where it has no meaning.
pub fn replay_in_icarus(
    tools: &Toolchain,
    subject: &Subject,
    source: &Source,
    seed: u64,
) -> Result<Replay> {
    let compiler = tools.other_tool("iverilog", GET_ICARUS)?;
    let simulator = tools.other_tool("vvp", GET_ICARUS)?;
    let mut model = tools.build(source)?;
    // A RAM word of X reads as uncorrectable. So does one of zeros, but a random one may not.
    model.only_state = Some(PowerUp::Zeros);
    let recording = Recording::new(model, MOST_CYCLES)?;
    let folder = recording.path("");
    let verilog = tools.preprocess(source)?.verilog;
    for (file, text) in [
        ("core.v", verilog),
        (
            "bench.v",
            bench(&source.top, &subject.core().description(), &recording),
        ),
    ] {
        fs::write(folder.join(file), text).map_err(unusable(&folder))?;
    }
    let language = if source.generated { "-g2005" } else { "-g2012" };
    compiler.run(
        &folder,
        &[language, "-s", BENCH, "-o", "bench", "bench.v", "core.v"],
    )?;

    let mut replay = Replay {
        simulator: compiler.ask(&["-V"])?.trim_end_matches(" ()").into(),
        cycles: 0,
        failure: None,
    };
    let suite = Suite::new(subject, seed)?;
    let (report, _) = suite.play(&recording.model, |trial, cycles| {
        if replay.failure.is_some() {
            return Ok(());
        }
        let cycles = cycles.min(MOST_CYCLES);
        write_rows(&recording, cycles)?;
        let printed = simulator.run(&folder, &["-n", "bench"])?;
        let verdict = printed
            .lines()
            .find_map(|line| line.strip_prefix("verdict "));
        match verdict.unwrap_or_default().split(' ').collect::<Vec<_>>()[..] {
            ["same", ran] if ran == cycles.to_string() => replay.cycles += cycles,
            ["differs", cycle, port, expected, actual] => {
                let summary = match actual.contains(['x', 'X', 'z', 'Z']) {
                    true => format!("{port} is unknown"),
                    false => format!("{port} differs from Verilator's"),
                };
                let cycle = cycle.parse().unwrap_or(0);
                replay.failure = Some(Failure {
                    scenario: trial.name.clone(),
                    ..Failure::at(cycle, Fault::Mismatch, summary, expected, actual)
                });
            }
            _ => return Err(simulator.broke(format!("ended with no verdict:\n{printed}"))),
        }
        Ok::<(), Error>(())
    })?;
    require_pass(report)?;
    Ok(replay)
}

fn write_rows(recording: &Recording, cycles: u64) -> Result<()> {
    let path = recording.path("rows.hex");
    let mut file = BufWriter::new(File::create(&path).map_err(unusable(&path))?);
    recording.rows(cycles, |row| {
        row.iter()
            .rev()
            .try_for_each(|byte| write!(file, "{byte:02x}"))?;
        writeln!(file)
    })?;
    file.flush().map_err(unusable(&path))
}

const BENCH: &str = "orbitgate__replay";
const RISE: &str = "orbitgate__rise";

/// A bench that drives the inputs of each row and compares the outputs. Its own names hold two
/// underscores in a row, which keeps them apart from the ports.
fn bench(top: &str, description: &Description, recording: &Recording) -> String {
    let recorded =
        |port: &Port, column: &Column| format!("row__[{} +: {}]", 8 * column.0.start, port.bits);
    let (mut wires, mut checks, mut connections) = (String::new(), String::new(), Vec::new());
    for (port, column) in recording.columns() {
        let (name, top_bit) = (&port.name, port.bits - 1);
        let (value, mask) = (
            recorded(port, &column),
            description.meaningful_bits(port, "was__"),
        );
        let _ = writeln!(wires, "wire [{top_bit}:0] was__{name} = {value};");
        connections.push(format!(".{name}({name})"));
        let _ = match port.direction {
            _ if description.clocks.iter().any(|clock| clock.clk() == *name) => {
                writeln!(wires, "wire {name} = {RISE} & {value};")
            }
            PortDirection::Input => writeln!(
                wires,
                "wire [{top_bit}:0] {name} = {value} ^ (~{mask} & {{{}{{1'bx}}}});",
                port.bits
            ),
            _ => writeln!(wires, "wire [{top_bit}:0] {name};").and(writeln!(
                checks,
                "if (({name} & {mask}) !== (was__{name} & {mask})) begin\n\
                 $display(\"verdict differs %0d {name} %h %h\", cycle__, was__{name}, {name});\n\
                 $finish;\nend"
            )),
        };
    }
    // Declarations come before their uses.
    let (recorded, driven): (Vec<_>, Vec<_>) = wires.lines().partition(|x| x.contains("] was__"));
    let row_bits = 8 * recording.row_bytes();
    let resets = Vec::from_iter(description.clocks.iter().map(|clock| clock.rst()));
    // With several clocks a reset takes a few cycles to cross, and outputs may be unknown until then.
    let is_known = match resets.len() {
        1 => "is__reset".into(),
        _ => format!("is__reset && !({})", resets.join(" | ")),
    };
    format!(
        "module {BENCH};\nreg {RISE} = 0, is__reset = 0;\nreg [{}:0] row__;\n\
         integer file__, cycle__ = 0;\n{}\n{}\n{top} core__({});\n\
         initial begin\nfile__ = $fopen(\"rows.hex\", \"r\");\n\
         while ($fscanf(file__, \"%h\", row__) == 1) begin\n\
         #4 if ({is_known}) begin\n{checks}end\nis__reset = is__reset | ({});\n\
         #1 {RISE} = 1;\n#4 {RISE} = 0;\n#1 cycle__ = cycle__ + row__[{}];\nend\n\
         $display(\"verdict same %0d\", cycle__);\nend\nendmodule\n",
        row_bits - 1,
        recorded.join("\n"),
        driven.join("\n"),
        connections.join(", "),
        resets.join(" & "),
        row_bits - 8,
    )
}
