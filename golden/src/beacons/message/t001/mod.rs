//! The layout of a first-generation message: C/S T.001, Annex A.

mod location;
mod user;

use super::bits::Numbered;
use super::form::{Form, Outcome, field, word};
use super::kind::{Kind, Words};
use super::position::Position;
use crate::beacons::t001::{LONG_BITS, SHORT_BITS};
use crate::bits::BitString;
use crate::coding::bch_encoder::Code;

/// Added to a user protocol's code, to tell it from a location protocol's.
const USER: u64 = 0x10;
const PROTOCOLS: Words = &[
    ("orbitography", USER + user::ORBITOGRAPHY),
    ("aviation_user", USER + 0b001),
    ("maritime_user", USER + 0b010),
    ("serial_user", USER + 0b011),
    ("national_user", USER + user::NATIONAL),
    ("call_sign_user", USER + 0b110),
    ("test_user", USER + 0b111),
    ("standard_mmsi", 0b0010),
    ("standard_aircraft_address", 0b0011),
    ("standard_elt", 0b0100),
    ("standard_operator", 0b0101),
    ("standard_epirb", 0b0110),
    ("standard_plb", 0b0111),
    ("standard_ship_security", 0b1100),
    ("standard_test", 0b1110),
    ("national_elt", 0b1000),
    ("national_epirb", 0b1010),
    ("national_plb", 0b1011),
    ("national_test", 0b1111),
    ("elt_dt", 0b1001),
    ("rls", 0b1101),
];

fn protocol(message: &BitString) -> u64 {
    match message.code(26..=26) {
        1 => USER + message.code(37..=39),
        _ => message.code(37..=40),
    }
}

/// The bits that the format flag announces.
pub(super) fn length(message: &BitString) -> usize {
    if message.code(25..=25) == 1 {
        LONG_BITS
    } else {
        SHORT_BITS
    }
}

/// The standard leaves the second field of these messages undefined, parity included.
pub(super) fn is_orbitography(message: &BitString) -> bool {
    protocol(message) == USER + user::ORBITOGRAPHY
}

/// Whether bits 133 to 144 are something other than the parity of the second field.
pub(super) fn lacks_bch2(message: &BitString) -> bool {
    Code::T001Bch2.codeword(&message[106..132]) != message[106..LONG_BITS]
}

pub(super) fn lay_out(form: &mut dyn Form) -> Outcome<()> {
    let code = form.choice(word("protocol", 26..=40, PROTOCOLS), protocol)?;
    let is_user = code >= USER;
    form.fixed(26..=26, is_user.into());
    let has_position = ["latitude", "longitude", "position"]
        .iter()
        .any(|key| form.has(key));
    let format = word("format", 25..=25, &[("short", 0), ("long", 1)]);
    let is_long = form.field(format.or((!is_user || has_position).into()))? == 1;
    form.field(field("country", 27..=36, Kind::UpTo(999)))?;
    if is_user {
        form.fixed(37..=39, code - USER);
        user::lay_out(form, code - USER, is_long)
    } else {
        let problem = "a location protocol's `format` must be `long`: short ones are obsolete";
        form.insist(is_long, "format", problem)?;
        form.fixed(37..=40, code);
        location::lay_out(form, code)
    }
}

/// The 60 bits of the 15-hex ID (3.3), which has no position in it.
pub(super) fn id(message: &BitString) -> BitString {
    let mut message = message.clone();
    if let Some(grid) = location::grid(protocol(&message)) {
        grid.without_offsets().write(Position::NoFix, &mut message);
    }
    message.part(26..=85)
}
