//! Everything but the testbench.

use std::fs;

use orbitgate_hdl::Design;
use quick_xml::events::Event;
use serde_json::Value;

use crate::{EVERY_TYPE, Folder, package};

fn folder_of(name: &str) -> Folder {
    let found = EVERY_TYPE.iter().find(|(core, _)| core.name() == name);
    Folder::of(&found.unwrap().1)
}

#[test]
fn the_manifest_gives_every_hash_and_the_design() {
    for (core, package) in EVERY_TYPE.iter() {
        let folder = Folder::of(package);
        let manifest = fs::read(folder.path.join("manifest.json")).unwrap();
        let manifest: Value = serde_json::from_slice(&manifest).unwrap();
        let line =
            |(name, hash): (&String, &Value)| format!("{}  {name}\n", hash.as_str().unwrap());
        let listed = String::from_iter(manifest["sha256"].as_object().unwrap().iter().map(line));
        assert_eq!(
            listed,
            folder.succeeds("sha256sum $(LC_ALL=C ls | grep -v manifest)")
        );
        let design = Design::parse("d", manifest["design"].as_str().unwrap().as_bytes());
        assert_eq!(design.unwrap().cores(), std::slice::from_ref(core));
    }
}

#[test]
fn the_same_core_gives_the_same_files() {
    for (core, first) in EVERY_TYPE.iter() {
        assert!(package(core).files().eq(first.files()), "{}", core.name());
    }
}

#[test]
fn the_template_connects_every_port() {
    for (core, package) in EVERY_TYPE.iter() {
        let script = r#"printf '`default_nettype none\nmodule top(input wire clk, rst);\n%s\nendmodule\n' \
                        "$(cat $N.veo)" > top.v; iverilog -g2005 -Wall -tnull top.v $N.v"#;
        let folder = Folder::of(package);
        assert_eq!(folder.succeeds(script), "");
        for port in core.rtl().ports() {
            assert!(folder.read(".veo").contains(&format!("({})", port.name)));
        }
    }
}

#[test]
fn a_datasheet_explains_each_parameter_and_port_and_its_diagrams_are_xml() {
    for (core, package) in EVERY_TYPE.iter() {
        let (folder, rtl) = (Folder::of(package), core.rtl());
        let (page, block) = (folder.read("_datasheet.md"), folder.read("_block.svg"));
        let ports = rtl.ports().iter().map(|port| &*port.name);
        for name in core
            .parameters()
            .iter()
            .map(|(key, _)| *key)
            .chain(ports.clone())
        {
            let row = page
                .lines()
                .find(|row| row.starts_with(&format!("| `{name}` |")));
            let is_whole = |row: &str| row.ends_with(" |") && !row.ends_with("|  |");
            assert!(row.is_some_and(is_whole), "{}: {name}", core.name());
        }
        for port in ports.filter(|port| !["clk", "rst"].contains(port)) {
            let bus = ["s_axis", "m_axis", "host", "csr", "mem"]
                .into_iter()
                .find(|x| port.starts_with(x));
            assert!(
                block.contains(&format!(">{}", bus.unwrap_or(port))),
                "{}: {port}",
                core.name()
            );
        }
        for svg in [block, folder.read("_timing.svg")] {
            let mut reader = quick_xml::Reader::from_str(&svg);
            while reader.read_event().unwrap() != Event::Eof {}
        }
    }
}

/// The figures follow from the codes' lengths and from the cores' pages in the manual.
#[test]
fn the_measured_figures_are_those_expected() {
    for (name, row) in [
        ("rs_encoder", "| Frame period | 255 clocks |"),
        ("downlink", "| Throughput in | 6.88 bits a clock |"),
        ("convolutional", "| Throughput in | 8 bits a clock |"),
        ("turbo_encoder", "| Frame period | 1788 clocks |"),
        ("framer", "| Start | 6 clocks |"),
        ("beacon_timer", "| Latency | 300 bit times |"),
        ("edac", "| Decoder's latency | 1 clock |"),
        ("scrubbed_ram", "| Partial write latency | 8 clocks |"),
        ("mass_memory", "| Read latency | 6 clocks |"),
    ] {
        assert!(
            folder_of(name).read("_datasheet.md").contains(row),
            "{name}"
        );
    }
    // The first symbols of the marker 1ACFFC1D, from a register of zeros.
    assert!(folder_of("downlink").read("_timing.svg").contains(">0856<"));
    assert!(
        folder_of("beacon_timer")
            .read(".sdc")
            .contains("-period 6510.416 ")
    );
}

#[test]
fn the_registers_are_plain_c_and_the_manual_has_the_same_table() {
    let folder = folder_of("mass_memory");
    let program = "#include \"mass_memory_registers.h\"\n#include \"mass_memory_registers.h\"\n\
        #if MASS_MEMORY_RECORD_OFFSET != 44 || \
        MASS_MEMORY_RECORD_DOUBLES_MASK != 15 << MASS_MEMORY_RECORD_DOUBLES_SHIFT\n#error\n#endif\n\
        int pages = MASS_MEMORY_PAGES;\n";
    fs::write(folder.path.join("use.c"), program).unwrap();
    folder.succeeds("cc -std=c89 -pedantic -Wall -Werror -fsyntax-only use.c");

    let page = folder.read("_datasheet.md");
    let rows = page[page.find("| Offset").unwrap()..]
        .split("\n\n")
        .next()
        .unwrap();
    let manual = include_str!("../../../docs/cores/mass_memory.md");
    assert!(manual.contains(rows), "it should hold:\n{rows}");
}

/// Its many links on the right reach further than the page does on the left.
#[test]
fn a_framer_with_eight_channels_has_a_block_diagram() {
    let design = b"cores: {f: {type: framer, format: tm, frame_bytes: 32, virtual_channels: 8}}";
    let design = Design::parse("d", design).unwrap();
    let block = Folder::of(&package(&design.cores()[0])).read("_block.svg");
    assert!(block.contains(">u_channel_7<"), "{block}");
}
