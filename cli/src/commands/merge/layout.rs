//! The layout file.

use std::path::Path;

use orbitgate_golden::checksum::Algorithm::{Fletcher16, Sum8, Sum16, Xor8};
use orbitgate_golden::crc::{Parameters, Reflect};
use orbitgate_golden::merge::{
    Algorithm, Check, Constant, Counter, Delayed, Field, Layout, Steady,
};
use orbitgate_hdl::cores::CrcAlgorithm;
use orbitgate_hdl::keys::{Rows, Text, Values, key, keys};
use orbitgate_hdl::yaml::{self, Fields, Node, Problem};

use crate::error::Result;
use crate::input;

type Read<T> = std::result::Result<T, Problem>;

const LONGEST_RECORD: usize = 65_535;
const NUMBER_KEYS: [&str; 4] = ["offset", "bytes", "order", "mask"];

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
    let fields = root.fields(&[
        "version",
        "preset",
        "virtual_channel",
        "record_bytes",
        "time",
        "quality",
        "sync",
        "counter",
        "check",
        "embedded_check",
        "fixed",
        "delayed",
        "select",
    ])?;
    let record_bytes = fields
        .require(
            "record_bytes",
            "the length of each record in the recordings",
        )?
        .integer(1..=LONGEST_RECORD)?;
    let mut layout = match fields.get("preset") {
        Some(name) => preset(name, &fields, record_bytes)?,
        None => without_preset(&fields, record_bytes)?,
    };
    layout.counter = fields.or("counter", layout.counter, counter)?;
    layout.check = fields.or("check", layout.check, check)?;
    layout.embedded_check = fields.or("embedded_check", None, check)?;
    layout.time = fields.get("time").map(number).transpose()?;
    layout.quality = fields.get("quality").map(number).transpose()?;
    layout.sync = fields.get("sync").map(constant).transpose()?;
    layout.select = fields.or("select", layout.select, |node| selection(node).map(Some))?;
    for item in fields.or("fixed", &[][..], list)? {
        match item.peek("value")? {
            Some(_) => layout.constants.push(constant(item)?),
            None => layout.steady.push(steady(item)?),
        }
    }
    for item in fields.or("delayed", &[][..], list)? {
        layout.delayed.push(delayed(item)?);
    }
    layout.validate().map_err(|error| {
        let key = fields.get(error.key).map_or("record_bytes", |_| error.key);
        let problem = fields.problem(key, error.to_string());
        let is_of_place = ["offset", "overlaps", "cover"].map(|word| error.fault.contains(word));
        match is_of_place.contains(&true) {
            true => problem.help("offsets count bytes from 0, at the start of the record"),
            false => problem,
        }
    })?;
    Ok(layout)
}

fn preset(name: &Node, fields: &Fields, record_bytes: usize) -> Read<Layout> {
    if let (Some(_), Some(select)) = (fields.get("virtual_channel"), fields.get("select")) {
        let problem = select.problem("`select` cannot go with `virtual_channel`");
        return Err(problem.help("remove one of them"));
    }
    let channel = |node: &Node, last| node.integer(0..=last).map(|channel| channel as u8);
    if name.one_of("preset", [("tm", true), ("aos", false)])? {
        let channel = fields.get("virtual_channel").map(|node| channel(node, 7));
        return Ok(Layout::tm(record_bytes, true, channel.transpose()?));
    }
    let meaning = "the one to merge, since each has a frame count of its own";
    let channel = channel(fields.require("virtual_channel", meaning)?, 63)?;
    Ok(Layout::aos(record_bytes, true, channel))
}

fn without_preset(fields: &Fields, record_bytes: usize) -> Read<Layout> {
    if let Some(channel) = fields.get("virtual_channel") {
        let problem = channel.problem("`virtual_channel` needs a preset");
        return Err(problem.help("add `preset: tm` or `preset: aos`, or use `select`"));
    }
    let counter = counter(fields.require("counter", "`{offset: ..., bytes: ...}`")?)?;
    fields.require(
        "check",
        "`{type: crc16, from: ..., offset: ...}`, or `none`",
    )?;
    Ok(Layout::new(record_bytes, counter, None))
}

/// A list, or one item without the list around it.
fn list(node: &Node) -> Read<&[Node]> {
    node.entries()
        .map_or_else(|_| node.list(), |_| Ok(std::slice::from_ref(node)))
}

fn place(fields: &Fields, key: &str, meaning: &str) -> Read<usize> {
    fields.require(key, meaning)?.integer(0..=LONGEST_RECORD)
}

fn offset(fields: &Fields) -> Read<usize> {
    place(
        fields,
        "offset",
        "the place of its first byte, counted from 0",
    )
}

fn whole(node: &Node) -> Read<u64> {
    node.integer(0..=usize::MAX).map(|number| number as u64)
}

/// A number's field, and its mapping, which may have the `other` keys too.
fn number_with<'a>(node: &'a Node, other: &[&'a str]) -> Read<(Field, Fields<'a>)> {
    let fields = node.fields(&[&NUMBER_KEYS, other].concat())?;
    let bytes = fields
        .require("bytes", "its length, 1 to 8")?
        .integer(1..=8)?;
    let mut field = Field::new(offset(&fields)?, bytes);
    let orders = [("big", false), ("little", true)];
    if fields.or("order", false, |order| order.one_of("byte order", orders))? {
        field = field.little_endian();
    }
    if let Some(mask) = fields.get("mask") {
        field = field.with_mask(mask.bit_pattern(8 * bytes)?);
    }
    Ok((field, fields))
}

fn number(node: &Node) -> Read<Field> {
    Ok(number_with(node, &[])?.0)
}

fn counter(node: &Node) -> Read<Counter> {
    if node.peek("major")?.or(node.peek("minor")?).is_none() {
        return number(node).map(Counter::Single);
    }
    let fields = node.fields(&["major", "minor"])?;
    let major = fields.require("major", "the place of the count of major frames")?;
    let minor = fields.require("minor", "the place of the count of minor frames")?;
    let (minor, keys) = number_with(minor, &["count", "first"])?;
    Ok(Counter::Split {
        major: number(major)?,
        minor,
        first: keys.or("first", 0, whole)?,
        count: whole(keys.require("count", "the minor frames in a major frame")?)?,
    })
}

fn selection(node: &Node) -> Read<(Field, u64)> {
    let (field, fields) = number_with(node, &["equals"])?;
    let value = fields.require(
        "equals",
        "the number that the field has in the records to merge",
    )?;
    Ok((field, whole(value)?))
}

fn constant(node: &Node) -> Read<Constant> {
    let fields = node.fields(&["offset", "value"])?;
    let value = fields.require("value", "its bytes, in hex")?;
    Ok(Constant {
        offset: offset(&fields)?,
        value: value.hex_bytes(1..=LONGEST_RECORD)?,
    })
}

fn steady(node: &Node) -> Read<Steady> {
    let (field, fields) = number_with(node, &["step", "value"])?;
    let step = fields.or("step", 0, whole)?;
    Ok(Steady { field, step })
}

fn delayed(node: &Node) -> Read<Delayed> {
    let fields = node.fields(&["offset", "bytes", "copy", "frames"])?;
    let frames = fields.require("frames", "how many frames later the copy is sent")?;
    Ok(Delayed {
        offset: offset(&fields)?,
        bytes: place(&fields, "bytes", "the length of the original")?,
        copy: place(&fields, "copy", "the offset of the copy in the later frame")?,
        frames: frames.integer(1..=Delayed::MOST_FRAMES)?,
    })
}

keys! {
    PLACE_KEYS {
        TYPE: Node = key("type", &Text("", ""));
        FROM: Node = key("from", &Text("", ""));
        OFFSET: Node = key("offset", &Text("", ""));
    }
}

fn check(node: &Node) -> Read<Option<Check>> {
    if node.is("none") {
        return Ok(None);
    }
    let example = "write `{type: crc16, from: ..., offset: ...}`, or `none`";
    node.entries().map_err(|problem| problem.help(example))?;
    let is_own_crc = node.peek("type")?.is_some_and(|name| name.is("crc"));
    let crc_keys = CrcAlgorithm::KEYS
        .rows()
        .into_iter()
        .map(|row| row.name)
        .filter(|_| is_own_crc);
    let keys: Vec<_> = ["type", "from", "offset"]
        .into_iter()
        .chain(crc_keys)
        .collect();
    let fields = node.fields(&keys)?;
    let own = CrcAlgorithm::read(&Values::open(node, &[&PLACE_KEYS, &CrcAlgorithm::KEYS])?)?;
    let algorithms = [
        ("crc16", Algorithm::Crc(Parameters::CCSDS)),
        (
            "crc",
            Algorithm::Crc(crc(own).map_err(|e| node.problem(e.to_string()))?),
        ),
        ("sum8", Algorithm::Checksum(Sum8)),
        ("sum16", Algorithm::Checksum(Sum16)),
        ("xor8", Algorithm::Checksum(Xor8)),
        ("fletcher16", Algorithm::Checksum(Fletcher16)),
    ];
    let names = yaml::alternatives(algorithms.map(|(name, _)| name));
    let name = fields.require("type", &names)?;
    let algorithm = name.one_of("check", algorithms).map_err(|problem| {
        match name.text().is_ok_and(|name| name.to_lowercase().starts_with("crc")) {
            true => problem.help("`crc16` is the CCSDS one; for another write `type: crc` and the keys of the `crc` core, such as `preset: crc32`"),
            false => problem,
        }
    })?;
    Ok(Some(Check {
        algorithm,
        from: place(
            &fields,
            "from",
            "the offset of the first byte that it covers",
        )?,
        offset: offset(&fields)?,
    }))
}

fn crc(crc: CrcAlgorithm) -> std::result::Result<Parameters, orbitgate_golden::Error> {
    let (input, output) = (crc.reflect_in(), crc.reflect_out());
    let (bits, reflect) = (crc.bits() as u32, Reflect { input, output });
    Parameters::new(bits, crc.polynomial(), crc.init(), reflect, crc.xor_out())
}
