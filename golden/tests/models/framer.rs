//! The golden framer, against frames worked out from the standards and through the extractor.

use fastrand::Rng;
use orbitgate_golden::Verdict;
use orbitgate_golden::frame::{AosIssue, Extractor, Frame, Pointer, without_fecf};
use orbitgate_golden::framer::{Config, Framer, Kind, Order, Status};
use orbitgate_golden::packet::Packet;

use crate::support::random_bytes;

const TM: Kind = Kind::Tm { idle_channel: 7 };

fn packet(bytes: usize) -> Vec<u8> {
    Packet::telemetry(0x123, 1, &vec![0xAB; bytes - 6])
        .to_bytes()
        .unwrap()
}

fn next(framer: &mut Framer) -> String {
    hex::encode(framer.next_frame(&Status::default()))
}

#[test]
fn a_timeout_closes_a_frame_and_idle_frames_fill_the_wait() {
    let mut config = Config::new(TM, 20);
    (config.spacecraft, config.timeout_frames) = (0x2A5, 2);
    let mut framer = Framer::new(&config).unwrap();
    framer.packet(0, &packet(7));
    assert_eq!(next(&mut framer)[..32], *"2a5e00001ffeffffffff6db6d861451f");
    assert_eq!(next(&mut framer)[..12], *"2a5e01011ffe");
    assert_eq!(
        next(&mut framer),
        "2a50020018000123c0010000ab07ffc000000055"
    );
}

#[test]
fn an_idle_packet_without_room_takes_the_next_frame_too() {
    let mut framer = Framer::new(&Config::new(Kind::Aos, 18)).unwrap();
    framer.packet(0, &packet(8));
    framer.close(0);
    assert_eq!(next(&mut framer), "40000000000000000123c0010001abab07ff");
    assert_eq!(next(&mut framer), "40000000010007ffc0000005555555555555");
    assert_eq!(next(&mut framer)[..32], *"403f00000000ffffffff6db6d861451f");
}

#[test]
fn the_order_is_fair_or_by_priority() {
    for (order, expected) in [
        (Order::Fair, [5, 1, 3, 5, 3]),
        (Order::Priority, [5, 5, 1, 3, 3]),
    ] {
        let mut config = Config::new(TM, 16);
        (config.channels, config.order) = (vec![5, 1, 3], order);
        let mut framer = Framer::new(&config).unwrap();
        for channel in [2, 2, 1, 0, 0] {
            framer.packet(channel, &packet(10));
        }
        let sent = expected.map(|_| framer.next_frame(&Status::default())[1] >> 1 & 7);
        assert_eq!(sent, expected);
    }
}

#[test]
fn a_timeout_waits_for_the_end_of_a_packet() {
    let mut framer = Framer::new(&Config::new(TM, 30)).unwrap();
    let packet = packet(9);
    framer.push(0, &packet[..8]);
    (0..10).for_each(|_| drop(next(&mut framer)));
    assert_eq!(framer.next_channel(), None);
    framer.push(0, &packet[8..]);
    assert_eq!(framer.next_channel(), Some(0));
}

#[test]
fn every_packet_comes_out_and_a_wrong_one_harms_no_other() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..60 {
        let mut config = Config::new([TM, Kind::Aos][rng.usize(..2)], rng.usize(30..80));
        (config.channels, config.timeout_frames) = (vec![7, 2], rng.usize(1..4));
        (config.fecf, config.ocf, config.extra_bytes) = (true, rng.bool(), rng.usize(..8));
        let mut framer = Framer::new(&config).unwrap();
        let (mut sent, mut frames) = ([vec![], vec![]], Vec::new());
        for count in 0..50 {
            let (channel, length) = (rng.usize(..3), rng.usize(1..100));
            let data = random_bytes(&mut rng, length);
            let mut given = Packet::telemetry(9, count, &data).to_bytes().unwrap();
            let (right, slip) = (given.len(), rng.u8(..5) == 0);
            given.resize(if slip { rng.usize(6..200) } else { right }, 0xEE);
            let verdict = match (channel, given.len() == right) {
                (2, _) => Verdict::NoChannel,
                (_, true) => Verdict::Good,
                (_, false) => Verdict::WrongLength,
            };
            assert_eq!(framer.packet(channel, &given), verdict);
            given.resize(right, 0);
            sent.get_mut(channel)
                .into_iter()
                .for_each(|sent| sent.push(given.clone()));
            frames.extend((0..rng.usize(..4)).map(|_| framer.next_frame(&Status::default())));
        }
        while framer.waiting_bytes(0) + framer.waiting_bytes(1) > 0 {
            frames.push(framer.next_frame(&Status::default()));
        }

        let (mut extractor, mut received) = (Extractor::default(), [vec![], vec![]]);
        for bytes in &frames {
            assert_eq!(bytes.len(), config.frame_bytes);
            let frame = Frame::parse(without_fecf(bytes).unwrap(), config.format()).unwrap();
            assert!(frame.pointer() != Some(Pointer::Idle) || frame.channel() == 7);
            received[usize::from(frame.channel() == 2)].extend(extractor.push(&frame));
        }
        assert_eq!(received, sent);
        let tally = extractor.tally();
        assert_eq!(
            (
                tally.lost_frames,
                tally.dropped_bytes,
                extractor.unfinished()
            ),
            (0, 0, 0)
        );
    }
}

#[test]
fn impossible_parameters_are_refused() {
    let refusal = |change: fn(&mut Config)| {
        let mut config = Config::new(Kind::Aos, 220);
        change(&mut config);
        Framer::new(&config).unwrap_err().to_string()
    };
    assert!(refusal(|config| config.frame_bytes = 14).contains("use 15 to 2048"));
    assert!(refusal(|config| config.spacecraft = 256).contains("spacecraft ID"));
    assert!(refusal(|config| config.channels = vec![63]).contains("use 0 to 62"));
    assert!(refusal(|config| config.channels = vec![1, 1]).contains("one ID"));
    assert!(refusal(|config| config.channels.clear()).contains("number of channels"));
    assert!(refusal(|config| config.timeout_frames = 0).contains("timeout"));
}

#[test]
fn aos_issue_5_has_a_ten_bit_spacecraft_and_a_sixteen_bit_pointer() {
    let mut config = Config::new(Kind::Aos, 18);
    config.spacecraft = 0x2A5;
    assert!(Framer::new(&config).is_err());
    config.aos_issue = AosIssue::Five;
    let mut framer = Framer::new(&config).unwrap();
    let packet = Packet::telemetry(1, 0, &[7; 14]).to_bytes().unwrap();
    framer.packet(0, &packet);
    let [first, mut second] = [(); 2].map(|()| framer.next_frame(&Status::default()));
    assert_eq!(first[..8], [0x69, 0x40, 0, 0, 0, 0x20, 0x00, 0x00]);
    assert_eq!(second[..8], [0x69, 0x40, 0, 0, 1, 0x20, 0xFF, 0xFF]);
    let parsed = Frame::parse(&second, config.format()).unwrap();
    assert_eq!(parsed.spacecraft(), 0x2A5);
    assert_eq!(parsed.to_bytes().unwrap(), second);

    for (field, pointer) in [
        (0xFFFF_u16, Some(Pointer::NoHeader)),
        (0x07FF, Some(Pointer::NoHeader)),
        (0xFFFE, Some(Pointer::Idle)),
        (0x07FE, Some(Pointer::Idle)),
        (0x0009, Some(Pointer::At(9))),
        (0x000A, None),
        (0xF800, None),
    ] {
        second[6..8].copy_from_slice(&field.to_be_bytes());
        let read = Frame::parse(&second, config.format()).ok();
        assert_eq!(
            read.and_then(|frame| frame.pointer()),
            pointer,
            "{field:04X}"
        );
    }
}
