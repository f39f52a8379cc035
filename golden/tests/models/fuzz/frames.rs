//! Packets, frames, control words and the extractor.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use orbitgate_golden::crc::{self, Parameters};
use orbitgate_golden::frame::{AosOptions, Clcw, Extractor, Format, Frame, Pointer, without_fecf};
use orbitgate_golden::framer::{Config, Framer, Kind, Status};
use orbitgate_golden::packet::{self, Packet};

use super::{damage, extreme, one_in, pick, pieces};
use crate::support::random_bytes;

fuzz!(a_packet_that_parses_is_built_again, 5000, 2_000_000);
fuzz!(the_extractor_invents_nothing, 1500, 100_000);
fuzz!(
    any_packets_make_legal_frames_however_they_are_cut,
    100,
    5000
);

fn valid_packet(rng: &mut Rng) -> Vec<u8> {
    let longest = pick(rng, &[1, 8, 8, 60, 300]);
    let length = rng.usize(1..=longest);
    let data = random_bytes(rng, length);
    let packet = Packet::telemetry(rng.u16(..packet::IDLE_APID), rng.u16(..1 << 14), &data);
    packet.to_bytes().unwrap()
}

/// Headers are a small part of the bytes, and decide the most.
fn damage_header(bytes: &mut [u8], rng: &mut Rng) {
    if let Some(field) = bytes
        .get_mut(rng.usize(..8)..)
        .and_then(<[u8]>::first_chunk_mut)
    {
        let old = u16::from_be_bytes(*field);
        let new = [extreme(rng) as u16, old ^ 1 << rng.u8(..16), old | 0x7FE];
        *field = pick(rng, &new).to_be_bytes();
    }
}

fn a_packet_that_parses_is_built_again(rng: &mut Rng) -> bool {
    let mut bytes = valid_packet(rng);
    damage_header(&mut bytes, rng);
    damage(&mut bytes, 1, rng);
    let parsed = Packet::parse(&bytes);
    assert_eq!(parsed.is_ok(), packet::length(&bytes) == Ok(bytes.len()));
    assert!(
        parsed
            .iter()
            .all(|packet| packet.to_bytes().unwrap() == bytes)
    );
    parsed.is_ok()
}

fn config(rng: &mut Rng) -> Config {
    let idle_channel = rng.u8(..8);
    let mut config = Config::new(pick(rng, &[Kind::Tm { idle_channel }, Kind::Aos]), 0);
    config.extra_bytes = pick(rng, &[0, 0, 1, 63]);
    config.frame_bytes = config.extra_bytes + 21 + pick(rng, &[0, 1, 10, 50, 200]);
    config.channels = (0..rng.u8(1..4)).collect();
    (config.ocf, config.timeout_frames) = (rng.bool(), rng.usize(1..4));
    config
}

fn the_extractor_invents_nothing(rng: &mut Rng) -> bool {
    let config = config(rng);
    let mut framer = Framer::new(&config).unwrap();
    let mut frames = Vec::new();
    for _ in 0..30 {
        framer.packet(rng.usize(..config.channels.len()), &valid_packet(rng));
        let status = Status::new(Vec::new(), (rng.u32(..) >> rng.u8(..5)).to_be_bytes());
        frames.push(framer.next_frame(&status));
    }
    let mut options = AosOptions::default();
    options.header_check = rng.bool();
    options.insert_zone_bytes = extreme(rng) as usize;
    options.ocf = rng.bool();
    let wrong_options = Format::Aos(options);
    let format = if one_in(rng, 6) {
        wrong_options
    } else {
        config.format()
    };
    for _ in 0..rng.usize(..20) {
        let [one, other] = [(); 2].map(|()| rng.usize(..frames.len()));
        match rng.u8(..6) {
            0 => frames.swap(one, other),
            1 => frames.insert(one, frames[other].clone()),
            2 => drop(frames.remove(one)),
            3 => damage(&mut frames[one], 3, rng),
            _ => damage_header(&mut frames[one], rng),
        }
    }

    let mut extractor = Extractor::default();
    // Each channel's data since the end of its last packet.
    let mut unclaimed: BTreeMap<_, Vec<u8>> = BTreeMap::new();
    let mut seen = BTreeSet::new();
    let (mut bytes_in, mut bytes_out, mut packets) = (0, 0, 0);
    for frame in frames.iter().filter_map(|bytes| parsed(bytes, format, rng)) {
        let data = unclaimed
            .entry((frame.spacecraft(), frame.channel()))
            .or_default();
        let repeats = extractor.tally().repeated_frames;
        let ended = extractor.push(&frame);
        let is_new = seen.insert((frame.channel(), frame.count(), frame.data()));
        if frame
            .pointer()
            .is_some_and(|pointer| pointer != Pointer::Idle)
        {
            match extractor.tally().repeated_frames > repeats {
                true => assert!(!is_new, "a repeat has come before"),
                false => data.extend(frame.data()),
            }
            bytes_in += frame.data().len() as u64;
        }
        for packet in ended {
            assert!(!Packet::parse(&packet).unwrap().is_idle());
            let start = data.windows(packet.len()).position(|bytes| bytes == packet);
            data.drain(..start.expect("it was sent, and after the one before") + packet.len());
            (bytes_out, packets) = (bytes_out + packet.len() as u64, packets + 1);
        }
    }
    let tally = extractor.tally();
    let idle_bytes = tally.idle_packets * packet::SHORTEST as u64;
    let accounted = bytes_out + tally.dropped_bytes + idle_bytes;
    assert_eq!(tally.packets, packets);
    match tally.idle_packets + extractor.unfinished() as u64 {
        0 => assert_eq!(accounted, bytes_in),
        _ => assert!(accounted <= bytes_in),
    }
    packets > 0 && tally.broken_packets > 0
}

/// Whatever parses is built again to the same meaning.
fn parsed<'a>(bytes: &'a [u8], format: Format, rng: &mut Rng) -> Option<Frame<'a>> {
    if one_in(rng, 30) {
        let mut sealed = crc::append(Parameters::CCSDS, bytes);
        damage(&mut sealed, 1, rng);
        assert_eq!(
            without_fecf(&sealed).is_ok(),
            crc::check(Parameters::CCSDS, &sealed)
        );
    }
    let frame = Frame::parse(bytes, format).ok()?;
    let again = frame.to_bytes().unwrap();
    assert_eq!(
        (again.len(), Frame::parse(&again, format)),
        (bytes.len(), Ok(frame))
    );
    if let Some(ocf) = frame.ocf()
        && let Ok(clcw) = Clcw::parse(ocf)
    {
        let without_spares = u32::from_be_bytes(ocf) & !0x0003_0100;
        assert_eq!(clcw.to_bytes(), Ok(without_spares.to_be_bytes()));
    }
    Some(frame)
}

fn any_packets_make_legal_frames_however_they_are_cut(rng: &mut Rng) -> bool {
    let config = config(rng);
    let [mut whole, mut cut] = [(); 2].map(|()| Framer::new(&config).unwrap());
    let mut extractor = Extractor::default();
    for _ in 0..20 {
        let (channel, mut packet) = (rng.usize(..=config.channels.len()), valid_packet(rng));
        damage(&mut packet, 1, rng);
        // The framer does not read the version, and the extractor does.
        packet.iter_mut().take(1).for_each(|byte| *byte &= 0x1F);
        pieces(&packet, rng)
            .iter()
            .for_each(|piece| cut.push(channel, piece));
        assert_eq!(cut.end_packet(), whole.packet(channel, &packet));
        for _ in 0..rng.usize(..4) {
            let frame = whole.next_frame(&Status::default());
            assert_eq!(frame, cut.next_frame(&Status::default()));
            assert_eq!(frame.len(), config.frame_bytes);
            extractor.push(&Frame::parse(&frame, config.format()).unwrap());
        }
    }
    let tally = extractor.tally();
    assert_eq!((tally.lost_frames, tally.dropped_bytes), (0, 0));
    tally.packets > 0
}
