//! Users' blocks before and after built-in cores.

use orbitgate_kit::prelude::*;

use crate::blocks::{Mask, Masked, addressed, cutter, mask};
use crate::{checks, fails, is_refused, passes};

const DOWNLINK: &str =
    "type: downlink\nframe_bytes: 20\nrandomiser: tm255\nconvolutional: {rate: 3/4}";

fn built_in(name: &str, keys: &str) -> Core {
    Core::built_in(name, keys).unwrap()
}

#[test]
fn a_later_part_sets_the_lengths_and_keeps_its_other_ports() {
    let parts = [
        mask("mask", Shape::bytes(1), 0x5A),
        built_in("tx", DOWNLINK),
    ];
    let chain = Core::chain("link", parts).unwrap();
    let rtl = chain.rtl();
    let others = Vec::from_iter(rtl.ports().iter().skip(10).map(|port| &*port.name));
    assert_eq!(
        others,
        ["m_axis_tlast", "mask_key", "mask_waiting", "tx_frame_error"]
    );
    let report = passes(&chain, &checks(|x| (x.coverage, x.prove) = (true, true)));
    assert_eq!(
        report.notes[..2],
        ["`mask_key` stays at 90", "`mask_waiting` is not checked"]
    );
}

#[test]
fn a_frame_that_is_begun_may_run_through_the_rest() {
    let rs = built_in("rs", "{type: rs_encoder, e: 8}");
    let coder = Core::chain("coder", [cutter(50, 50), rs]).unwrap();
    let symbols = built_in("qpsk", "{type: serialiser, bits: 2}");
    let chain = Core::chain("link", [coder, symbols, mask("invert", Shape::bits(2), 3)]);
    passes(&chain.unwrap(), &checks(|_| ()));
}

#[test]
fn lengths_that_are_dropped_on_the_way_do_not_count_as_suitable() {
    let link = |count_bits, keys| {
        Core::chain("link", [addressed(count_bits, 10), built_in("tx", keys)]).unwrap()
    };
    for keys in [DOWNLINK, "{type: rs_encoder, e: 8, interleave: 2}"] {
        let report = passes(&link(8, keys), &checks(|x| x.coverage = true));
        assert!(
            report
                .to_string()
                .contains("never  s_axis: a stall on a first beat"),
            "{report}"
        );
        assert!(
            !report.evidence[0]
                .json
                .to_string()
                .contains("tx_frame_error"),
            "{report}"
        );
    }
    let failure = fails(&link(7, DOWNLINK), &checks(|_| ())).failure.unwrap();
    assert_eq!(failure.frame, Some(128), "{failure}");
}

#[test]
fn a_checker_may_come_before_a_block_of_one_length() {
    let same = crate::blocks::Each(|frame, out| out.send(frame), 12..=12);
    let unmarked = Core::block("unmarked", Unmarked::new)
        .unwrap()
        .with_frame_model(same);
    let parts = [
        built_in("check", "{type: crc, mode: check}"),
        unmarked.unwrap(),
    ];
    passes(&Core::chain("link", parts).unwrap(), &checks(|_| ()));
}

#[block]
impl Unmarked {
    fn new() -> Self {
        Self {
            s_axis: Sink::new(Shape::bytes(1).with_user(1)),
            m_axis: Source::new(Shape::bytes(1)),
        }
    }

    fn update() {
        m_axis.tdata = s_axis.tdata;
        m_axis.tvalid = s_axis.tvalid;
        m_axis.tlast = s_axis.tlast;
        s_axis.tready = m_axis.tready;
    }
}

#[test]
fn a_block_may_follow_a_beacon() {
    let beacon = built_in("beacon", "{type: beacon_t001}");
    let chain = Core::chain("elt", [beacon, mask("swap", Shape::bits(2), 1)]);
    passes(&chain.unwrap(), &checks(|_| ()));
}

#[test]
fn a_fault_in_either_place_fails_the_chain() {
    let wrong = || {
        let block = Core::block("wrong", || Mask::new(Shape::bytes(1))).unwrap();
        block.with_frame_model(Masked { key: 1, lanes: 2 }).unwrap()
    };
    let crc = || built_in("crc", "{type: crc}");
    for parts in [[wrong(), crc()], [crc(), wrong()]] {
        let report = fails(&Core::chain("link", parts).unwrap(), &checks(|_| ()));
        assert_eq!(report.failure.unwrap().summary, "wrong data");
    }
}

#[test]
fn parts_that_do_not_go_together_are_refused() {
    let byte = |name| mask(name, Shape::bytes(1), 0);
    let chain = |parts: &[Core]| Core::chain("link", parts.to_vec());
    let wide = built_in("wide", "{type: crc, width: 32}");
    let named = [
        "`link.wide`",
        "`s_axis.tdata`",
        "32 bits",
        "`mask.m_axis.tdata` has 8",
    ];
    is_refused(chain(&[byte("mask"), wide]), &named);
    let check = built_in("check", "{type: crc, mode: check}");
    is_refused(chain(&[check, byte("mask")]), &["`s_axis.tuser`"]);
    is_refused(chain(&[byte("a"), byte("a")]), &["two parts"]);
    is_refused(chain(&[]), &["no parts"]);
    is_refused(
        chain(&[built_in("ram", "{type: edac}"), byte("mask")]),
        &["`link.ram`"],
    );
    let packed = [built_in("tx", DOWNLINK), mask("mask", Shape::bytes(2), 0)];
    is_refused(chain(&packed), &["`tx` packs its frames"]);

    let verify = |parts: &[Core]| chain(parts).unwrap().verify(&checks(|_| ()));
    let rs = built_in("rs", "{type: rs_encoder}");
    is_refused(verify(&[cutter(300, 300), rs]), &["`rs`", "1 to 223 bytes"]);
    let framer = built_in(
        "frames",
        "{type: framer, format: tm, frame_bytes: 64, spacecraft_id: 1, virtual_channels: [0]}",
    );
    is_refused(
        chain(&[framer, byte("mask")]),
        &["`link.frames`", "packets"],
    );
    let timed = byte("timed").with_cycle_model(Unsaid).unwrap();
    is_refused(verify(&[timed, byte("mask")]), &["`timed` depend on time"]);
}

/// Enough of a model to be accepted.
#[derive(Clone)]
struct Unsaid;

impl CycleModel for Unsaid {
    fn clock(&mut self, ports: &mut Ports) {
        for output in [
            "s_axis_tready",
            "m_axis_tdata",
            "m_axis_tvalid",
            "m_axis_tlast",
            "waiting",
        ] {
            ports.expect(output, 0);
        }
    }
}
