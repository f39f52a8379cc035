//! The standard, national, RLS and ELT(DT) location protocols (A3.3.5 to A3.3.8).

use super::user::position_source;
use crate::beacons::message::baudot::Text;
use crate::beacons::message::bits::{Numbered, Span};
use crate::beacons::message::form::{Form, Outcome, field, flag, text, word};
use crate::beacons::message::kind::Kind::{self, Address, Data, Number, UpTo};
use crate::beacons::message::kind::Words;
use crate::beacons::message::position::{Grid, Offsets};
use crate::beacons::message::t018::ACTIVATIONS;

const ELT_DT: u64 = 0b1001;
const RLS: u64 = 0b1101;

const QUARTER_DEGREES: Grid = grid_of((65, 2), 4, 0b11, (113, 5));
const TWO_MINUTES: Grid = grid_of((59, 5), 30, 0, (113, 2));
const HALF_DEGREES: Grid = grid_of((67, 1), 2, 1, (115, 4));

const IDENTITIES: Words = &[("aircraft_address", 0), ("operator", 1), ("tac", 2)];
const FIX_AGES: Words = &[
    ("up_to_2_s", 3),
    ("up_to_60_s", 2),
    ("older", 1),
    ("not_sent", 0),
];
const ALTITUDES: Kind = Kind::Bands {
    range: (-1000.0, 20_000.0),
    limits: &[
        400, 800, 1200, 1600, 2200, 2800, 3400, 4000, 4800, 5600, 6600, 7600, 8800, 10_000,
    ],
};
#[allow(clippy::unusual_byte_groupings, reason = "they are the standard's")]
const CANCELLATION: [(Span, u64); 2] = [
    (67..=85, 0b1_11111010_1_111111010),
    (107..=132, 0b00111100_011110000_011110000),
];

/// Each pair is a first bit, and the bits of the fraction or of the minutes.
const fn grid_of(point: (usize, usize), steps: u64, blank: u64, offsets: (usize, usize)) -> Grid {
    Grid {
        first_bit: point.0,
        fraction_bits: point.1,
        steps_per_degree: steps,
        blank_fractions: [blank; 2],
        marks_no_gnss: false,
        offsets: Some(Offsets {
            first_bit: offsets.0,
            minute_bits: offsets.1,
        }),
    }
}

pub(super) fn grid(protocol: u64) -> Option<Grid> {
    match protocol {
        0b0010..=0b0111 | 0b1100 | 0b1110 => Some(QUARTER_DEGREES),
        0b1000 | 0b1010 | 0b1011 | 0b1111 => Some(TWO_MINUTES),
        ELT_DT | RLS => Some(HALF_DEGREES),
        _ => None,
    }
}

pub(super) fn lay_out(form: &mut dyn Form, protocol: u64) -> Outcome<()> {
    match (protocol, grid(protocol)) {
        (_, None) => form.fields(vec![field("data", 41..=85, Data)]),
        (ELT_DT, _) => distress_tracking(form),
        (RLS, _) => {
            form.field(field("data", 41..=66, Data))?;
            form.position(&HALF_DEGREES)?;
            form.fields(vec![field("return_link", 107..=114, Data)])
        }
        (_, Some(grid)) if grid.first_bit == TWO_MINUTES.first_bit => national(form),
        _ => standard(form, protocol),
    }
}

/// An aircraft's address, an operator or a type approval number, in the 24 bits from `first`.
fn identity(form: &mut dyn Form, kind: u64, first: usize) -> Outcome<()> {
    let last = first + 23;
    match kind {
        0 => form.fields(vec![field("aircraft_address", first..=last, Address)]),
        1 => form.operator(first..=first + 14, "serial", first + 15..=last),
        2 => form.fields(vec![
            field("tac", first..=first + 9, Number),
            field("serial", first + 10..=last, Number),
        ]),
        _ => form.fields(vec![field("data", first..=last, Data).or(0)]),
    }
}

fn standard(form: &mut dyn Form, protocol: u64) -> Outcome<()> {
    let mmsi = || field("mmsi_tail", 41..=60, UpTo(999_999));
    match protocol {
        0b0010 => form.fields(vec![mmsi(), field("beacon_number", 61..=64, Number).or(0)]),
        0b1100 => {
            form.fixed(61..=64, 0);
            form.fields(vec![mmsi()])
        }
        0b0011 => identity(form, 0, 41),
        0b0101 => identity(form, 1, 41),
        0b1110 => identity(form, 3, 41),
        _ => identity(form, 2, 41),
    }?;
    form.position(&QUARTER_DEGREES)?;
    form.fixed(107..=110, 0b1101);
    form.fields(vec![position_source(111), flag("homing_121_5", 112).or(0)])
}

fn national(form: &mut dyn Form) -> Outcome<()> {
    form.field(field("serial", 41..=58, Number))?;
    form.fixed(107..=109, 0b110);
    if form.field(flag("has_offsets", 110).or(1))? == 1 {
        form.position(&TWO_MINUTES)?;
    } else {
        form.position(&TWO_MINUTES.without_offsets())?;
        form.field(field("more_data", 113..=126, Data).or(0))?;
    }
    form.fields(vec![
        position_source(111),
        flag("homing_121_5", 112).or(0),
        field("national_use", 127..=132, Data).or(0),
    ])
}

fn distress_tracking(form: &mut dyn Form) -> Outcome<()> {
    let kind = form.implied("identity", 41..=42, IDENTITIES)?;
    identity(form, kind, 43)?;

    let cancels = form.choice(field("cancellation", 67..=85, Kind::Flag).or(0), |bits| {
        let [(span, code), _] = CANCELLATION;
        (bits.code(span) == code).into()
    })?;
    if cancels == 1 {
        for (span, code) in CANCELLATION {
            form.fixed(span, code);
        }
        return Ok(());
    }
    let altitude = field("altitude_m", 109..=112, ALTITUDES);
    form.fields(vec![
        word("activation", 107..=108, ACTIVATIONS).or(0),
        altitude.with(&[("higher", 14), ("unknown", 15)]).or(15),
    ])?;
    let age = match (form.has("rotating_operator"), form.has("latitude")) {
        (true, _) => 0,
        (false, true) => 3,
        (false, false) => 1,
    };
    if form.field(word("fix_age", 113..=114, FIX_AGES).or(age))? != 0 {
        return form.position(&HALF_DEGREES).map(drop);
    }
    form.position(&HALF_DEGREES.without_offsets())?;
    form.fixed(115..=117, 0);
    form.fields(vec![text("rotating_operator", 118..=132, Text::Operator)])
}
