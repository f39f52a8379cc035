//! The layout file.

use std::path::Path;

use orbitgate_golden::checksum::Algorithm::{Fletcher16, Sum8, Sum16, Xor8};
use orbitgate_golden::crc::{Parameters, Reflect};
use orbitgate_golden::merge::{
    Algorithm, Check, Constant, Counter, Delayed, Field, Layout, Steady,
};
use orbitgate_hdl::cores::CrcAlgorithm;
use orbitgate_hdl::keys::*;
use orbitgate_hdl::yaml;

use crate::error::Result;
use crate::input;

type Read<T> = std::result::Result<T, Problem>;

const LONGEST_RECORD: usize = 65_535;
const PLACE: Whole = Whole(0..=LONGEST_RECORD);
const ANY: Whole<u64> = Whole(0..=u64::MAX);

/// `None` is a CRC that other keys describe.
const ALGORITHMS: Words<Option<Algorithm>> = Words(
    "check",
    &[
        ("crc16", Some(Algorithm::Crc(Parameters::CCSDS))),
        ("crc", None),
        ("sum8", Some(Algorithm::Checksum(Sum8))),
        ("sum16", Some(Algorithm::Checksum(Sum16))),
        ("xor8", Some(Algorithm::Checksum(Xor8))),
        ("fletcher16", Some(Algorithm::Checksum(Fletcher16))),
    ],
);

keys! {
    KEYS {
        VERSION;
        /// Sets counter, check and select for bare transfer frames.
        PRESET_IS_TM: bool =
            key("preset", &Words("preset", &[("tm", true), ("aos", false)])).optional();
        /// The preset's virtual channel to merge.
        CHANNEL: u8 = key("virtual_channel", &Whole(0..=63))
            .optional()
            .if_missing("the one to merge, since each has a frame count of its own");
        /// Bytes in each record of the recordings.
        RECORD_BYTES: usize = key("record_bytes", &Whole(1..=LONGEST_RECORD));
        /// Time of reception, in ticks of any length.
        TIME: Values = key("time", &Mapping(&NUMBER_KEYS)).optional();
        /// Quality of reception: the higher the better.
        QUALITY: Values = key("quality", &Mapping(&NUMBER_KEYS)).optional();
        /// Sync word, which is put right in every record.
        SYNC: Values = key("sync", &Mapping(&CONSTANT_KEYS)).optional();
        /// Number that grows by one with each frame, and wraps.
        COUNTER: Values = key("counter", &Mapping(&COUNTER_KEYS))
            .optional()
            .if_missing("`{offset: ..., bytes: ...}`");
        /// Check that tells a good record from a bad one.
        CHECK: Option<Values> = check_key("check");
        /// A second check, within the bytes of the first.
        EMBEDDED_CHECK: Option<Values> = check_key("embedded_check");
        /// Constants, and numbers that grow by a fixed step.
        FIXED: Vec<Values> =
            key("fixed", &OneOrList(List::of("fields", Mapping(&FIXED_KEYS)))).or("[]");
        /// Bytes that are sent again in a later frame.
        DELAYED: Vec<Values> =
            key("delayed", &OneOrList(List::of("copies", Mapping(&DELAYED_KEYS)))).or("[]");
        /// Field that picks the records to merge.
        SELECT: Values = key("select", &Mapping(&SELECT_KEYS)).optional();

        [Not(&Given(&PRESET_IS_TM))] => Refuse(
            &[&CHANNEL],
            "needs a preset",
            "add `preset: tm` or `preset: aos`, or use `select`",
        );
        [Not(&Given(&PRESET_IS_TM))] => Require(&[&COUNTER, &CHECK]);
        [Given(&CHANNEL)] =>
            Refuse(&[&SELECT], "cannot go with `virtual_channel`", "remove one of them");
        [Is(&PRESET_IS_TM, &["tm"])] => Narrow(&CHANNEL.within(&Whole(0..=7)));
        [Is(&PRESET_IS_TM, &["aos"])] => Require(&[&CHANNEL]);
    }

    NUMBER_KEYS {
        /// Place of its first byte, counted from 0.
        OFFSET: usize = key("offset", &PLACE);
        /// Its length.
        BYTES: usize = key("bytes", &Whole(1..=8));
        /// Byte order.
        ORDER_IS_LITTLE: bool =
            key("order", &Words("byte order", &[("big", false), ("little", true)])).or("big");
        /// The adjacent bits that hold the number, in hex.
        MASK: u64 = key("mask", &Hex).optional();
    }

    /// A number, where other keys may stand in its place.
    OPTIONAL_NUMBER_KEYS {
        OPTIONAL_OFFSET: usize = OFFSET.optional();
        OPTIONAL_BYTES: usize = BYTES.optional();
        ORDER_IS_LITTLE;
        MASK;
    }

    COUNTER_KEYS {
        OPTIONAL_NUMBER_KEYS;
        SPLIT_KEYS;

        [Not(&Given(&SPLIT_KEYS))] => Require(&[&BYTES, &OFFSET]);
        [Given(&SPLIT_KEYS)] => Refuse(
            &[&NUMBER_KEYS],
            "cannot go with `major` and `minor`",
            "put it inside each of them",
        );
        [Given(&SPLIT_KEYS)] => Require(&[&SPLIT_KEYS]);
    }

    SPLIT_KEYS {
        /// Count of major frames.
        MAJOR: Values = key("major", &Mapping(&NUMBER_KEYS)).optional();
        /// Count of minor frames.
        MINOR: Values = key("minor", &Mapping(&MINOR_KEYS)).optional();
    }

    MINOR_KEYS {
        NUMBER_KEYS;
        /// Minor frames in a major frame.
        COUNT: u64 = key("count", &Hinted(ANY, r#"{"minimum": 1}"#))
            .if_missing("the minor frames in a major frame");
        /// Its value in the first minor frame.
        FIRST: u64 = key("first", &ANY).or("0");
    }

    SELECT_KEYS {
        NUMBER_KEYS;
        /// Its value in the records to merge.
        EQUALS: u64 = key("equals", &ANY);
    }

    CONSTANT_KEYS {
        OFFSET;
        /// Its bytes, in hex.
        VALUE: Vec<u8> = key("value", &Bytes(LONGEST_RECORD));
    }

    FIXED_KEYS {
        OPTIONAL_NUMBER_KEYS;
        /// What it grows by with each frame.
        STEP: u64 = key("step", &ANY).or("0");
        OPTIONAL_VALUE: Vec<u8> = VALUE.optional();

        [Not(&Given(&VALUE))] => Require(&[&BYTES]);
        [Given(&VALUE)] => Refuse(
            &[&BYTES, &ORDER_IS_LITTLE, &MASK, &STEP],
            "cannot go with `value`",
            "a constant has only `offset` and `value`",
        );
        [] => Require(&[&OFFSET]);
    }

    DELAYED_KEYS {
        /// Place of the original, counted from 0.
        ORIGINAL: usize = OFFSET;
        /// Length of the original.
        ORIGINAL_BYTES: usize = key("bytes", &Whole(1..=LONGEST_RECORD));
        /// Place of the copy in the later frame.
        COPY: usize = key("copy", &PLACE);
        /// How many frames later the copy is sent.
        FRAMES: usize = key("frames", &Whole(1..=Delayed::MOST_FRAMES));
    }

    CHECK_KEYS {
        /// Algorithm: crc16 is the CCSDS FECF, and crc takes the keys of the crc core.
        TYPE: Option<Algorithm> = key("type", &ALGORITHMS);
        /// Place of the first byte that it covers.
        FROM: usize = key("from", &PLACE);
        /// Place of the check, which follows the bytes that it covers.
        CHECK_OFFSET: usize = OFFSET;
        CRC_KEYS;

        [Not(&Is(&TYPE, &["crc"]))] =>
            Refuse(&[&CRC_KEYS], "needs `type: crc`", "remove it, or write `type: crc`");
    }
}

const CRC_KEYS: Table = CrcAlgorithm::KEYS;

const fn check_key(name: &'static str) -> Key<Option<Values>> {
    key(name, &const { or_none(Mapping(&CHECK_KEYS)) })
        .optional()
        .if_missing("`{type: crc16, from: ..., offset: ...}`, or `none`")
        .help("write `{type: crc16, from: ..., offset: ...}`, or `none`")
}

pub fn schema() -> Json {
    let description = "Where the fields of a record lie";
    schema::document("Orbitgate merge layout", description, KEYS.schema())
}

pub fn load(path: &Path) -> Result<Layout> {
    Ok(yaml::read(
        &input::label(path),
        &input::read_yaml(path)?,
        read,
    )?)
}

fn read(root: &Node) -> Read<Layout> {
    root.check_version()?;
    if let Some(cores) = root.peek("cores")? {
        let problem = cores.problem("this is a design, and `merge` takes a layout of records");
        return Err(problem.help("`orbitgate merge --help` shows one"));
    }
    let keys = KEYS.open(root)?;
    let record_bytes = keys.value(&RECORD_BYTES)?;
    let mut layout = match keys.get(&PRESET_IS_TM)? {
        Some(true) => Layout::tm(record_bytes, true, keys.get(&CHANNEL)?),
        Some(false) => Layout::aos(record_bytes, true, keys.value(&CHANNEL)?),
        None => Layout::new(record_bytes, counter(&keys.value(&COUNTER)?)?, None),
    };
    if let Some(own) = keys.get(&COUNTER)? {
        layout.counter = counter(&own)?;
    }
    if keys.has(&CHECK) {
        layout.check = check(&keys, &CHECK)?;
    }
    layout.embedded_check = check(&keys, &EMBEDDED_CHECK)?;
    layout.time = keys.get(&TIME)?.as_ref().map(number).transpose()?;
    layout.quality = keys.get(&QUALITY)?.as_ref().map(number).transpose()?;
    layout.sync = keys.get(&SYNC)?.as_ref().map(constant).transpose()?;
    if let Some(select) = keys.get(&SELECT)? {
        layout.select = Some((number(&select)?, select.value(&EQUALS)?));
    }
    for item in keys.value(&FIXED)? {
        if item.has(&VALUE) {
            layout.constants.push(constant(&item)?);
        } else {
            let (field, step) = (number(&item)?, item.value(&STEP)?);
            layout.steady.push(Steady { field, step });
        }
    }
    for item in keys.value(&DELAYED)? {
        layout.delayed.push(Delayed {
            offset: item.value(&ORIGINAL)?,
            bytes: item.value(&ORIGINAL_BYTES)?,
            copy: item.value(&COPY)?,
            frames: item.value(&FRAMES)?,
        });
    }
    layout.validate().map_err(|error| {
        let node = keys.given(error.key).unwrap_or(keys.node(&RECORD_BYTES));
        let problem = node.problem(error.to_string());
        let is_of_place = ["offset", "overlaps", "cover"].map(|word| error.fault.contains(word));
        match is_of_place.contains(&true) {
            true => problem.help("offsets count bytes from 0, at the start of the record"),
            false => problem,
        }
    })?;
    Ok(layout)
}

fn number(keys: &Values) -> Read<Field> {
    let bytes = keys.value(&BYTES)?;
    let mut field = Field::new(keys.value(&OFFSET)?, bytes);
    if keys.value(&ORDER_IS_LITTLE)? {
        field = field.little_endian();
    }
    if keys.has(&MASK) {
        field = field.with_mask(keys.checked(&MASK, |mask| mask.bit_pattern(8 * bytes))?);
    }
    Ok(field)
}

fn counter(keys: &Values) -> Read<Counter> {
    if !keys.has(&SPLIT_KEYS) {
        return number(keys).map(Counter::Single);
    }
    let minor = keys.value(&MINOR)?;
    Ok(Counter::Split {
        major: number(&keys.value(&MAJOR)?)?,
        minor: number(&minor)?,
        first: minor.value(&FIRST)?,
        count: minor.value(&COUNT)?,
    })
}

fn constant(keys: &Values) -> Read<Constant> {
    Ok(Constant {
        offset: keys.value(&OFFSET)?,
        value: keys.value(&VALUE)?,
    })
}

fn check(layout: &Values, key: &Key<Option<Values>>) -> Read<Option<Check>> {
    if !layout.has(key) {
        return Ok(None);
    }
    let Some(keys) = layout.checked(key, refuse_named_crc)? else {
        return Ok(None);
    };
    let algorithm = match keys.value(&TYPE)? {
        Some(algorithm) => algorithm,
        None => crc(CrcAlgorithm::read(&keys)?)
            .map(Algorithm::Crc)
            .map_err(|error| keys.mapping().problem(error.to_string()))?,
    };
    Ok(Some(Check {
        algorithm,
        from: keys.value(&FROM)?,
        offset: keys.value(&CHECK_OFFSET)?,
    }))
}

/// For `type: crc32`, the usual help would suggest `crc16`.
fn refuse_named_crc(check: &Node) -> Read<()> {
    let name = check.peek(TYPE.name()).ok().flatten();
    let is_crc = |name: &&Node| {
        name.text()
            .is_ok_and(|x| x.to_lowercase().starts_with("crc"))
    };
    match name.filter(is_crc).map(|name| ALGORITHMS.read(name)) {
        Some(Err(problem)) => Err(problem.help(
            "`crc16` is the CCSDS one; for another write `type: crc` and the keys of the `crc` \
             core, such as `preset: crc32`",
        )),
        _ => Ok(()),
    }
}

fn crc(crc: CrcAlgorithm) -> std::result::Result<Parameters, orbitgate_golden::Error> {
    let (input, output) = (crc.reflect_in(), crc.reflect_out());
    let (bits, reflect) = (crc.bits() as u32, Reflect { input, output });
    Parameters::new(bits, crc.polynomial(), crc.init(), reflect, crc.xor_out())
}
