//! `framer` and `transmitter`: their bench, planted faults, and the scheduler's packets.

use orbitgate_cosim::{Engine, Fault, Source, framer_config, send_frames, verify};
use orbitgate_golden::frame::{Extractor, Frame, without_fecf};
use orbitgate_golden::scheduler::{
    Command, Definition, Group, Rate, Scheduler, Settings, test_pattern,
};

use crate::support::{TOOLS, assert_all_pass, core, edited};

/// Three channels, one of which shares its ID and its count with idle frames.
const TM: &str = "type: framer, format: tm, frame_bytes: 40, spacecraft_id: 0x2A5, \
                  virtual_channels: [3, 7, 0], timeout_frames: 2, ocf: true, \
                  secondary_header_bytes: 9, fecf: true";
const TRANSMITTER: &str = "type: transmitter, \
     framer: {format: aos, spacecraft_id: 0xA5, virtual_channels: [62, 1], order: priority, \
              timeout_frames: 3, insert_zone_bytes: 1}, \
     downlink: {frame_bytes: 24, randomiser: tm255, convolutional: {rate: 3/4}}, \
     serialiser: {bits: 2}";
const AOS_5: &str = "type: framer, format: aos, issue: 5, frame_bytes: 30, spacecraft_id: 0x25A";

#[test]
fn every_format_passes() {
    assert_all_pass(&[TM, TRANSMITTER, AOS_5], 1);
}

/// The failure that `verify` finds once each `old` text of the core's Verilog is `new`.
fn fault_of(keys: &str, old: &str, new: &str) -> Option<Fault> {
    let core = core(keys);
    let source = edited(core.rtl().verilog(), &[(old, new)]);
    let report = verify(&TOOLS, &core, &source, 1).unwrap();
    report.failure.map(|failure| failure.fault)
}

#[test]
fn swapped_special_pointers_are_found() {
    let fault = fault_of(TM, "NO_HEADER = 11'd2047", "NO_HEADER = 11'd2046");
    assert_eq!(fault, Some(Fault::Mismatch));
}

/// No scenario gets as far as its data, so this must not count as merely slow.
#[test]
fn a_users_framer_that_stops_after_one_beat_fails() {
    let core = core("type: framer, format: tm, frame_bytes: 40, spacecraft_id: 1");
    let verilog = "
        module dut(input clk, rst, s_axis_tvalid, s_axis_tlast, s_axis_tdest, m_axis_tready,
                   input [7:0] s_axis_tdata, output [7:0] m_axis_tdata, output reg m_axis_tvalid,
                   output s_axis_tready, m_axis_tlast, frame_start, packet_error);
            assign {m_axis_tdata, s_axis_tready, m_axis_tlast, frame_start, packet_error} = 0;
            always @(posedge clk) m_axis_tvalid <= rst || (m_axis_tvalid && !m_axis_tready);
        endmodule";
    let report = verify(&TOOLS, &core, &Source::new("dut", verilog), 1).unwrap();
    assert_eq!(report.failure.map(|x| x.fault), Some(Fault::Throughput));
}

#[test]
#[ignore = "long"]
fn subtler_faults_are_found() {
    let faults = [
        (
            "the timeout counts busy frames",
            "started && !waiting",
            "started",
        ),
        ("the turn never moves", "due <= later", "due <= 3'd0"),
        (
            "an idle packet does not spill",
            "idle_tight ? IDLE_WITH_NEXT_FRAME",
            "1'b0 ? IDLE_WITH_NEXT_FRAME",
        ),
        (
            "a timeout cuts into a packet",
            "begun && !in_packet && !s_axis_tvalid",
            "begun && !s_axis_tvalid",
        ),
        (
            "a timeout overwrites a byte",
            "&& !in_packet && !s_axis_tvalid",
            "&& !in_packet",
        ),
        ("tdest is read throughout", "in_header[0] ? {", "1'b1 ? {"),
        (
            "no flag for a missing channel",
            "(ending && !(|channel))",
            "1'b0",
        ),
        (
            "padding is not zeros",
            "padding ? 8'd0 : s_axis_tdata",
            "s_axis_tdata",
        ),
        (
            "the length's top byte is lost",
            "left <= {left[7:0], data}",
            "left <= {8'd0, data}",
        ),
        (
            "a count has seven bits",
            "counts_of_id_2 <= counts_sum",
            "counts_of_id_2 <= {1'b0, counts_sum[6:0]}",
        ),
        ("reset leaves a frame open", "in_packet <= 1'b0;", ""),
        (
            "the fill ignores stalls",
            "m_axis_tready && head_filling",
            "head_filling",
        ),
    ];
    let missed = faults
        .iter()
        .filter(|(_, old, new)| fault_of(TM, old, new).is_none());
    assert_eq!(Vec::from_iter(missed.map(|fault| fault.0)), [""; 0]);
}

/// A minute of telemetry, with a change of rate, a dump and a dwell.
fn scheduled_packets() -> Vec<Vec<u8>> {
    let mut scheduler = Scheduler::new(Settings::default()).unwrap();
    for (apid, group) in (0x101..0x10D).zip(Group::ALL.into_iter().cycle()) {
        let contents =
            Vec::from_iter([0, 0x400].map(|start| start + u32::from(apid)..start + 0x140));
        scheduler
            .add_packet(group, Definition { apid, contents })
            .unwrap();
    }
    let (position, group) = (2, Some(Group::Extended));
    scheduler.command_at(1, Command::Assign { position, group });
    scheduler.command_at(
        5,
        Command::Dwell {
            position,
            apid: 0x103,
            seconds: 4,
        },
    );
    scheduler.command_at(20, Command::Rate(Rate::High));
    scheduler.command_at(
        30,
        Command::Dump {
            position: 4,
            id: 1,
            address: 0,
            packets: 10,
        },
    );
    let seconds: Vec<_> = (0..60)
        .map(|_| scheduler.next_second(test_pattern))
        .collect();
    let packets = seconds.iter().flat_map(|second| second.real_time());
    packets.map(|packet| packet.bytes.clone()).collect()
}

#[test]
fn the_schedulers_packets_come_out_of_the_verilog_whole() {
    let (core, packets) = (core(TM), scheduled_packets());
    assert_eq!(packets.len(), 2 * 60 + 10);
    let model = TOOLS.build(&Source::from(&core.rtl())).unwrap();
    let sent = send_frames(&core, Engine::Rtl(&model), &packets).unwrap();

    let config = framer_config(&core).unwrap();
    let mut extractor = Extractor::default();
    let received = sent.bytes.chunks(config.frame_bytes).flat_map(|bytes| {
        extractor.push(&Frame::parse(without_fecf(bytes).unwrap(), config.format()).unwrap())
    });
    assert!(received.eq(packets));
    assert_eq!(
        (extractor.tally().lost_frames, extractor.unfinished()),
        (0, 0)
    );
}

/// With no input, and with every amount of room left in the last frame.
pub fn assert_engines_agree(keys: &str) {
    let core = core(keys);
    let model = TOOLS.build(&Source::from(&core.rtl())).unwrap();
    let packet = |bytes| orbitgate_golden::packet::idle(bytes).unwrap();
    let lists = (7..27).map(|bytes| vec![packet(bytes); 1 + bytes % 2 * 40]);
    for packets in lists.chain([vec![]]) {
        let sent = |engine| send_frames(&core, engine, &packets).unwrap();
        assert!(
            sent(Engine::Rtl(&model)) == sent(Engine::Golden),
            "{keys}: {packets:?}"
        );
    }
}

#[test]
fn both_engines_send_the_same() {
    assert_engines_agree(TM);
    assert_engines_agree(TRANSMITTER);
}

fn assert_aos_counts(frames: u32) {
    let core = core("type: framer, format: aos, frame_bytes: 15");
    let model = TOOLS.build(&Source::from(&core.rtl())).unwrap();
    let packet = orbitgate_golden::packet::idle(7).unwrap();
    let packets = vec![&packet; frames as usize];
    let sent = send_frames(&core, Engine::Rtl(&model), &packets).unwrap();
    let busy = sent.bytes.chunks(15).filter(|frame| frame[1] & 63 == 0);
    let counts = busy.map(|frame| u32::from_be_bytes([0, frame[2], frame[3], frame[4]]));
    assert!(counts.eq((0..frames).map(|frame| frame % (1 << 24))));
}

/// `verify` sends too few frames for this.
#[test]
fn an_aos_count_carries_into_its_top_byte() {
    assert_aos_counts((1 << 16) + 300);
}

#[test]
#[ignore = "long"]
fn an_aos_count_runs_through_all_of_its_24_bits() {
    assert_aos_counts((1 << 24) + 300);
}
