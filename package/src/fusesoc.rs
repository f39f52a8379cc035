//! The core file, in FuseSoC's CAPI2 format. Every path in it is inside the package.

use std::collections::BTreeMap;

use orbitgate_hdl::Core;
use serde::Serialize;

use crate::CREDIT;

type Named<T> = BTreeMap<&'static str, T>;

#[derive(Serialize)]
struct CoreFile<'a> {
    name: String,
    description: &'a str,
    /// Each holds a list of files under `files`.
    filesets: Named<Named<Vec<File>>>,
    targets: Named<Target>,
}

/// One name, with its attributes.
type File = BTreeMap<String, Attributes>;

#[derive(Serialize)]
struct Attributes {
    file_type: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    copyto: Option<String>,
}

#[derive(Serialize)]
struct Target {
    description: &'static str,
    filesets: &'static [&'static str],
    toplevel: String,
    #[serde(flatten)]
    flow: Option<Flow>,
}

#[derive(Serialize)]
#[serde(tag = "flow", content = "flow_options", rename_all = "lowercase")]
enum Flow {
    Lint {
        tool: &'static str,
        verilator_options: [&'static str; 1],
    },
    Sim {
        tool: &'static str,
        #[serde(skip_serializing_if = "Option::is_none")]
        mode: Option<&'static str>,
    },
    Generic {
        tool: &'static str,
        arch: &'static str,
        output_format: &'static str,
        yosys_synth_options: [String; 1],
    },
}

pub fn core_file(core: &Core) -> String {
    let name = core.name();
    let file = CoreFile {
        name: format!("::{name}:{}", env!("CARGO_PKG_VERSION")),
        description: core.summary(),
        filesets: filesets(name),
        targets: targets(name),
    };
    let yaml = yaml_serde::to_string(&file).expect("its keys are strings");
    // This is YAML 1.2, which leaves `on` and `yes` bare. FuseSoC reads 1.1, where they are true.
    // Everywhere else the name has an ending.
    let yaml = yaml.replace(
        &format!("toplevel: {name}\n"),
        &format!("toplevel: '{name}'\n"),
    );
    format!("CAPI=2:\n# {CREDIT}.\n{yaml}")
}

fn filesets(name: &str) -> Named<Named<Vec<File>>> {
    let file = |ending: &str, file_type| {
        let path = format!("{name}{ending}");
        // The testbench reads its vectors from the folder in which it runs.
        let copyto = (file_type == "user").then(|| path.clone());
        File::from([(path, Attributes { file_type, copyto })])
    };
    let testbench = vec![
        file("_tb.v", "verilogSource"),
        file("_stimulus.hex", "user"),
        file("_expected.hex", "user"),
    ];
    let sets = [
        ("rtl", vec![file(".v", "verilogSource-2005")]),
        ("testbench", testbench),
        ("constraints", vec![file(".sdc", "SDC")]),
    ];
    Named::from(sets.map(|(set, files)| (set, Named::from([("files", files)]))))
}

fn targets(name: &str) -> Named<Target> {
    let of_core = |description, filesets, flow| Target {
        description,
        filesets,
        toplevel: name.into(),
        flow,
    };
    let of_testbench = |description, tool, mode| Target {
        description,
        filesets: &["rtl", "testbench"],
        toplevel: format!("{name}_tb"),
        flow: Some(Flow::Sim { tool, mode }),
    };
    let lint = Flow::Lint {
        tool: "verilator",
        verilator_options: ["-Wall"],
    };
    let synth = Flow::Generic {
        tool: "yosys",
        arch: "ice40",
        output_format: "json",
        // An older nextpnr cannot place a recent Yosys's scopeinfo cells. Edalize adds -top to the end.
        yosys_synth_options: [format!(
            "-top {name}; yosys delete t:*scopeinfo; yosys stat"
        )],
    };
    let alone = "The Verilog alone, for a core that depends on this one";
    Named::from([
        ("default", of_core(alone, &["rtl"], None)),
        (
            "lint",
            of_core("All of Verilator's warnings", &["rtl"], Some(lint)),
        ),
        (
            "sim",
            of_testbench("The testbench in Icarus Verilog", "icarus", None),
        ),
        (
            "sim_verilator",
            of_testbench("The testbench in Verilator 5", "verilator", Some("binary")),
        ),
        (
            "synth",
            of_core(
                "A netlist for the iCE40, from Yosys",
                &["rtl", "constraints"],
                Some(synth),
            ),
        ),
    ])
}
