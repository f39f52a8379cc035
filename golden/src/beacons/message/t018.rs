//! The layout of a second-generation message: C/S T.018, Tables 3.1 to 3.11.

use super::baudot::Text;
use super::bits::{Numbered, Span, ones};
use super::form::{Field, Form, Outcome, field, flag, text, word};
use super::kind::Kind::{self, Address, Altitude, Data, Number, TimeOfDay, UpTo};
use super::kind::Words;
use super::position::Grid;
use crate::bits::BitString;

const GRID: Grid = Grid {
    first_bit: 44,
    fraction_bits: 15,
    steps_per_degree: 32_768,
    blank_fractions: [0b000_0011_1110_0000, 0b111_1100_0001_1111],
    marks_no_gnss: true,
    offsets: None,
};

const VESSEL_IDS: Words = &[
    ("none", 0),
    ("mmsi", 1),
    ("call_sign", 2),
    ("registration", 3),
    ("aircraft_address", 4),
    ("operator", 5),
    ("system_test", 7),
];
const BEACON_TYPES: Words = &[
    ("elt", 0),
    ("epirb", 1),
    ("plb", 2),
    ("elt_dt", 3),
    ("system", 7),
];
const ROTATING_FIELDS: Words = &[
    ("general", 0),
    ("elt_dt", 1),
    ("rls", 2),
    ("national", 3),
    ("two_way", 4),
    ("cancellation", CANCELLATION),
];
const CANCELLATION: u64 = 15;
const GNSS: Words = &[("none", 0), ("2d", 1), ("3d", 2)];
const PROVIDERS: Words = &[("galileo", 1), ("glonass", 2), ("bds", 3)];
pub(super) const ACTIVATIONS: Words = &[("manual", 0), ("automatic", 1), ("external", 2)];

/// The message bits that make up the 23-hex ID, and the bit of the ID at which each starts.
const ID_PARTS: [(Span, usize); 4] = [(31..=40, 2), (1..=30, 15), (43..=43, 45), (91..=137, 46)];

pub(super) fn lay_out(form: &mut dyn Form) -> Outcome<()> {
    form.fields(vec![
        field("tac", 1..=16, Number),
        field("serial", 17..=30, Number),
        field("country", 31..=40, UpTo(999)),
        flag("homing", 41).or(0),
    ])?;
    let has_rls = form.field(flag("rls", 42).or(0))? == 1;
    let is_test = form.field(flag("test_protocol", 43))? == 1;
    let has_fix = form.position(&GRID)?;
    vessel_id(form, is_test)?;
    let is_elt_dt = form.field(word("beacon_type", 138..=140, BEACON_TYPES))? == 3;
    let rotating = field("rotating_field", 155..=158, Number).with(ROTATING_FIELDS);
    let rotating = form.field(rotating.or(is_elt_dt.into()))?;
    check_rotation(form, rotating, is_elt_dt, has_rls);
    form.fixed(141..=154, if rotating == CANCELLATION { 0 } else { 0x3FFF });
    let gnss = u64::from(has_fix) * (1 + u64::from(form.has("altitude_m")));
    match rotating {
        0 => general(form, gnss),
        1 => in_flight(form, gnss),
        2 => return_link(form, is_test),
        4 => two_way(form, is_test),
        CANCELLATION => {
            form.fixed(159..=200, ones(&(159..=200)));
            let methods = &[("manual", 2), ("external", 1)];
            form.fields(vec![word("deactivation", 201..=202, methods).or(2)])
        }
        _ => form.fields(vec![field("rotating_data", 159..=202, Data).or(0)]),
    }
}

/// Table 3.10 says which rotating fields each kind of beacon sends.
fn check_rotation(form: &mut dyn Form, rotating: u64, is_elt_dt: bool, has_rls: bool) {
    let self_test = form.is_self_test();
    let problem = "an ELT(DT) cannot have `rls: true` (T.018, Table 3.10)";
    form.advise(!(is_elt_dt && has_rls), "beacon_type", problem);
    let rule = match rotating {
        0 | 2 | 4 if is_elt_dt => "an ELT(DT) sends `elt_dt`, `national` or `cancellation`",
        0 if has_rls && self_test => {
            "a self-test with `rls: true` sends `rls`, `two_way` or `national`"
        }
        1 if !is_elt_dt => "only an ELT(DT) sends `elt_dt`",
        2 | 4 if !has_rls => "only a beacon with `rls: true` sends `rls` or `two_way`",
        5..CANCELLATION => "5 to 14 are spare, and no beacon sends them",
        CANCELLATION if self_test => "a self-test does not send `cancellation`",
        _ => return,
    };
    let problem = format!("this `rotating_field` is invalid: {rule} (T.018, Table 3.10)");
    form.advise(false, "rotating_field", &problem);
}

fn vessel_id(form: &mut dyn Form, is_test: bool) -> Outcome<()> {
    // Each kind but the first and the last is named after the key that holds it.
    let kind = form.implied("vessel_id", 91..=93, VESSEL_IDS)?;
    let problem = "a `vessel_id` of `system_test` needs `test_protocol: true`";
    form.insist(kind != 7 || is_test, "vessel_id", problem)?;
    let (fields, filler) = match kind {
        1 => {
            let mmsi = field("mmsi", 94..=123, UpTo(999_999_999)).with(&[("none", 111_111)]);
            let ais = field("ais_digits", 124..=137, UpTo(9999)).with(&[("none", 10_922)]);
            (vec![mmsi.or(111_111), ais.or(10_922)], None)
        }
        2 => {
            let name = text("call_sign", 94..=135, Text::Left);
            (vec![name], Some((136..=137, 0)))
        }
        3 => {
            let name = text("registration", 94..=135, Text::Right);
            (vec![name], Some((136..=137, 0)))
        }
        4 => {
            let address = field("aircraft_address", 94..=117, Address);
            let operator = text("operator", 118..=132, Text::Operator);
            let operator = operator.with(&[("none", 0)]).or(0);
            (vec![address, operator], Some((133..=137, 0)))
        }
        5 => {
            form.operator(94..=108, "operator_serial", 109..=120)?;
            (vec![], Some((121..=137, 0x1_FFFF)))
        }
        _ => (vec![field("vessel_data", 94..=137, Data).or(0)], None),
    };
    if let Some((span, code)) = filler {
        form.fixed(span, code);
    }
    form.fields(fields)
}

fn altitude() -> Field {
    field("altitude_m", 176..=185, Altitude)
        .with(&[("unknown", 1023)])
        .or(1023)
}

fn dilution(key: &'static str, span: Span) -> Field {
    let limits = &[1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50];
    let bands = field(
        key,
        span,
        Kind::Bands {
            range: (0.0, 1000.0),
            limits,
        },
    );
    bands.with(&[("higher", 14), ("unknown", 15)]).or(15)
}

fn battery(span: Span, limits: &'static [u32], unknown: Words) -> Field {
    let range = (0.0, 100.0);
    let bands = field("battery_percent", span, Kind::Bands { range, limits });
    bands.with(unknown).or(unknown[0].1)
}

fn general(form: &mut dyn Form, gnss: u64) -> Outcome<()> {
    let age = field("fix_age_minutes", 165..=175, UpTo(2046)).with(&[("unknown", 2047)]);
    form.fields(vec![
        field("hours_active", 159..=164, Number).or(0),
        age.or(if gnss == 0 { 2047 } else { 0 }),
        altitude(),
        dilution("hdop", 186..=189),
        dilution("vdop", 190..=193),
        word("activation", 194..=195, ACTIVATIONS).or(0),
        battery(196..=198, &[5, 10, 25, 50, 75, 100], &[("unknown", 7)]),
        word("gnss", 199..=200, GNSS).or(gnss),
    ])?;
    form.fixed(201..=202, 0);
    Ok(())
}

fn in_flight(form: &mut dyn Form, gnss: u64) -> Outcome<()> {
    let triggers = &[("manual", 1), ("g_switch", 4), ("avionics", 8)];
    let time = field("fix_time_utc", 159..=175, TimeOfDay).with(&[("unknown", 0x1_FFFF)]);
    form.fields(vec![
        time.or(0x1_FFFF),
        altitude(),
        word("trigger", 186..=189, triggers).or(1),
        word("gnss", 190..=191, GNSS).or(gnss),
        battery(192..=193, &[33, 66, 100], &[("unknown", 3)]),
    ])?;
    form.fixed(194..=202, 0);
    Ok(())
}

/// Passes the provider of a return link, and says whether it is Galileo.
fn provider(form: &mut dyn Form, span: Span, is_test: bool) -> Outcome<bool> {
    let is_galileo = form.field(word("provider", span, PROVIDERS).or(1))? == 1;
    let problem = "a `provider` other than `galileo` is only for the test protocol, until that \
                   service is declared operational (T.018, Tables 3.5 and 3.7)";
    form.advise(is_galileo || is_test, "provider", problem);
    Ok(is_galileo)
}

fn return_link(form: &mut dyn Form, is_test: bool) -> Outcome<()> {
    let automatic = form.field(flag("accepts_type_1", 161).or(1))?;
    let manual = form.field(flag("accepts_manual", 162).or(0))?;
    let problem = "`accepts_type_1` and `accepts_manual` cannot both be false";
    form.insist(automatic + manual > 0, "accepts_type_1", problem)?;
    for spare in [159..=160, 163..=166, 192..=202] {
        form.fixed(spare, 0);
    }
    let is_galileo = provider(form, 167..=169, is_test)?;
    let type_1 = form.field(flag("type_1_received", 170).or(0))? == 1;
    let type_2 = form.field(flag("type_2_received", 171).or(0))? == 1;
    let has_echo = form.field(field("return_message", 172..=191, Data).or(0))? != 0;
    let rule = match (is_galileo, type_1, type_2, has_echo) {
        (_, false, false, false) | (true, true, false, _) => return Ok(()),
        (false, ..) => {
            "`type_1_received`, `type_2_received` and `return_message` must be false and 0 unless \
             the `provider` is `galileo`"
        }
        (true, _, true, _) => "`type_2_received: true` is reserved, and invalid",
        (true, false, false, true) => "`return_message` must be 0 unless `type_1_received` is true",
    };
    form.advise(false, "provider", &format!("{rule} (T.018, Table 3.5)"));
    Ok(())
}

fn two_way(form: &mut dyn Form, is_test: bool) -> Outcome<()> {
    form.fixed(168..=169, 0);
    provider(form, 159..=161, is_test)?;
    form.fields(vec![
        field("database_version", 162..=166, Number).or(0),
        flag("acknowledged", 167).or(0),
        field("question_1", 170..=176, Number).or(0),
        field("answer_1", 177..=180, Number).or(0),
        field("question_2", 181..=187, Number).or(0),
        field("answer_2", 188..=191, Number).or(0),
        field("question_3", 192..=198, Number).or(0),
        field("answer_3", 199..=202, Number).or(0),
    ])
}

/// The 92 bits of the 23-hex ID (Table 3.11).
pub(super) fn id(message: &BitString) -> BitString {
    let mut id = BitString::repeat(false, 92);
    id.put(1..=1, 1);
    id.put(12..=14, 0b101);
    for (span, start) in ID_PARTS {
        id.put(
            start..=start + span.end() - span.start(),
            message.code(span),
        );
    }
    id
}

/// Whether these bits start as a second-generation ID does.
pub(super) fn is_id(id: &BitString) -> bool {
    id[0] && id.code(12..=14) == 0b101
}

/// A message that has what an ID, or its first 15 digits, tell. The spans are those bits.
pub(super) fn from_id(id: &BitString) -> (BitString, Vec<Span>) {
    let (mut message, mut known) = (BitString::repeat(false, 250), Vec::new());
    for (span, start) in ID_PARTS {
        let end = id.len().min(start + span.end() - span.start());
        let span = *span.start()..=span.start() + end - start;
        message.put(span.clone(), id.code(start..=end));
        known.push(span);
    }
    (message, known)
}
