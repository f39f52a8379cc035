//! What each key of a description means. Its legal values and its default are in the layouts.

use super::Standard;

/// A row is a key and its sentence, or its sentences in T.018 and in T.001.
macro_rules! glossary {
    ($($key:literal: $($sentence:literal),+;)+) => {
        /// Every key that some message takes.
        pub const KEYS: &[&str] = &[$($key),+];
        const SENTENCES: &[&[&str]] = &[$(&[$($sentence),+]),+];
    };
}

/// Every key, with its sentence in this standard.
pub(super) fn of(standard: Standard) -> impl Iterator<Item = (&'static str, &'static str)> {
    let sentences = SENTENCES.iter().map(move |both| match standard {
        Standard::T018 => both[0],
        Standard::T001 => both[both.len() - 1],
    });
    KEYS.iter().copied().zip(sentences)
}

glossary! {
    "standard": "Generation of the beacon: t018 is the second, and t001 the first";
    "self_test": "The message is sent in self-test mode";
    "country": "Country code";
    "tac": "Type approval number";
    "serial": "Serial number", "Serial number, of 9 to 20 bits by protocol";
    "homing": "The beacon has a homing signal", "Homing device, for a user protocol";
    "rls": "The beacon has the return link service";
    "test_protocol": "A test message: false is a real distress message";
    "position": "Why there is no latitude and longitude", "In place of latitude and longitude";
    "latitude": "Degrees north, as in -33.857, 33.857 S or S 33 51.42";
    "longitude": "Degrees east, as in -70.65, 70.65 W or W 70 39";
    "vessel_id": "Kind of vessel ID: by default, the one whose key is given";
    "mmsi": "The ship's MMSI, 9 digits";
    "ais_digits": "Last 4 digits of the AIS transmitter's identity";
    "call_sign": "Radio call sign", "Up to 4 letters or digits, then up to 3 digits";
    "registration": "The aircraft's registration marking";
    "aircraft_address": "The aircraft's 24-bit address";
    "operator": "The aircraft operator's designator";
    "operator_serial": "The operator's serial number";
    "vessel_data": "The 44 bits of a vessel ID of none or system_test";
    "beacon_type": "Type of beacon", "Type of beacon, for serial_user";
    "rotating_field":
        "Rotating field, by name or number: by default elt_dt for an ELT(DT), else general";
    "hours_active": "Hours since activation";
    "fix_age_minutes": "Minutes since the last fix";
    "altitude_m": "Altitude in metres", "Altitude in metres, for elt_dt";
    "hdop": "Horizontal dilution of precision";
    "vdop": "Vertical dilution of precision";
    "activation": "How the beacon was activated";
    "battery_percent": "Charge left in the battery";
    "gnss": "Kind of fix: by default, what the position and the altitude imply";
    "fix_time_utc": "Time of the last fix, for elt_dt";
    "trigger": "What triggered an ELT(DT)";
    "accepts_type_1": "Accepts automatic acknowledgements, for rls";
    "accepts_manual": "Accepts manual return link messages, for rls";
    "provider": "Provider of the return link, for rls and two_way";
    "type_1_received": "A type 1 return link message has come, for rls";
    "type_2_received": "A type 2 return link message has come, for rls";
    "return_message": "The 20 bits of the return link message, for rls";
    "rotating_data": "The 44 bits of a national or spare rotating field";
    "database_version": "Version of the database of questions, for two_way";
    "acknowledged": "An acknowledgement has come, for two_way";
    "question_1": "Number of the first question, for two_way";
    "answer_1": "Number of the first answer, for two_way";
    "question_2": "Number of the second question, for two_way";
    "answer_2": "Number of the second answer, for two_way";
    "question_3": "Number of the third question, for two_way";
    "answer_3": "Number of the third answer, for two_way";
    "deactivation": "How the beacon was deactivated, for cancellation";
    "protocol": "Protocol, which decides the other keys";
    "format": "Length: by default short for a user protocol without a position, else long";
    "ship": "The MMSI's last 6 digits, or a call sign, for maritime_user";
    "beacon_number":
        "Which beacon on board: a number, or one character for maritime_user and call_sign_user";
    "has_tac": "The message has a tac: by default, whether one is given";
    "national_use": "Bits for national use";
    "data": "Bits of the identity that have no other key";
    "more_data": "Bits of the second field that have no other key";
    "has_emergency_code": "The message has an emergency_code: by default, whether one is given";
    "automatic": "The beacon can activate itself, in a short message";
    "emergency_code": "Nature of the distress, in a short message";
    "position_source": "Where the position came from";
    "homing_121_5": "The beacon has a 121.5 MHz homer, for a location protocol";
    "mmsi_tail": "The MMSI's last 6 digits";
    "has_offsets": "A national location message has the offsets of its position";
    "identity": "Kind of identity, for elt_dt: by default, the one whose key is given";
    "cancellation": "The message cancels an ELT(DT)'s alert";
    "fix_age": "Age of the fix, for elt_dt: not_sent goes with rotating_operator";
    "rotating_operator": "Operator's designator, sent in place of the offsets, for elt_dt";
    "return_link": "Bits 107 to 114, for rls";
    "offsets":
        "The bits of the position's offsets, if not those from the nearest point of the grid";
    "final_data": "Bits 133 to 144 of a long orbitography message, in place of BCH-2";
}
