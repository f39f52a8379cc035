//! The register maps for programmers: a C header and a table.

use orbitgate_hdl::Description;
use orbitgate_hdl::description::registers::{Field, Register};
use orbitgate_hdl::description::{Bus, BusRole, Contents};

use crate::CREDIT;
use crate::markdown;

/// Each bus that leads to registers of the core's.
fn maps(description: &Description) -> Vec<(&Bus, &[Register])> {
    let slaves = description
        .buses
        .iter()
        .filter(|x| x.role == BusRole::Slave);
    let maps = slaves.filter_map(|bus| match &bus.contents {
        Contents::Registers(registers) => Some((bus, &registers[..])),
        _ => None,
    });
    maps.collect()
}

fn rules(bus: &Bus) -> String {
    format!(
        "Registers have 32 bits. {} is the byte offset divided by 4. A reset clears them, except \
         where they say otherwise.",
        bus.port("adr")
    )
}

/// A C header for the core called `name`, if it has registers. With several maps, each name has its
/// bus's in it.
pub fn c_header(description: &Description, name: &str) -> Option<String> {
    let maps = maps(description);
    let rules = maps.iter().map(|(bus, _)| rules(bus));
    let rules = rules.reduce(|all, next| format!("{all} {next}"))?;
    let (prefix, rules) = (name.to_ascii_uppercase(), rules.replace(". ", ".\n * "));
    let define = |name: &str, value: String| format!("#define {prefix}_{name} {value}\n");
    let mut text = format!(
        "/* The registers of {name}. {CREDIT}.\n *\n * {rules}\n */\n\
             #ifndef {prefix}_REGISTERS_H\n#define {prefix}_REGISTERS_H\n\n"
    );
    for (name, value) in &description.constants {
        text += &define(name, format!("{value}ul"));
    }
    for (bus, registers) in &maps {
        for register in *registers {
            let name = match maps.len() {
                1 => register.name.to_owned(),
                _ => bus.port(register.name).to_ascii_uppercase(),
            };
            let purpose = format!("{} ({})", register.purpose, register.access);
            text += &format!("\n{}\n", c_comment(&purpose));
            let offset = format!("0x{:02X}ul", 4 * register.address);
            text += &define(&format!("{name}_OFFSET"), offset);
            for field in register.fields {
                let name = format!("{name}_{}", field.name);
                let mask = format!("0x{:08X}ul {}", field.mask(), c_comment(&meaning(field)));
                text += &define(&format!("{name}_MASK"), mask);
                text += &define(&format!("{name}_SHIFT"), field.low.to_string());
            }
        }
    }
    Some(text + "\n#endif\n")
}

/// One line, in which nothing ends the comment, opens another or makes a trigraph.
fn c_comment(sentence: &str) -> String {
    let mut text = String::new();
    for next in sentence.chars() {
        let pair = (text.chars().next_back(), next);
        if matches!(pair, (Some('*'), '/') | (Some('/'), '*') | (Some('?'), '?')) {
            text.push(' ');
        }
        text.push(if next.is_control() { ' ' } else { next });
    }
    format!("/* {text} */")
}

/// The datasheet's section, if the core called `name` has registers.
pub fn section(description: &Description, name: &str) -> String {
    let tables = maps(description).into_iter();
    let tables = String::from_iter(tables.map(|(bus, registers)| table(bus, registers) + "\n"));
    match tables.is_empty() {
        true => tables,
        false => format!("## Registers\n\n`{name}_registers.h` has them for C. {tables}"),
    }
}

fn table(bus: &Bus, registers: &[Register]) -> String {
    let cell = |purpose: &str| markdown::text(purpose).replace('|', "\\|");
    let mut text = format!(
        "{}\n\n| Offset | Register | Access | Bits | Field | Meaning |\n|---|---|---|---|---|---|\n",
        rules(bus)
    );
    for register in registers {
        let (name, purpose) = (register.name, cell(register.purpose));
        let (offset, access) = (4 * register.address, register.access);
        text += &format!("| 0x{offset:02X} | `{name}` | {access} | | | {purpose} |\n");
        for field in register.fields {
            let (span, name, purpose) = (span(field), field.name, cell(&meaning(field)));
            text += &format!("| | | | {span} | `{name}` | {purpose} |\n");
        }
    }
    text
}

fn meaning(field: &Field) -> String {
    match field.reset {
        0 => field.purpose.into(),
        value => format!("{} A reset sets it to {value:#X}.", field.purpose),
    }
}

fn span(field: &Field) -> String {
    match field.bits {
        1 => field.low.to_string(),
        bits => format!("{}:{}", field.low + bits - 1, field.low),
    }
}
