//! Symbols as demodulators and archives leave them.

use super::*;

const LINK: &str = "frame_bytes: 223, rs: {}, randomiser: tm255";
const CADU_BYTES: usize = 259;

fn five_frames(kind: Kind) -> Vec<Vec<u8>> {
    framed(&framer::Config::new(kind, 223))[..5].to_vec()
}

/// The packed symbols in `air`, as soft ones.
fn soft(sandbox: &Sandbox) -> Vec<i8> {
    let air = bytes(sandbox, "air").into_iter();
    let bits = air.flat_map(|byte| (0..8).map(move |bit| byte << bit >> 7));
    bits.map(|bit| 64 * bit as i8 - 32).collect()
}

fn write_soft(sandbox: &Sandbox, symbols: impl IntoIterator<Item = i8>) {
    sandbox.write(
        "air",
        Vec::from_iter(symbols.into_iter().map(i8::cast_unsigned)),
    );
}

#[test]
fn each_phase_of_qpsk_is_found_and_named() {
    let frames = five_frames(Kind::Aos);
    let sandbox = sent_by(&format!("{LINK}, convolutional: {{}}"), &frames);
    let sent = soft(&sandbox);
    for (turns, swapped) in (0..4).flat_map(|turns| [(turns, false), (turns, true)]) {
        let turned = sent.chunks(2).flat_map(|pair| {
            let [i, q] = (0..turns).fold([pair[0], pair[1]], |[i, q], _| [-q, i]);
            if swapped { [q, i] } else { [i, q] }
        });
        write_soft(&sandbox, turned);
        let outcome = decode(&sandbox, &["d.yaml", "--format", "i8", "--json"]);
        let swap = if swapped { ", I and Q swapped" } else { "" };
        outcome.fails(0, &[&format!("tx: phase {}°{swap}\n", 90 * turns)]);
        let phase = json!({"degrees": 90 * turns, "swapped": swapped, "q_delay": 0, "frames": 5});
        assert_eq!(
            outcome.stdout.parse::<Value>().unwrap()["phases"],
            json!([phase])
        );
        assert_eq!(bytes(&sandbox, "out"), frames.concat());
    }
}

#[test]
fn another_order_of_symbols_is_found_or_named() {
    let frames = five_frames(TM);
    for code in ["invert_g2: true, order: g2_first", "invert_g2: false"] {
        let sandbox = sent_by(&format!("{LINK}, convolutional: {{{code}}}"), &frames);
        decode(&sandbox, &["d.yaml"]).fails(0, &["phase 0°\n"]);
        design(&sandbox, &format!("{LINK}, convolutional: {{}}"));
        let sent = soft(&sandbox);
        for offset in [2, 3] {
            write_soft(&sandbox, [&vec![0; offset][..], &sent].concat());
            let named = format!("it has `convolutional: {{rate: 1/2, {code}}}`");
            decode(&sandbox, &["d.yaml", "--format", "i8"]).fails(0, &[&named]);
            assert_eq!(bytes(&sandbox, "out"), frames.concat());
        }
    }
    let keys = format!("{LINK}, convolutional: {{rate: 3/4, order: g2_first}}");
    let sandbox = sent_by(&keys, &frames);
    decode(&sandbox, &["d.yaml"]).fails(0, &["5 good frames"]);
    design(&sandbox, &format!("{LINK}, convolutional: {{rate: 3/4}}"));
    decode(&sandbox, &["d.yaml"]).fails(1, &["order: g2_first}`"]);
}

#[test]
fn a_gap_in_the_counts_is_loss_and_silence_is_not() {
    for kind in [TM, Kind::Aos] {
        let mut frames = five_frames(kind);
        frames.remove(3);
        let sandbox = sent_by(LINK, &frames);
        let cadus = bytes(&sandbox, "air");
        for silence in [0, 1000, 2 * CADU_BYTES] {
            sandbox.write(
                "air",
                Vec::from_iter(cadus.chunks(CADU_BYTES)).join(&vec![0; silence][..]),
            );
            let report = report(&sandbox, &["d.yaml"]);
            assert_eq!(
                [&report["good"], &report["missing"], &report["lost"]],
                [4, 1, 1]
            );
            assert_eq!(report["judged_by"], "counts");
        }
    }
}

#[test]
fn without_counts_only_the_beat_shows_a_loss() {
    let sandbox = sent_by(LINK, &[0xF1, 0xF2].map(|byte| vec![byte; 223]));
    let cadus = bytes(&sandbox, "air");
    for (silence, said) in [
        (2 * CADU_BYTES, "2 missing"),
        (1000, "room for 4 more frames"),
    ] {
        sandbox.write(
            "air",
            Vec::from_iter(cadus.chunks(CADU_BYTES)).join(&vec![0; silence][..]),
        );
        decode(&sandbox, &["d.yaml"]).fails(0, &[said]);
    }
}

#[test]
fn cadus_that_are_already_derandomised_get_a_warning() {
    for kind in [TM, Kind::Aos] {
        let frames = five_frames(kind);
        let sandbox = sent_by(&LINK.replace("tm255", "none"), &frames);
        assert_eq!(report(&sandbox, &["d.yaml"])["warnings"], json!([]));
        assert_eq!(bytes(&sandbox, "out"), frames.concat());
        design(&sandbox, LINK);
        let advice = "`randomiser: none` gives valid headers";
        decode(&sandbox, &["d.yaml"]).fails(0, &["warning", advice]);
        decode(&sandbox, &["d.yaml", "--write", "packets"]).fails(1, &[advice]);
    }
}

#[test]
fn a_count_in_frames_of_another_kind_does_not_blame_the_randomiser() {
    for frame_bytes in [114, 223] {
        let frame = |count| {
            [
                &[0xC0, 0xB8, 0x64, count, 0, 0x12],
                &frames(1)[..frame_bytes - 6],
            ]
            .concat()
        };
        let keys = LINK.replace("223", &frame_bytes.to_string());
        let sandbox = sent_by(&keys, &[1, 2, 3].map(frame));
        assert_eq!(report(&sandbox, &["d.yaml"])["warnings"], json!([]));
    }
}

#[test]
fn lone_bad_frames_with_damaged_markers_are_kept() {
    let sandbox = sent_by(LINK, &five_frames(TM)[..3]);
    let mut air = Vec::new();
    for cadu in bytes(&sandbox, "air").chunks_mut(CADU_BYTES) {
        cadu[1] ^= 0x21;
        cadu[100..140].fill(0);
        air.extend([&frames(1)[..101], cadu].concat());
    }
    sandbox.write("air", air);
    decode(&sandbox, &["d.yaml", "--keep-bad"]).fails(1, &["found 3 frames"]);
    assert_eq!(bytes(&sandbox, "out").len(), 3 * 223);
}
