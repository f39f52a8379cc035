//! The user protocols (A2), which in a long message are the user-location protocols (A3.3.4).

use crate::beacons::message::baudot::Text;
use crate::beacons::message::form::{Field, Form, Outcome, field, flag, text, word};
use crate::beacons::message::kind::Kind::{Address, Data, Number};
use crate::beacons::message::kind::Words;
use crate::beacons::message::position::Grid;

pub(super) const ORBITOGRAPHY: u64 = 0b000;
pub(super) const NATIONAL: u64 = 0b100;

const GRID: Grid = Grid {
    first_bit: 108,
    fraction_bits: 4,
    steps_per_degree: 15,
    blank_fractions: [0, 0],
    marks_no_gnss: false,
    offsets: None,
};
const HOMING: Words = &[("none", 0), ("121.5_mhz", 1), ("sart", 2), ("other", 3)];
const SERIAL_TYPES: Words = &[
    ("elt", 0),
    ("elt_operator", 1),
    ("epirb_float_free", 2),
    ("elt_aircraft_address", 3),
    ("epirb", 4),
    ("plb", 6),
];
/// The Baudot code of `0`.
const FIRST_BEACON: u64 = 0o15;

pub(super) fn lay_out(form: &mut dyn Form, code: u64, is_long: bool) -> Outcome<()> {
    identity(form, code)?;
    if !is_long {
        form.fields(vec![
            flag("has_emergency_code", 107).or(form.has("emergency_code").into()),
            flag("automatic", 108).or(0),
            field("emergency_code", 109..=112, Number).or(0),
        ])
    } else if matches!(code, ORBITOGRAPHY | NATIONAL) {
        form.field(field("more_data", 107..=132, Data).or(0))?;
        match code {
            ORBITOGRAPHY => form.optional(field("final_data", 133..=144, Data), super::lacks_bch2),
            _ => Ok(()),
        }
    } else {
        form.field(position_source(107))?;
        form.position(&GRID).map(drop)
    }
}

pub(super) fn position_source(bit: usize) -> Field {
    word(
        "position_source",
        bit..=bit,
        &[("external", 0), ("internal", 1)],
    )
    .or(1)
}

fn identity(form: &mut dyn Form, code: u64) -> Outcome<()> {
    let on_board = |form: &mut dyn Form, name: Field| {
        form.fixed(82..=83, 0);
        let number = text("beacon_number", 76..=81, Text::Left);
        form.fields(vec![name, number.or(FIRST_BEACON)])
    };
    match code {
        0b001 => form.fields(vec![
            text("registration", 40..=81, Text::Right),
            field("beacon_number", 82..=83, Number).or(0),
        ]),
        0b010 => on_board(form, text("ship", 40..=75, Text::Right)),
        0b110 => on_board(form, text("call_sign", 40..=75, Text::CallSign)),
        0b011 => serial(form),
        _ => return form.fields(vec![field("data", 40..=85, Data).or(0)]),
    }?;
    form.fields(vec![word("homing", 84..=85, HOMING).or(0)])
}

fn serial(form: &mut dyn Form) -> Outcome<()> {
    let beacon_type = form.field(word("beacon_type", 40..=42, SERIAL_TYPES))?;
    let has_tac = form.field(flag("has_tac", 43).or(form.has("tac").into()))? == 1;
    match beacon_type {
        1 => form.operator(44..=61, "serial", 62..=73),
        3 => form.fields(vec![
            field("aircraft_address", 44..=67, Address),
            field("beacon_number", 68..=73, Number).or(0),
        ]),
        _ => form.fields(vec![
            field("serial", 44..=63, Number),
            field("national_use", 64..=73, Data).or(0),
        ]),
    }?;
    form.fields(vec![match has_tac {
        true => field("tac", 74..=83, Number),
        false => field("data", 74..=83, Data).or(0),
    }])
}
