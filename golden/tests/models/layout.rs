//! The search for the parts and the length of frames.

use fastrand::Rng;
use orbitgate_golden::frame::{Format, Layout, find_length};
use orbitgate_golden::framer::{Config, Framer, Kind, Status};
use orbitgate_golden::packet::Packet;

use crate::support::random_bytes;

fn link(rng: &mut Rng) -> (Config, Vec<Vec<u8>>) {
    let kind = [Kind::Aos, Kind::Aos, Kind::Tm { idle_channel: 7 }][rng.usize(..3)];
    let mut config = Config::new(kind, rng.usize(60..300));
    (config.ocf, config.fecf, config.spacecraft) = (rng.bool(), rng.bool(), rng.u16(..256));
    config.extra_bytes = rng.choice([0, 1, 2, 7, 13]).unwrap();
    let mut framer = Framer::new(&config).unwrap();
    let (longest, fill) = (
        rng.choice([10, 100, 600]).unwrap(),
        rng.choice([0, 0xFF, 0x5A]).unwrap(),
    );
    for count in 0..400 {
        let length = rng.usize(1..longest);
        let data = random_bytes(rng, length);
        framer.packet(0, &Packet::telemetry(9, count, &data).to_bytes().unwrap());
    }
    let status = Status::new(vec![fill; 13], [1, 0, 0, 7]);
    (
        config,
        (0..60).map(|_| framer.next_frame(&status)).collect(),
    )
}

#[test]
fn the_right_layout_stands_and_is_found_from_a_wrong_one() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let (config, frames) = link(&mut rng);
        let mut right = Layout::default();
        right.fecf = config.fecf;
        if let Format::Aos(aos) = config.format() {
            right.aos = aos;
        }
        assert_eq!(right.better_for(&frames), None, "{config:?}");

        let mut wrong = Layout::default();
        if config.kind == Kind::Aos {
            (wrong.aos.insert_zone_bytes, wrong.aos.ocf) = (rng.usize(..4), rng.bool());
        }
        let found = wrong.better_for(&frames).unwrap_or(wrong);
        assert_eq!(found, right, "{wrong:?} for {config:?}");
    }
}

#[test]
fn the_length_of_bare_frames_is_found_and_noise_has_none() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..40 {
        let (config, frames) = link(&mut rng);
        for likely in [
            config.frame_bytes,
            config.frame_bytes + 1,
            2 * config.frame_bytes,
        ] {
            assert_eq!(
                find_length(&frames.concat(), likely),
                Some(config.frame_bytes)
            );
        }
    }
    assert_eq!(find_length(&random_bytes(&mut rng, 20_000), 100), None);
    assert_eq!(find_length(&[0; 20_000], 0), None);
}
