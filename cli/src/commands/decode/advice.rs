//! An assessment in words: why the frames are of no use, or what may be wrong with them.

use clap::ValueEnum;
use orbitgate_golden::ground::assessment::{Assessment, Census, Packets, Remarks, Remedy, Sample};
use orbitgate_golden::ground::receiver::Counts;

use super::link::{Format, Link};
use super::settings::changed_keys;
use super::{census, packets};
use crate::console::count;

/// The warnings, or else why the output is of no use.
pub fn advise(
    link: &Link,
    sample: &Sample,
    census: &Census,
    packets: Option<&Packets>,
) -> Result<Vec<String>, String> {
    let counts = &census.counts;
    let assessment = match link.format.of_symbols() {
        Some(format) => sample.assess_symbols(&link.config, format, counts),
        None => sample.assess_bare_frames(&link.config, counts),
    };
    let remarks = match assessment {
        Assessment::Usable(remarks) => remarks,
        Assessment::Empty => return Err("found no frame\nhelp: the input is empty".into()),
        Assessment::Unusable(remedy) => return Err(failure(link, counts, remedy)),
    };
    let mut warnings = [warnings(link, &remarks), census::warnings(census)].concat();
    if let Some(packets) = packets {
        if let Some(failure) = no_packets(link, &remarks).or_else(|| packets::failure(packets)) {
            return Err(failure);
        }
        warnings.extend(packets::warnings(packets));
    }
    Ok(warnings)
}

fn failure(link: &Link, counts: &Counts, remedy: Option<Remedy>) -> String {
    let problem = match (counts.good, counts.bad) {
        (0, 0) => "found no frame".to_owned(),
        (0, bad) => format!("found {}, and none passed its check", count(bad, "frame")),
        _ => format!(
            "the input is not bare frames of {} bytes",
            link.config.frame_bytes
        ),
    };
    let help = match remedy.and_then(|remedy| changes(link, remedy)) {
        Some(changes) => &format!("it decodes with {changes}"),
        None if link.format == Format::Frames => {
            "check `--frame-bytes`, and whether the frames have a FECF"
        }
        None if counts.bad > 0 => {
            "no other setting does better, so the signal may be too weak; \
             soft symbols gain 2 dB over hard bits"
        }
        None => {
            "no other format or code gives a frame near the start of the input either; \
             check `asm`, and that the input holds demodulated symbols of a whole frame"
        }
    };
    format!("{problem}\nhelp: {help}")
}

/// The options and keys that a remedy changes.
fn changes(link: &Link, remedy: Remedy) -> Option<String> {
    Some(match remedy {
        Remedy::BareFrames(length) if link.format == Format::Frames => {
            format!("`--frame-bytes {length}`")
        }
        Remedy::BareFrames(length) => format!("`--format frames --frame-bytes {length}`"),
        Remedy::Packed => "`--format packed`, if the design fits: it starts with a marker".into(),
        Remedy::Symbols(config, format) => {
            let mut changes = changed_keys(&link.config, &config);
            let mut formats = Format::value_variants().iter();
            let other = formats.find(|other| other.of_symbols() == Some(format));
            let other = other.filter(|&&other| other != link.format);
            let other = other.and_then(Format::to_possible_value);
            changes.extend(other.map(|other| format!("`--format {}`", other.get_name())));
            (!changes.is_empty()).then(|| changes.join(" and "))?
        }
    })
}

fn wrong_randomiser(link: &Link, remarks: &Remarks) -> Option<String> {
    let [given, working] = remarks.randomiser.as_ref()?;
    let key = changed_keys(given, working).concat();
    Some(match link.format {
        Format::Frames => format!("the frames' headers are invalid: they are still under {key}"),
        _ => format!("the frames are probably wrong: {key} gives valid headers"),
    })
}

/// Why the frames' packets cannot be had, whatever their layout.
fn no_packets(link: &Link, remarks: &Remarks) -> Option<String> {
    let uslp = "no frame is a TM or an AOS frame: they have the version number of USLP, which \
                is not supported\nhelp: `--write frames` writes them as they are";
    wrong_randomiser(link, remarks).or_else(|| remarks.has_uslp_version.then(|| uslp.into()))
}

fn warnings(link: &Link, remarks: &Remarks) -> Vec<String> {
    let mut warnings = Vec::from_iter(wrong_randomiser(link, remarks));
    if remarks.is_uslp {
        warnings.push("these are USLP frames, whose counts and packets are not supported".into());
    }
    if remarks.has_fecf && !link.is_checked() {
        warnings.push("the frames end in a FECF, which only `--fecf` would check".into());
    }
    if remarks.is_length_unconfirmed {
        warnings.push(format!(
            "neither a FECF nor a frame count confirms that frames have {} bytes",
            link.config.frame_bytes
        ));
    }
    if remarks.spare_bytes > 0 {
        let rest = count(remarks.spare_bytes, "byte");
        warnings.push(format!("left out {rest} at the end, short of a frame"));
    }
    warnings
}
