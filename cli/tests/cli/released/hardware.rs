//! What a release's design and boards mean: parameters, ports, registers and pins.

use orbitgate_constraints::{Board, Constraints};
use orbitgate_hdl::cores::mass_memory::registers::ALL;
use orbitgate_hdl::verilog::Simulator;
use orbitgate_hdl::{Core, CoreKind, Design, Port, PortDirection};
use serde_json::Value;

use super::Release;
use super::facts::{Facts, assert_edits};

fn parse(label: &str, text: &str) -> Design {
    Design::parse(label, text.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

pub fn cores(release: &Release, _: &str) -> Facts {
    let mut facts = Facts::default();
    let manifest = release.read("written/package/scrambler/manifest.json");
    let manifest: Value = serde_json::from_slice(&manifest).unwrap();
    let packaged = parse("manifest.json", manifest["design"].as_str().unwrap());
    describe(&mut facts, "the manifest's", &packaged.cores()[0]);
    for core in parse("design.yaml", &release.text("inputs/design.yaml")).cores() {
        describe(&mut facts, "core", core);
    }
    facts
}

fn describe(facts: &mut Facts, origin: &str, core: &Core) {
    let subject = format!("{origin} {}", core.name());
    for (key, value) in core.parameters() {
        if !value.starts_with('{') {
            facts.add(&subject, format!("{key}: {value}"));
            continue;
        }
        // One by one, since a nested mapping may gain keys.
        let mut in_list = false;
        let ends_part = |character| {
            in_list = character == '[' || in_list && character != ']';
            !in_list && "{},".contains(character)
        };
        for part in value.split(ends_part).map(str::trim) {
            if !part.is_empty() {
                facts.add(&subject, format!("{key}: {part}"));
            }
        }
    }
    // In one item, since an instance breaks on a new port too, and may connect them by position.
    let rtl = core.rtl();
    let ports = Vec::from_iter(rtl.ports().iter().map(port));
    facts.add(subject, format!("ports: {}", ports.join(", ")));
}

fn port(port: &Port) -> String {
    match port.direction {
        PortDirection::Input => format!("in {} {}", port.name, port.bits),
        PortDirection::Output => format!("out {} {}", port.name, port.bits),
    }
}

pub fn registers(release: &Release, _: &str) -> Facts {
    register_map(&release.text("inputs/design.yaml"))
}

fn register_map(design: &str) -> Facts {
    let mut facts = Facts::default();
    for register in ALL {
        let mut add = |item| facts.add(register.name, item);
        add(format!("offset {:#04x}", 4 * register.address));
        add(format!("access {:?}", register.access));
        for field in register.fields {
            add(format!("{} {:#010x}", field.name, field.mask()));
        }
    }
    // Clearing the records takes a clock for each page.
    let is_small = |core: &&Core| matches!(core.kind(), CoreKind::MassMemory(x) if x.pages() < 9);
    for core in parse("design.yaml", design).cores().iter().filter(is_small) {
        let mut simulator = core.hardware().simulator();
        simulator.set("rst", true);
        clock(&mut simulator);
        simulator.set("rst", false);
        for register in ALL {
            let value = read(&mut simulator, register.address);
            // By field, since a spare bit may get a meaning.
            for field in register.fields {
                let subject = format!("after a reset of {}", core.name());
                let item = format!("{}.{} {}", register.name, field.name, field.get(value));
                facts.add(subject, item);
            }
        }
    }
    facts
}

fn clock(simulator: &mut Simulator) {
    simulator.settle();
    simulator.tick();
    simulator.settle();
}

fn read(simulator: &mut Simulator, address: usize) -> u32 {
    simulator.set("csr_adr", address as u128);
    simulator.set("csr_sel", 0xF_u8);
    simulator.set("csr_cyc", true);
    simulator.set("csr_stb", true);
    for _ in 0..1000 {
        simulator.settle();
        let is_taken = simulator.get("csr_stall") == 0;
        clock(simulator);
        if is_taken {
            simulator.set("csr_stb", false);
        }
        if simulator.get("csr_ack") == 1 {
            let value = simulator.get("csr_dat_r") as u32;
            clock(simulator);
            return value;
        }
    }
    panic!("a read of register {address} is not answered");
}

pub fn boards(release: &Release, _: &str) -> Facts {
    let mut facts = Facts::default();
    for file in ["ecp5-board.yaml", "ice40-board.yaml"] {
        describe_board(&mut facts, file, &release.text(&format!("inputs/{file}")));
    }
    facts
}

fn describe_board(facts: &mut Facts, file: &str, text: &str) {
    let board = Board::parse(file, text.as_bytes()).unwrap_or_else(|error| panic!("{error}"));
    let (device, panel) = (board.device(), board.panel());
    facts.add(file, format!("name {}", board.name()));
    facts.add(file, format!("device {device}"));
    let levels = (panel.button, panel.pass_led, panel.fail_led);
    facts.add(file, format!("active levels {levels:?}"));
    let (_, constraints) = Constraints::for_board(&board).for_nextpnr(device.family());
    for line in constraints.lines() {
        facts.add(file, line);
    }
}

#[test]
fn a_changed_parameter_or_any_change_of_ports_is_a_break() {
    let observe = |design: &str| {
        let mut facts = Facts::default();
        describe(&mut facts, "core", &parse("d", design).cores()[0]);
        facts
    };
    let edits = [
        (
            "crc}",
            "crc, init: 0x1, bits: 16, polynomial: 0x1021}",
            "lost:   init",
        ),
        ("crc}", "crc, width: 16}", "in s_axis_tdata 16"),
        ("crc}", "crc, mode: check}", "out m_axis_tuser 1"),
        ("crc}", "crc, preset: ccsds}", ""),
    ];
    assert_edits(observe, "cores: {a: {type: crc}}", &edits);
}

#[test]
fn a_changed_reset_value_is_a_break() {
    let design = "cores: {a: {type: mass_memory, pages: 2, page_bytes: 8, scrub_on_reset: no}}";
    let edits = [(": no", ": yes", "lost:   CONTROL.SCRUB 0")];
    assert_edits(register_map, design, &edits);
}

#[test]
fn a_changed_pin_or_level_is_a_break() {
    let observe = |text: &str| {
        let mut facts = Facts::default();
        describe_board(&mut facts, "b.yaml", text);
        facts
    };
    let board = "{device: up5k, clock: {pin: 35, mhz: 12}, leds: {pass: {pin: 11, active: low}}}";
    let edits = [
        ("11", "37", "lost:   set_io led_pass 11"),
        ("low", "high", "lost:   active levels"),
    ];
    assert_edits(observe, board, &edits);
}
