//! A page of Markdown that tells a colleague what a core is and how to use it, and its diagrams.

mod block_diagram;
mod ports;
mod svg;
mod timing_diagram;

use orbitgate_hdl::verilog::Hardware;
use orbitgate_hdl::{Core, CoreKind, Design, Rtl};
use serde_json::Value;

use crate::measure::Measured;
use crate::{CREDIT, registers};

/// The ending of each file's name, and its text.
pub fn files(
    core: &Core,
    hardware: &Hardware,
    rtl: &Rtl,
    measured: &Measured,
) -> [(&'static str, String); 3] {
    [
        ("_datasheet.md", page(core, rtl, measured)),
        ("_block.svg", block_diagram::draw(core, hardware, rtl)),
        ("_timing.svg", timing_diagram::draw(&measured.trace)),
    ]
}

fn page(core: &Core, rtl: &Rtl, measured: &Measured) -> String {
    let (name, summary) = (core.name(), core.kind().core_type().summary());
    let (parameters, ports) = (parameters(core), ports::section(core, rtl));
    let registers = match core.kind() {
        CoreKind::MassMemory(_) => format!(
            "## Registers\n\n`{name}_registers.h` has them for C. {}\n",
            registers::table()
        ),
        _ => String::new(),
    };
    let figures = table(["Figure", "Value", "Counted"], measured.figures.clone());
    let warning = |text| format!("- **Warning:** {text}.\n");
    let warnings = String::from_iter(core.warnings().into_iter().map(warning));
    let caption = measured.trace.caption;
    format!(
        "# `{name}`

{summary}.

{CREDIT}. Every file in this folder is yours, without conditions.

![Block diagram]({name}_block.svg)

## Parameters

They are fixed in the Verilog. To change one, edit the design and generate the core again.

{parameters}
## Ports

{ports}
{registers}## Latency and throughput

These were measured in a simulation of this core, in which nothing around it stalled.

{figures}
![Timing diagram]({name}_timing.svg)

{caption} Each value is taken at the rising edge that ends its cycle.
Values are in hex, and grey where they have no meaning.

## Using it

| File | Holds |
|---|---|
| `{name}.v` | The core: Verilog-2005, with no vendor primitives and no other file |
| `{name}.veo` | An instance to paste |
| `{name}.sdc` | The clock's constraint. There is one clock, and no false or multicycle path. |
| `{name}.core` | FuseSoC's targets `lint`, `sim`, `sim_verilator` and `synth` |
| `{name}_tb.v` | A testbench, which ends with `PASS` or `FAIL` |
| `{name}_stimulus.hex`, `{name}_expected.hex` | Its vectors, from a software model that shares no code with the core |
| `manifest.json` | The design, the generator's version and each file's SHA-256 |

Any of these, in this folder, runs the testbench:

```sh
iverilog -o {name}.vvp {name}_tb.v {name}.v && vvp {name}.vvp
verilator --binary {name}_tb.v {name}.v && obj_dir/V{name}_tb
fusesoc --cores-root . run --target sim {name}
```

## Limits

{warnings}- This core has not run on a device, and its logic is not hardened against radiation.
- The constraint's clock is a demand, not a measurement. `orbitgate synth` measures area and Fmax.
- The testbench is a short acceptance test. `orbitgate verify` checks far more.
"
    )
}

fn parameters(core: &Core) -> String {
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

fn table<const N: usize>(heads: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let row = |cells: [String; N]| format!("| {} |\n", cells.join(" | "));
    let rows: String = rows.into_iter().map(row).collect();
    format!("| {} |\n|{}\n{rows}", heads.join(" | "), "---|".repeat(N))
}
