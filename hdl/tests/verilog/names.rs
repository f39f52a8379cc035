//! A core's name, beside the names of its ports and of everything inside it.

use std::collections::BTreeSet;

use orbitgate_hdl::{Core, Design, FileError, Rtl};

use crate::lint::assert_clean;
use crate::{cores, rtl_of};

fn renamed(core: &Core, name: &str) -> Result<Design, FileError> {
    let old = format!("  {}:\n", core.name());
    let text = core
        .design_text()
        .replacen(&old, &format!("  {name}:\n"), 1);
    Design::parse("design.yaml", text.as_bytes())
}

/// Each of `cores` with its Verilog, and the names of all their ports.
fn printed<'a>(cores: impl Iterator<Item = &'a Core>) -> (Vec<(&'a Core, Rtl)>, BTreeSet<String>) {
    let cores = Vec::from_iter(cores.map(|core| (core, core.rtl())));
    let ports = cores.iter().flat_map(|(_, rtl)| rtl.ports());
    let names = ports.map(|port| port.name.clone()).collect();
    (cores, names)
}

/// Cores whose ports are named and left out in each of the ways that there are.
const A_FEW: &str = "cores:
  sum8: {type: checksum, algorithm: sum8}
  with_tail: {type: downlink, frame_bytes: 12, fecf: true, randomiser: tm255, width: 24}
  tm_frames: {type: framer, format: tm, frame_bytes: 13}
  t001_timer: {type: beacon_timer, beacon: t001, clock_hz: 800}
  one_word: {type: scrubbed_ram, data_bits: 8, words: 1, scrub_interval: 20, clear_on_reset: true}";

fn assert_only_own_ports_are_refused<'a>(cores: impl Iterator<Item = &'a Core>) {
    let (cores, names) = printed(cores);
    for (core, rtl) in cores {
        for name in &names {
            let refusal = renamed(core, name).err().map(|error| error.to_string());
            let is_own = rtl.port(name).is_some();
            assert_eq!(refusal.is_some(), is_own, "{} as {name}", core.name());
            assert!(refusal.is_none_or(|text| text.contains(&format!("call it `core_{name}`"))));
        }
    }
}

#[test]
fn only_a_cores_own_ports_are_refused_as_its_name() {
    let design = Design::parse("a few", A_FEW.as_bytes()).unwrap();
    assert_only_own_ports_are_refused(design.cores().iter());
}

#[test]
fn no_port_of_any_type_is_overlooked() {
    let design = cores();
    let (cores, names) = printed(design.cores().iter());
    for name in names {
        let owner = cores.iter().find(|(_, rtl)| rtl.port(&name).is_some());
        assert!(renamed(owner.unwrap().0, &name).is_err(), "{name}");
    }
}

#[test]
#[ignore = "long"]
fn each_type_refuses_its_own_ports_and_lints_under_those_inside_it() {
    let (design, folder) = (cores(), tempfile::tempdir().unwrap());
    let mut types = BTreeSet::new();
    let is_first = |core: &&Core| types.insert(core.kind().core_type().name());
    let one_of_each = Vec::from_iter(design.cores().iter().filter(is_first));
    assert_only_own_ports_are_refused(one_of_each.iter().copied());
    let (cores, names) = printed(one_of_each.into_iter());
    for (core, rtl) in cores {
        let words = rtl
            .verilog()
            .split(|x: char| x != '_' && !x.is_alphanumeric());
        let is_inner = |word: &&str| names.contains(*word) && rtl.port(word).is_none();
        for name in BTreeSet::from_iter(words.filter(is_inner)) {
            assert_clean(
                folder.path(),
                &renamed(core, name).unwrap().cores()[0].rtl(),
            );
        }
    }
}

#[test]
fn a_core_may_take_the_name_of_something_inside_it() {
    let folder = tempfile::tempdir().unwrap();
    let downlink =
        "{type: downlink, frame_bytes: 8, rs: {e: 8, interleave: 2}, randomiser: tm255, width: 16}";
    for name in [
        "state",
        "SEED",
        "u_rs",
        "unused",
        "step",
        "data",
        "sum",
        "room_next",
        "randomiser",
        "seed",
        "m_axis_tuser",
    ] {
        assert_clean(folder.path(), &rtl_of(name, downlink));
    }
    let with_unread_bits = rtl_of("unused", "{type: scrubbed_ram, words: 4}");
    assert_clean(folder.path(), &with_unread_bits);
}
