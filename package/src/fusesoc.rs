//! The core file, in FuseSoC's CAPI2 format. Every path in it is inside the package.

use orbitgate_hdl::Core;

use crate::CREDIT;

/// Names are quoted, because a core may be called `on` or `yes`.
pub fn core_file(core: &Core) -> String {
    let (name, summary) = (core.name(), core.kind().core_type().summary());
    let version = env!("CARGO_PKG_VERSION");
    format!(
        r#"CAPI=2:
# {CREDIT}.
name: "::{name}:{version}"
description: "{summary}"

filesets:
  rtl:
    files: ["{name}.v"]
    file_type: verilogSource-2005
  testbench:
    files:
      - "{name}_tb.v": {{file_type: verilogSource}}
      - "{name}_stimulus.hex": {{file_type: user, copyto: "{name}_stimulus.hex"}}
      - "{name}_expected.hex": {{file_type: user, copyto: "{name}_expected.hex"}}
  constraints:
    files: ["{name}.sdc"]
    file_type: SDC

targets:
  default:
    description: The Verilog alone, for a core that depends on this one
    filesets: [rtl]
    toplevel: "{name}"
  lint:
    description: All of Verilator's warnings
    filesets: [rtl]
    toplevel: "{name}"
    flow: lint
    flow_options: {{tool: verilator, verilator_options: [-Wall]}}
  sim:
    description: The testbench in Icarus Verilog
    filesets: [rtl, testbench]
    toplevel: "{name}_tb"
    flow: sim
    flow_options: {{tool: icarus}}
  sim_verilator:
    description: The testbench in Verilator 5
    filesets: [rtl, testbench]
    toplevel: "{name}_tb"
    flow: sim
    flow_options: {{tool: verilator, mode: binary}}
  synth:
    description: A netlist for the iCE40, from Yosys
    filesets: [rtl, constraints]
    toplevel: "{name}"
    flow: generic
    flow_options:
      tool: yosys
      arch: ice40
      output_format: json
      # An older nextpnr cannot place a recent Yosys's scopeinfo cells. Edalize adds -top to the end.
      yosys_synth_options: ["-top {name}; yosys delete t:*scopeinfo; yosys stat"]
"#
    )
}
