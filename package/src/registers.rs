//! The register map for programmers: a C header and a table.

use orbitgate_hdl::cores::MassMemory;
use orbitgate_hdl::cores::mass_memory::registers::{ALL, Field, Register};

use crate::CREDIT;

const RULES: &str = "Registers have 32 bits. csr_adr is the byte offset divided by 4. A reset \
    clears them, except where they say otherwise.";

/// A C header for the core called `name`.
pub fn c_header(memory: &MassMemory, name: &str) -> String {
    let prefix = name.to_ascii_uppercase();
    let define = |name: &str, value: String| format!("#define {prefix}_{name} {value}\n");
    let rules = RULES.replace(". ", ".\n * ");
    let mut text = format!(
        "/* The registers of {name}. {CREDIT}.\n *\n * {rules}\n */\n\
             #ifndef {prefix}_REGISTERS_H\n#define {prefix}_REGISTERS_H\n\n"
    );
    text += &define("PAGES", format!("{}ul", memory.pages()));
    text += &define("PAGE_BYTES", format!("{}ul", memory.page_bytes()));
    text += &define("WORD_BYTES", format!("{}ul", memory.word().bytes()));
    for register in ALL {
        text += &format!("\n/* {} ({}) */\n", register.purpose, register.access);
        let offset = format!("0x{:02X}ul", 4 * register.address);
        text += &define(&format!("{}_OFFSET", register.name), offset);
        for field in register.fields {
            let name = format!("{}_{}", register.name, field.name);
            let mask = format!("0x{:08X}ul /* {} */", field.mask(), field.purpose);
            text += &define(&format!("{name}_MASK"), mask);
            text += &define(&format!("{name}_SHIFT"), field.low.to_string());
        }
    }
    text + "\n#endif\n"
}

/// The same in Markdown.
pub fn table() -> String {
    let mut text = format!(
        "{RULES}\n\n| Offset | Register | Access | Bits | Field | Meaning |\n|---|---|---|---|---|---|\n"
    );
    for register in ALL {
        let Register { name, purpose, .. } = register;
        let (offset, access) = (4 * register.address, register.access);
        text += &format!("| 0x{offset:02X} | `{name}` | {access} | | | {purpose} |\n");
        for field in register.fields {
            text += &format!(
                "| | | | {} | `{}` | {} |\n",
                span(field),
                field.name,
                field.purpose
            );
        }
    }
    text
}

fn span(field: &Field) -> String {
    match field.bits {
        1 => field.low.to_string(),
        bits => format!("{}:{}", field.low + bits - 1, field.low),
    }
}
