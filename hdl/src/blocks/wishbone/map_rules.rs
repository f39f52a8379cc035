//! What makes a register map illegal.

use crate::blocks::{Requirement, bits_for};
use crate::description::registers::{BITS, Field, Register};

/// The words in a page of 4 KiB.
pub const MOST_WORDS: usize = 1024;

const SPELLING: &str = "use only capitals, digits and `_`, and start with a capital";

/// The cause, and the fix.
type Fault = (String, &'static str);

/// `map` if it is legal, or else no registers and the reason.
pub fn checked(map: Option<&[Register]>) -> (&[Register], Requirement) {
    match check_map(map) {
        Ok(map) => (map, Requirement::default()),
        Err((cause, help)) => (&[], Requirement::that(false, cause, help)),
    }
}

fn check_map(map: Option<&[Register]>) -> Result<&[Register], Fault> {
    let Some(map) = map.filter(|map| !map.is_empty()) else {
        let help = "make the shape with `WishboneShape::of_registers`, from at least one";
        return Err(("its bus has no registers".into(), help));
    };
    for (index, register) in map.iter().enumerate() {
        check_register(register, &map[..index])?;
        for (index, field) in register.fields.iter().enumerate() {
            let place = |(cause, help)| (format!("in `{}`, {cause}", register.name), help);
            check_field(field, &register.fields[..index]).map_err(place)?;
        }
    }
    Ok(map)
}

fn check_register(register: &Register, earlier: &[Register]) -> Result<(), Fault> {
    let Register { name, address, .. } = *register;
    Err(if !is_spelt_well(name) {
        (format!("`{name}` cannot be a register's name"), SPELLING)
    } else if earlier.iter().any(|other| other.name == name) {
        (format!("two registers are called `{name}`"), "rename one")
    } else if let Some(other) = earlier.iter().find(|other| other.address == address) {
        let cause = format!(
            "`{}` and `{name}` are both at address {address}",
            other.name
        );
        (cause, "move one")
    } else if address >= MOST_WORDS {
        let cause = format!(
            "`{name}` is at address {address}, beyond {}",
            MOST_WORDS - 1
        );
        (cause, "addresses count words from the start of the bank")
    } else {
        return Ok(());
    })
}

fn check_field(field: &Field, earlier: &[Field]) -> Result<(), Fault> {
    let Field {
        name,
        low,
        bits,
        reset,
        ..
    } = *field;
    Err(if !is_spelt_well(name) {
        (format!("`{name}` cannot be a field's name"), SPELLING)
    } else if earlier.iter().any(|other| other.name == name) {
        (format!("two fields are called `{name}`"), "rename one")
    } else if bits == 0 {
        (
            format!("`{name}` has no bits"),
            "give its lowest bit, and then its width",
        )
    } else if low.saturating_add(bits) > BITS {
        (
            format!("`{name}` goes past bit {}", BITS - 1),
            "lower it, or split it between registers",
        )
    } else if bits_for(reset as usize) > bits {
        (
            format!("the reset value {reset} does not fit in `{name}`"),
            "widen it, or correct the value",
        )
    } else if let Some(other) = earlier.iter().find(|x| x.mask() & field.mask() != 0) {
        (format!("`{}` and `{name}` overlap", other.name), "move one")
    } else {
        return Ok(());
    })
}

fn is_spelt_well(name: &str) -> bool {
    let is_allowed = |x: char| x.is_ascii_uppercase() || x.is_ascii_digit() || x == '_';
    name.starts_with(|x: char| x.is_ascii_uppercase()) && name.chars().all(is_allowed)
}
