//! A page of Markdown that tells a colleague what a core is and how to use it, and its diagrams.

mod block_diagram;
mod ports;
mod svg;
mod timing_diagram;

use orbitgate_constraints::Constraints;
use orbitgate_hdl::verilog::Hardware;
use orbitgate_hdl::{Core, Design, Rtl};
use serde_json::Value;

use crate::markdown::{table, text};
use crate::measure::Measured;
use crate::{CREDIT, registers};

/// The ending of each file's name, and its text.
pub fn files(
    core: &Core,
    hardware: &Hardware,
    rtl: &Rtl,
    constraints: &Constraints,
    measured: &Measured,
) -> [(&'static str, String); 3] {
    [
        ("_datasheet.md", page(core, rtl, constraints, measured)),
        ("_block.svg", block_diagram::draw(core, hardware, rtl)),
        (
            "_timing.svg",
            timing_diagram::draw(&measured.trace, rtl.description()),
        ),
    ]
}

fn page(core: &Core, rtl: &Rtl, constraints: &Constraints, measured: &Measured) -> String {
    let (name, description) = (core.name(), rtl.description());
    let summary = text(core.summary());
    let summary = summary.trim_end_matches('.');
    let item = |standard: &String| format!("- {}\n", text(standard));
    let standards = String::from_iter(description.standards.iter().map(item));
    let standards = section("Standards", "It follows:", &standards);
    let advice = "They are fixed in the Verilog. To change one, edit the design and generate the core again.";
    let parameters = section("Parameters", advice, &parameters(core));
    let (clocks, ports) = (ports::clocks(description, constraints), ports::section(rtl));
    let registers = registers::section(description, name);
    let (together, crossings) = match description.clocks.len() {
        1 => (
            "",
            "The clock's constraint. There is one clock, and no false or multicycle path.",
        ),
        _ => (
            " All its clocks ran at one rate.",
            "Each clock's constraint, and a limit on the delay of paths between them",
        ),
    };
    let (heading, figures) = match measured.figures.clone() {
        figures if figures.is_empty() => ("Timing", String::new()),
        figures => (
            "Latency and throughput",
            table(["Figure", "Value", "Counted"], figures) + "\n",
        ),
    };
    let warning = |text| format!("- **Warning:** {text}.\n");
    let warnings = String::from_iter(core.warnings().into_iter().map(warning));
    let caption = measured.trace.caption;
    format!(
        "# `{name}`

{summary}.

{CREDIT}. Every file in this folder is yours, without conditions.

![Block diagram]({name}_block.svg)

{standards}{parameters}## Clocks

{clocks}
## Ports

{ports}
{registers}## {heading}

This comes from a simulation of the core, in which nothing around it stalled.{together}

{figures}![Timing diagram]({name}_timing.svg)

{caption} Each value is taken at the rising edge that ends its cycle.
Values are in hex, and grey where they have no meaning.

## Using it

| File | Holds |
|---|---|
| `{name}.v` | The core: Verilog-2005, with no vendor primitives and no other file |
| `{name}.veo` | An instance to paste |
| `{name}.sdc` | {crossings} |
| `{name}.core` | FuseSoC's targets `lint`, `sim`, `sim_verilator` and `synth` |
| `{name}_tb.v` | A testbench, which ends with `PASS` or `FAIL` |
| `{name}_stimulus.hex`, `{name}_expected.hex` | Its vectors, from a software model and never from the core |
| `manifest.json` | The design, the generator's version and each file's SHA-256 |

Any of these, in this folder, runs the testbench:

```sh
iverilog -o {name}.vvp {name}_tb.v {name}.v && vvp {name}.vvp
verilator --binary {name}_tb.v {name}.v && obj_dir/V{name}_tb
fusesoc --cores-root . run --target sim {name}
```

## Limits

{warnings}- This core has not run on a device, and its logic is not hardened against radiation.
- The constraint's clock is a demand, not a measurement. Orbitgate's `synth` measures area and Fmax.
- The testbench is a short acceptance test. Orbitgate's `verify` checks far more.
"
    )
}

/// Nothing, if it has no `body`.
fn section(heading: &str, lead: &str, body: &str) -> String {
    match body.is_empty() {
        true => String::new(),
        false => format!("## {heading}\n\n{lead}\n\n{body}\n"),
    }
}

/// Nothing, for a core that has no keys beyond its type.
fn parameters(core: &Core) -> String {
    if core.parameters().len() <= 1 {
        return String::new();
    }
    let schema: Value = serde_json::from_str(Design::SCHEMA).expect("the schema is JSON");
    let keys = &schema["definitions"][core.kind().core_type().name()]["properties"];
    let row = |(key, value): (&str, String)| {
        let meaning = keys[key]["description"].as_str().unwrap_or_default();
        // A long mapping has a key to a line, and a table has no room for that.
        let value = Vec::from_iter(value.split_whitespace()).join(" ");
        let value = value.replace("{ ", "{").replace(", }", "}");
        [format!("`{key}`"), format!("`{value}`"), meaning.into()]
    };
    let rows = core.parameters().into_iter().map(row);
    table(["Key", "Value", "Meaning"], rows)
}
