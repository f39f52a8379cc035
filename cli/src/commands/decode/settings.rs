//! Settings, in the words of a design file or of the command line.

use orbitgate_golden::convolutional;
use orbitgate_golden::downlink::Config;
use orbitgate_golden::frame::{AosIssue, Layout};
use orbitgate_golden::randomiser::Sequence;
use orbitgate_golden::rs_encoder::{self, Basis};

pub fn changed_parts(given: &Layout, working: &Layout) -> Vec<String> {
    changed(parts(given), parts(working))
}

pub fn changed_keys(given: &Config, working: &Config) -> Vec<String> {
    let words = |config| keys(config).map(|(key, value)| format!("`{key}: {value}`"));
    changed(words(given), words(working))
}

fn changed<const N: usize>(given: [String; N], working: [String; N]) -> Vec<String> {
    working
        .into_iter()
        .filter(|setting| !given.contains(setting))
        .collect()
}

/// A part that is absent has no option, and may have come from the design.
fn parts(layout: &Layout) -> [String; 6] {
    let either = |present: bool, option: &str, part: &str| match present {
        true => format!("`{option}`"),
        false => format!("no {part}"),
    };
    let (aos, secondary) = (layout.aos, layout.secondary_header_bytes);
    let zone = format!("--aos-insert-zone {}", aos.insert_zone_bytes);
    let header = format!("--tm-secondary-header {}", secondary.unwrap_or(0));
    let issue = if aos.issue == AosIssue::Four { 4 } else { 5 };
    [
        either(
            aos.header_check,
            "--aos-header-check",
            "`--aos-header-check`",
        ),
        either(aos.insert_zone_bytes > 0, &zone, "insert zone"),
        either(aos.ocf, "--aos-ocf", "OCF"),
        format!("`--aos-issue {issue}`"),
        either(secondary.is_some(), &header, "`--tm-secondary-header`"),
        either(layout.fecf, "--fecf", "FECF"),
    ]
}

/// The settings as a design file has them.
fn keys(config: &Config) -> [(&'static str, String); 8] {
    let or_none = |value: Option<String>| value.unwrap_or_else(|| "none".to_owned());
    let sequence = |sequence: Sequence| format!("{sequence:?}").to_lowercase();
    let turbo = (config.turbo).map(|rate| format!("{{rate: 1/{}}}", rate.symbols_per_bit()));
    let asm = config.asm.bytes().iter().map(|byte| format!("{byte:02X}"));
    [
        ("frame_bytes", config.frame_bytes.to_string()),
        ("fecf", config.fecf.to_string()),
        ("rs", or_none(config.rs.map(rs))),
        ("turbo", or_none(turbo)),
        ("randomiser", or_none(config.randomiser.map(sequence))),
        ("asm", asm.collect()),
        ("nrzm", config.nrzm.to_string()),
        (
            "convolutional",
            or_none(config.convolutional.map(convolutional)),
        ),
    ]
}

fn rs(code: rs_encoder::Code) -> String {
    let basis = match code.basis() {
        Basis::Dual => "dual",
        Basis::Conventional => "conventional",
    };
    let (e, depth) = (code.correction().get(), code.depth().get());
    format!("{{e: {e}, basis: {basis}, interleave: {depth}}}")
}

fn convolutional(code: convolutional::Code) -> String {
    let (bits, symbols) = code.rate().fraction();
    let order = if code.sends_g2_first() {
        ", order: g2_first"
    } else {
        ""
    };
    format!(
        "{{rate: {bits}/{symbols}, invert_g2: {}{order}}}",
        code.inverts_g2()
    )
}
