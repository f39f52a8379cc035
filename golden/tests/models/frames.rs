//! Packets, frames and the CLCW: other people's bytes, then random and damaged ones.

use std::path::Path;

use orbitgate_golden::frame::{
    AosFrame, AosOptions, Clcw, Extractor, Format, Frame, Pointer, TmFrame, without_fecf,
};
use orbitgate_golden::framer::{Config, Framer, Kind, Status};
use orbitgate_golden::packet::{self, Packet};
use serde_json::Value;

fn vectors(path: &Path) -> Vec<Value> {
    let text = std::fs::read_to_string(path)
        .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()));
    let parse = |line| serde_json::from_str(line).unwrap();
    text.lines().map(parse).collect()
}

fn bytes(field: &Value) -> Vec<u8> {
    hex::decode(field.as_str().unwrap()).unwrap()
}

#[test]
fn another_programs_frames_are_built_and_read_alike() {
    let mut checked = 0;
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/vectors/cadu.jsonl");
    for vector in vectors(&file) {
        let headers = vector["headers"].as_array().into_iter().flatten();
        for (header, input) in headers.zip(vector["input"].as_array().unwrap()) {
            let number = |key: &str| header[key].as_u64().unwrap();
            let whole = bytes(input);
            let bare = match vector["has_fecf"].as_bool().unwrap() {
                true => without_fecf(&whole).unwrap(),
                false => &whole,
            };
            let ocf = header["ocf"].is_string();
            let ocf: Option<[u8; 4]> = ocf.then(|| bytes(&header["ocf"]).try_into().unwrap());
            let is_tm = vector["frame_type"] == "tm";
            let user_data = if is_tm { 12 } else { 14 }..bare.len() - ocf.map_or(0, |_| 4);
            let (apid, count) = (number("apid") as u16, number("packet_count") as u16);
            let packet = Packet::telemetry(apid, count, &bare[user_data]);
            let data = &packet.to_bytes().unwrap();
            let (format, frame) = if is_tm {
                let frame = TmFrame {
                    spacecraft: number("scid") as u16,
                    channel: number("vcid") as u8,
                    master_count: number("mc_count") as u8,
                    count: number("vc_count") as u8,
                    pointer: Some(Pointer::At(0)),
                    secondary_header: &[],
                    data,
                    ocf,
                };
                (Format::Tm, Frame::Tm(frame))
            } else {
                let frame = AosFrame {
                    spacecraft: number("scid") as u8,
                    channel: number("vcid") as u8,
                    count: number("vc_count") as u32,
                    replay: number("replay") == 1,
                    count_cycle: None,
                    header_check: None,
                    insert_zone: &[],
                    pointer: Some(Pointer::At(0)),
                    data,
                    ocf,
                };
                (Format::Aos(AosOptions::default()), Frame::Aos(frame))
            };
            assert_eq!(frame.to_bytes().unwrap(), bare, "{}", vector["id"]);
            assert_eq!(Frame::parse(bare, format), Ok(frame), "{}", vector["id"]);
            assert_eq!(Packet::parse(data), Ok(packet), "{}", vector["id"]);
            checked += 1;
        }
    }
    assert!(checked > 30, "only {checked} frames have their headers");
}

#[test]
fn each_field_of_a_clcw_has_its_place() {
    let with = |change: fn(&mut Clcw)| {
        let mut clcw = Clcw::default();
        change(&mut clcw);
        let bytes = clcw.to_bytes().unwrap();
        assert_eq!(Clcw::parse(bytes), Ok(clcw));
        u32::from_be_bytes(bytes)
    };
    assert_eq!(with(|clcw| clcw.status = 7), 0x1C00_0000);
    assert_eq!(with(|clcw| clcw.cop = 3), 0x0300_0000);
    assert_eq!(with(|clcw| clcw.channel = 63), 0x00FC_0000);
    assert_eq!(with(|clcw| clcw.no_rf = true), 0x8000);
    assert_eq!(with(|clcw| clcw.no_bit_lock = true), 0x4000);
    assert_eq!(with(|clcw| clcw.lockout = true), 0x2000);
    assert_eq!(with(|clcw| clcw.wait = true), 0x1000);
    assert_eq!(with(|clcw| clcw.retransmit = true), 0x0800);
    assert_eq!(with(|clcw| clcw.farm_b_count = 3), 0x0600);
    assert_eq!(with(|clcw| clcw.report = 255), 0x00FF);
    assert!(Clcw::parse([0x80, 0, 0, 0]).is_err());
}

#[test]
fn the_idle_fill_starts_as_the_standard_prints_it() {
    let config = Config::new(Kind::Tm { idle_channel: 7 }, 16);
    let frame = Framer::new(&config).unwrap().next_frame(&Status::default());
    let fill = &frame[6..];
    assert_eq!(hex::encode(fill), "ffffffff6db6d861451f");
}

#[test]
fn the_special_pointers_are_not_swapped() {
    let pointer = |low| {
        let bytes = [0, 0, 0, 0, 0x1F, low, 0];
        TmFrame::parse(&bytes).unwrap().pointer
    };
    assert_eq!(pointer(0xFF), Some(Pointer::NoHeader));
    assert_eq!(pointer(0xFE), Some(Pointer::Idle));
}

#[test]
fn values_that_do_not_fit_are_refused_by_name() {
    let refusal = |apid, count, data: &[u8]| {
        let error = Packet::telemetry(apid, count, data).to_bytes().unwrap_err();
        error.to_string()
    };
    assert_eq!(
        refusal(2048, 0, &[0]),
        "the APID cannot be 2048: use 0 to 2047"
    );
    assert!(refusal(0, 16384, &[0]).contains("sequence count"));
    assert!(refusal(0, 0, &[]).contains("use 1 to 65536"));
    assert!(refusal(0, 0, &[0; 65537]).contains("use 1 to 65536"));
    assert!(packet::idle(6).is_err());

    let longest = packet::idle(packet::LONGEST).unwrap();
    assert_eq!(longest[..6], [0x07, 0xFF, 0xC0, 0, 0xFF, 0xFF]);
    assert!(Packet::parse(&longest).unwrap().is_idle());
    assert!(Packet::parse(&longest[..100]).is_err());
}

/// Frames received from spacecraft.
mod known_answers {
    use super::*;

    /// The frames of the captures `ids`, each of which must be built again byte for byte.
    fn frames(file: &str, ids: &[&str], format: Format) -> Vec<Frame<'static>> {
        let folder = std::env::var_os("ORBITGATE_OUTSIDE_VECTORS").unwrap();
        let vectors = vectors(&Path::new(&folder).join(file));
        let inputs = ids.iter().flat_map(|id| {
            let input = &vectors.iter().find(|vector| vector["id"] == *id).unwrap()["input"];
            input.as_array().cloned().unwrap_or(vec![input.clone()])
        });
        let parse = |input| {
            let bytes = bytes(&input).leak();
            let frame = Frame::parse(bytes, format).unwrap();
            assert_eq!(frame.to_bytes().unwrap(), bytes);
            frame
        };
        inputs.map(parse).collect()
    }

    fn apid_and_count(bytes: &[u8]) -> (u16, u16) {
        let packet = Packet::parse(bytes).unwrap();
        (packet.apid, packet.count)
    }

    #[test]
    #[cfg_attr(not(outside_vectors), ignore = "ORBITGATE_OUTSIDE_VECTORS is not set")]
    fn stereo_a() {
        let ids = ["crc16-018", "crc16-019", "crc16-020"];
        let mut extractor = Extractor::default();
        let mut packets = Vec::new();
        for frame in frames("crc16.jsonl", &ids, Format::Tm) {
            assert_eq!((frame.spacecraft(), frame.channel()), (234, 7));
            assert!(matches!(frame, Frame::Tm(tm) if tm.secondary_header.len() == 14));
            let clcw = Clcw::parse(frame.ocf().unwrap()).unwrap();
            assert_eq!((clcw.cop, clcw.channel, clcw.report), (1, 2, 0xEA));
            packets.extend(extractor.push(&frame).iter().map(|p| apid_and_count(p)));
        }
        let run = (13583..=13590).map(|count| (1137, count));
        assert_eq!(packets, run.chain([(0, 13452)]).collect::<Vec<_>>());
        // The third is frame 40 of the recording, and the second is frame 1.
        let tally = extractor.tally();
        assert_eq!((tally.lost_frames, tally.idle_packets), (38, 3));
        assert_eq!((tally.broken_packets, tally.dropped_bytes), (0, 0));
    }

    #[test]
    #[cfg_attr(not(outside_vectors), ignore = "ORBITGATE_OUTSIDE_VECTORS is not set")]
    fn suomi_npp() {
        let format = Format::Aos(AosOptions::default());
        let frames = frames("cadu.jsonl", &["cadu-027", "cadu-028"], format);
        let seen = frames.iter().map(|frame| {
            assert_eq!(frame.spacecraft(), 157);
            (frame.channel(), frame.pointer().unwrap())
        });
        let expected = [
            (16, Pointer::NoHeader),
            (16, Pointer::At(834)),
            (16, Pointer::NoHeader),
            (6, Pointer::NoHeader),
            (6, Pointer::At(188)),
        ];
        assert_eq!(seen.collect::<Vec<_>>(), expected);
        assert_eq!(packet::length(&frames[1].data()[834..]), Ok(3006));

        let mut extractor = Extractor::default();
        assert!(frames.iter().all(|frame| extractor.push(frame).is_empty()));
        let tally = extractor.tally();
        assert_eq!((tally.lost_frames, tally.broken_packets), (0, 0));
        assert_eq!(tally.dropped_bytes, 884 + 834 + 884 + 188);
        assert_eq!(extractor.unfinished(), 2);
    }

    #[test]
    #[cfg_attr(not(outside_vectors), ignore = "ORBITGATE_OUTSIDE_VECTORS is not set")]
    fn emirates_mars_mission() {
        let mut options = AosOptions::default();
        options.insert_zone_bytes = 13;
        let format = Format::Aos(options);
        let frames = frames("crc16.jsonl", &["crc16-021", "crc16-022"], format);
        let mut extractor = Extractor::default();
        assert!(extractor.push(&frames[0]).is_empty());
        // This packet spans the two frames, and must end just where the second one points.
        let packets = extractor.push(&frames[1]);
        assert_eq!(packets.len(), 1);
        assert_eq!(packets[0].len(), 228);
        assert_eq!(apid_and_count(&packets[0]), (0x31F, 0x202C));
        assert_eq!(extractor.tally().broken_packets, 0);
    }
}
