//! Packets, from frames that are not quite what the design says.

use orbitgate_golden::frame::AosIssue;

use super::*;

const LINK: &str = "frame_bytes: 102, fecf: true, randomiser: tm255";
const PACKETS: [&str; 3] = ["d.yaml", "--write", "packets"];

fn extract(sandbox: &Sandbox, options: &[&str]) -> Outcome {
    decode(sandbox, &[&PACKETS, options].concat())
}

/// It must give all of `packets()` with these options, and warn of nothing.
#[track_caller]
fn is_whole(sandbox: &Sandbox, options: &[&str]) {
    let report = report(sandbox, &[&PACKETS, options].concat());
    assert_eq!(report["warnings"], json!([]));
    assert_eq!(bytes(sandbox, "out"), packets().concat());
}

#[test]
fn a_transmitter_gives_its_own_framing() {
    for framer in [
        "format: aos, ocf: true",
        "format: aos, issue: 5, spacecraft_id: 777, insert_zone_bytes: 3",
        "format: tm, ocf: true, secondary_header_bytes: 4",
    ] {
        let sandbox = Sandbox::new();
        let rest = "downlink: {frame_bytes: 223, rs: {}, randomiser: tm255}, serialiser: {bits: 1}";
        let design = format!("cores: {{tx: {{type: transmitter, framer: {{{framer}}}, {rest}}}}}");
        sandbox.write("d.yaml", design);
        run(&sandbox, &packets().concat());
        is_whole(&sandbox, &["--format", "unpacked"]);
    }
}

#[test]
fn issue_5_keeps_apart_spacecraft_that_issue_4_takes_for_one() {
    let mut config = framer::Config::new(Kind::Aos, 100);
    config.aos_issue = AosIssue::Five;
    let [one, other] = [0x105, 0x205].map(|spacecraft| {
        config.spacecraft = spacecraft;
        framed(&config)
    });
    let both = one.into_iter().zip(other).flat_map(<[_; 2]>::from);
    let sandbox = sent_by(LINK, &Vec::from_iter(both));
    extract(&sandbox, &["--aos-issue", "5"]).fails(0, &["60 packets, 0 incomplete"]);
}

#[test]
fn a_wrong_layout_writes_no_packet_and_names_the_right_one() {
    for (zone, ocf, options, advice) in [
        (
            2,
            false,
            &["--aos-insert-zone", "2"][..],
            "`--aos-insert-zone 2`\n",
        ),
        (0, true, &["--aos-ocf"], "with `--aos-ocf`\n"),
        (
            7,
            true,
            &["--aos-insert-zone", "7", "--aos-ocf"],
            "zone 7` and `--aos-ocf`\n",
        ),
    ] {
        let mut config = framer::Config::new(Kind::Aos, 100);
        (config.extra_bytes, config.ocf) = (zone, ocf);
        let sandbox = sent_by(LINK, &framed(&config));
        let piped = sandbox.run(&[&["decode", "-i", "air", "-o", "-"], &PACKETS[..]].concat());
        piped.fails(1, &[advice]);
        assert_eq!(piped.stdout, "");
        is_whole(&sandbox, options);
    }
    let sandbox = sent_by(LINK, &framed(&framer::Config::new(Kind::Aos, 100)));
    extract(&sandbox, &["--aos-ocf"]).fails(1, &["fit with no OCF"]);
    design(&sandbox, "frame_bytes: 102, randomiser: tm255");
    extract(&sandbox, &[]).fails(1, &["fit with `--fecf`"]);
}

#[test]
fn a_secondary_header_that_hides_its_length_is_named() {
    let mut config = framer::Config::new(TM, 100);
    config.extra_bytes = 7;
    let mut frames = framed(&config);
    frames.iter_mut().for_each(|frame| frame[6] = 0);
    let sandbox = sent_by(LINK, &frames);
    extract(&sandbox, &[]).fails(1, &["secondary header", "`--tm-secondary-header 8`"]);
    is_whole(&sandbox, &["--tm-secondary-header", "8"]);
}

#[test]
fn frames_that_come_twice_give_their_packets_once() {
    for kind in [TM, Kind::Aos] {
        let mut frames = framed(&framer::Config::new(kind, 100));
        // AOS's idle frames need not count, so they are never repeats.
        frames.retain(|frame| frame[1] != AosFrame::IDLE_CHANNEL);
        let in_pairs = Vec::from_iter(frames.iter().flat_map(|frame| vec![frame.clone(); 2]));
        for twice in [in_pairs, [&frames[..], &frames].concat()] {
            let sandbox = sent_by(LINK, &twice);
            is_whole(&sandbox, &[]);
            let report = report(&sandbox, &["d.yaml"]);
            assert_eq!([&report["repeated"], &report["lost"]], [frames.len(), 0]);
        }
    }
}

#[test]
fn a_stuck_count_costs_no_packet_and_is_named() {
    for (kind, count) in [(TM, 3), (Kind::Aos, 4)] {
        let mut frames = framed(&framer::Config::new(kind, 100));
        frames.iter_mut().for_each(|frame| frame[count] = 0);
        let sandbox = sent_by(LINK, &frames);
        extract(&sandbox, &[]).fails(0, &["count of virtual channel 0 is stuck", "; 0 lost"]);
        assert_eq!(bytes(&sandbox, "out"), packets().concat());
    }
}

#[test]
fn encapsulation_packets_and_zeros_are_left_out_and_counted() {
    let packet = Packet::telemetry(5, 0, &[9; 77]).to_bytes().unwrap();
    let frame = |n| {
        [
            &[2, 0xA2, n, n, 0x18, 0, 0xFD, 4, 1, 2][..],
            &packet,
            &[0; 7],
        ]
        .concat()
    };
    let sandbox = sent_by(LINK, &[0, 1, 2].map(frame));
    extract(&sandbox, &[]).fails(0, &["3 encapsulation packets", "3 packets of nothing but"]);
    assert_eq!(bytes(&sandbox, "out"), packet.repeat(3));
}

#[test]
fn a_contradiction_is_reported_and_frames_of_other_data_are_refused() {
    let mut sent = framed(&framer::Config::new(Kind::Aos, 100));
    sent[12][8..].fill(1);
    let report = report(&sent_by(LINK, &sent), &PACKETS);
    assert!(
        report["warnings"][0]
            .to_string()
            .contains("some packets may be false")
    );

    sent.iter_mut().for_each(|frame| frame[8..].fill(1));
    extract(&sent_by(LINK, &sent), &[]).fails(1, &["do not agree", "no nearby setting"]);
}

#[test]
fn a_fade_of_256_tm_frames_shows_in_the_packet_counts() {
    let mut framer = Framer::new(&framer::Config::new(TM, 100)).unwrap();
    // Three packets fill two frames, so the pointers after the fade are those that were due.
    let sizes = [60, 70, 58].into_iter().cycle();
    for (count, size) in (0..450).zip(sizes) {
        let packet = Packet::telemetry(5, count, &[9; 64][..size - 6]);
        framer.packet(0, &packet.to_bytes().unwrap());
    }
    let mut frames = Vec::from_iter((0..300).map(|_| framer.next_frame(&Status::default())));
    frames.drain(11..11 + 256);
    extract(&sent_by(LINK, &frames), &[]).fails(0, &["; 0 lost", "count jumped 1 time"]);
}

#[test]
fn uslp_is_named_and_the_failure_spares_an_earlier_output() {
    let frame = |count| [&[0xC0, 0x2A, 0x00, 0x20, 0, 101, 1, count][..], &[7; 92]].concat();
    let sandbox = sent_by(LINK, &[0, 1, 2].map(frame));
    decode(&sandbox, &["d.yaml"]).fails(0, &["USLP"]);
    let earlier = bytes(&sandbox, "out");
    extract(&sandbox, &[]).fails(1, &["USLP, which is not supported"]);
    assert_eq!((earlier.len(), bytes(&sandbox, "out")), (306, earlier));
}

#[test]
fn bare_frames_need_a_framer_or_only_their_length() {
    let sandbox = Sandbox::new();
    let framer = "type: framer, format: aos, frame_bytes: 90, fecf: true, ocf: true";
    sandbox.write("d.yaml", format!("cores: {{f: {{{framer}}}}}"));
    run(&sandbox, &packets().concat());
    is_whole(&sandbox, &["--format", "frames"]);
    extract(&sandbox, &[]).fails(2, &["`--format frames` reads"]);
    decode(&sandbox, &[]).fails(1, &["with `--format frames --frame-bytes 90`"]);
    decode(&sandbox, &["--format", "frames"]).fails(1, &["with `--frame-bytes 90`"]);
    decode(&sandbox, &["--frame-bytes", "90"]).fails(2, &["only with"]);
    decode(&sandbox, &["--format", "frames", "--frame-bytes", "0"]).fails(2, &[]);

    let mut air = bytes(&sandbox, "air");
    air[500] ^= 1;
    air.drain(900..990);
    sandbox.write("air", &air[..air.len() - 80]);
    let bare = ["--format", "frames", "--frame-bytes", "90"];
    decode(&sandbox, &bare).fails(0, &["(unchecked)", "`--fecf`", "10 bytes at the end"]);
    decode(&sandbox, &[&bare[..], &["--fecf"]].concat()).fails(0, &["(1 bad, 1 missing)"]);
}
