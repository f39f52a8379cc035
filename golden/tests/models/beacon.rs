//! Beacon messages: their forms as hex, their errors, and descriptions good and bad.

use fastrand::Rng;
use orbitgate_golden::Bits;
use orbitgate_golden::bch_encoder::Code;
use orbitgate_golden::beacon::{Built, FieldError, HexError, Message, Parity, Report};

/// The worked examples of T.018, Appendix B and T.001, Annex B.
const T018: &str = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49";
const T001_SHORT: &str = "FFFE2F56E6804002202009655250";
const T001_LONG: &str = "FFFE2F9F7E54AC03A1D2E9054637998210EC";
const PLB: &str = "standard=t018,tac=9999,serial=1,country=227,test_protocol=true,beacon_type=plb";

fn build(description: &str) -> Result<Built, FieldError> {
    let pairs = description
        .split(',')
        .map(|pair| pair.split_once('=').unwrap());
    Message::build(&pairs.collect::<Vec<_>>())
}

fn explained(description: &str) -> Report {
    Report::of_hex(&build(description).unwrap().message.hex()).unwrap()
}

fn digits(message: &Message, span: std::ops::Range<usize>) -> String {
    let bits = message.bits();
    span.map(|index| u8::from(bits.get(index).unwrap()).to_string())
        .collect()
}

/// Flips bits that count from 1 at the start of the hex.
fn flipped(hex: &str, numbers: &[usize]) -> String {
    let mut digits: Vec<u32> = hex
        .chars()
        .map(|digit| digit.to_digit(16).unwrap())
        .collect();
    for number in numbers {
        digits[(number - 1) / 4] ^= 8 >> ((number - 1) % 4);
    }
    digits.iter().map(|digit| format!("{digit:X}")).collect()
}

#[test]
fn each_code_corrects_up_to_its_limit_and_never_gives_a_non_codeword() {
    let mut random = Rng::with_seed(1);
    for code in [Code::T018, Code::T001Bch1, Code::T001Bch2] {
        for count in (0..code.limit() + 4).flat_map(|count| [count; 100]) {
            let data: Bits = (0..code.data_bits()).map(|_| random.bool()).collect();
            let sent = code.encode(&data);
            let mut wrong = random.choose_multiple(0..sent.len(), count);
            wrong.sort_unstable();
            let mut word: Bits = (sent.iter().zip(0..))
                .map(|(bit, at)| bit ^ wrong.contains(&at))
                .collect();
            let found = code.correct(&mut word);
            if count <= code.limit() {
                assert_eq!((found, word), (Some(wrong), sent));
            } else if let Some(found) = found {
                assert!(found.len() <= code.limit());
                let data = word.iter().take(code.data_bits()).collect();
                assert_eq!(code.encode(&data), word);
            }
        }
    }
}

#[test]
fn the_worked_example_comes_from_its_own_words() {
    let built = build(
        "standard=t018,tac=230,serial=573,country=201,homing=yes,test_protocol=no,beacon_type=ELT,\
         latitude=48.793153539336956 N,longitude=E 69.00875866413116,hours_active=1,\
         fix_age_minutes=6,altitude_m=430.24,hdop=0.8,vdop=1.5,battery_percent=80",
    );
    assert_eq!(built.unwrap().message.hex(), T018);
}

#[test]
fn every_form_of_a_message_gives_the_same_one() {
    let behind = "00E608F4C986196188A047C000000000000FFFC0100C1A00960";
    let forms = [
        (T018, T018[..51].to_owned()),
        (T018, behind.to_owned()),
        (T018, format!("0{T018}")),
        (T018, format!("0{}", &T018[..51])),
        (T018, format!("{behind}0")),
        (T018, format!("{}124A93F15E924", &behind[..50])),
        (T018, format!("{}124A93F15E9240", &behind[..50])),
        (T018, format!("\u{FEFF} 0x{}\r\n", T018.to_lowercase())),
        (T001_SHORT, T001_SHORT[6..].to_owned()),
        (T001_SHORT, format!("{T001_SHORT}00000000")),
        (
            T001_SHORT,
            "0x56, 0xE6, 80:40-02_20 20\t09\u{A0}65 52 50".to_owned(),
        ),
        (T001_LONG, T001_LONG[6..].to_owned()),
    ];
    for (whole, form) in forms {
        let report = Report::of_hex(&form).unwrap();
        assert_eq!(report.message.unwrap().hex(), whole, "{form}");
        assert!(report.corrected.is_empty(), "{form}");
    }
}

#[test]
fn corrections_are_named_by_the_standards_numbers() {
    let report = Report::of_hex(&flipped(T018, &[3, 4, 100, 204, 205, 252])).unwrap();
    assert_eq!(report.corrected, [1, 2, 98, 202, 203, 250]);
    assert_eq!(report.message.unwrap().hex(), T018);

    // Bit 25 is the format flag, which says whether there is a second field to correct.
    let wrong = [2, 20, 25, 26, 106, 107, 144];
    let report = Report::of_hex(&flipped(T001_LONG, &wrong)).unwrap();
    assert_eq!(report.corrected, wrong);
    assert_eq!(report.message.unwrap().hex(), T001_LONG);
}

#[test]
fn fields_with_too_many_errors_are_left_out() {
    let report = Report::of_hex(&flipped(T018, &[9, 19, 29, 39, 49, 59, 69])).unwrap();
    assert_eq!(
        (report.parity, report.fields.len(), report.id),
        (Parity::Bad, 0, None)
    );

    let report = Report::of_hex(&flipped(T001_LONG, &[113, 114, 116])).unwrap();
    assert_eq!(
        (report.parity, &report.message),
        (Parity::SecondFieldBad, &None)
    );
    assert_eq!(report.value("latitude"), Some("-33.75000"));
    assert_eq!(report.value("homing_121_5"), None);
}

#[test]
fn an_id_gives_the_identity_alone() {
    let report = Report::of_hex("ADCD0 08004 40401").unwrap();
    assert_eq!(report.value("serial"), Some("8193"));
    assert_eq!(report.value("beacon_type"), Some("epirb_float_free"));
    let report = Report::of_hex("9934039823D0000").unwrap();
    assert_eq!(
        (report.value("tac"), report.value("position")),
        (Some("230"), None)
    );
    assert_eq!(report.id.unwrap(), "9934039823D0000");
}

#[test]
fn digits_after_a_short_message_are_remarked_on() {
    let remarks = |tail| {
        Report::of_hex(&format!("{T001_SHORT}{tail}"))
            .unwrap()
            .remarks
            .len()
    };
    assert_eq!((remarks("00000000"), remarks("00000100")), (0, 1));
}

#[test]
fn bad_hex_is_explained() {
    let error = |text: &str| Report::of_hex(text).unwrap_err();
    assert!(
        error("0xFF FO")
            .to_string()
            .starts_with("character 7, `O`,")
    );
    assert_eq!(error(&T018[1..]), HexError::Length(62));
    assert_eq!(error(""), HexError::Length(0));
    assert_eq!(error(&"1".repeat(36)), HexError::Sync);
    assert_eq!(error(&"1".repeat(23)), HexError::Id);
}

#[test]
fn a_value_out_of_range_is_an_error_that_names_its_key() {
    let t001 = "standard=t001,country=227";
    let cases = [
        (PLB.replace("9999", "65536"), "tac"),
        (PLB.replace("serial=1", "serial=16384"), "serial"),
        (PLB.replace("227", "1000"), "country"),
        (PLB.replace(",test_protocol=true", ""), "test_protocol"),
        (format!("{PLB},latitude=90.001,longitude=0"), "latitude"),
        (format!("{PLB},latitude=1 60 N,longitude=0"), "latitude"),
        (format!("{PLB},latitude=-1 S,longitude=0"), "latitude"),
        (format!("{PLB},latitude=1 E,longitude=0"), "latitude"),
        (format!("{PLB},latitude=nan,longitude=0"), "latitude"),
        (format!("{PLB},latitude=1"), "longitude"),
        (
            format!("{PLB},latitude=1,longitude=1,position=no_fix"),
            "position",
        ),
        (format!("{PLB},mmsi=1000000000"), "mmsi"),
        (format!("{PLB},mmsi=1,call_sign=A"), "call_sign"),
        (format!("{PLB},call_sign=ABCDEFGH"), "call_sign"),
        (format!("{PLB},registration=É"), "registration"),
        (
            format!("{PLB},aircraft_address=1234567"),
            "aircraft_address",
        ),
        (format!("{PLB},aircraft_address=+12345"), "aircraft_address"),
        (format!("{PLB},vessel_data=0x+1"), "vessel_data"),
        (format!("{PLB},operator=A1C,operator_serial=1"), "operator"),
        (format!("{PLB},hours_active=64"), "hours_active"),
        (format!("{PLB},altitude_m=35000"), "altitude_m"),
        (format!("{PLB},battery_percent=101"), "battery_percent"),
        (format!("{PLB},hdop=-1"), "hdop"),
        (format!("{PLB},trigger=manual"), "trigger"),
        (
            format!("{PLB},rotating_field=1,fix_time_utc=24:00:00"),
            "fix_time_utc",
        ),
        (
            format!("{PLB},rotating_field=rls,accepts_type_1=false"),
            "accepts_type_1",
        ),
        (
            format!("{t001},protocol=standard_test,format=short"),
            "format",
        ),
        (
            format!("{t001},protocol=standard_test,position=no_gnss"),
            "position",
        ),
        (
            format!("{t001},protocol=standard_mmsi,mmsi_tail=1000000"),
            "mmsi_tail",
        ),
        (
            format!("{t001},protocol=call_sign_user,call_sign=ABCDE"),
            "call_sign",
        ),
    ];
    for (description, key) in cases {
        let error = build(&description).unwrap_err();
        assert_eq!(error.key, key, "{description}");
        assert!(error.problem.contains(&format!("`{key}`")), "{error}");
    }
}

#[test]
fn an_altitude_at_the_standards_limit_is_remarked_on() {
    assert_eq!(
        build(&format!("{PLB},altitude_m=-500"))
            .unwrap()
            .remarks
            .len(),
        1
    );
    assert_eq!(
        build(&format!("{PLB},altitude_m=15952"))
            .unwrap()
            .remarks
            .len(),
        0
    );
}

#[test]
fn positions_are_read_as_people_write_them() {
    for text in [
        "-35.771583",
        "35°46.295′ S",
        "s 35 46.295",
        "35°46'17.7\"S",
        "−35:46:17.7",
    ] {
        let message = build(&format!("{PLB},latitude={text},longitude=0"))
            .unwrap()
            .message;
        let bits = digits(&message, 43..66);
        assert_eq!(bits, "10100011110001011000011", "{text}");
    }
}

#[test]
fn every_position_survives_to_the_protocols_resolution() {
    let mut random = Rng::with_seed(3);
    let t001 = |protocol| format!("standard=t001,country=227,protocol={protocol}");
    let protocols = [
        (PLB.to_owned(), 0.5 / 32768.0),
        (t001("test_user"), 2.0 / 60.0),
        (t001("standard_test"), 2.0 / 3600.0),
        (t001("national_test,serial=1"), 2.0 / 3600.0),
        (t001("elt_dt,aircraft_address=000000"), 2.0 / 3600.0),
    ];
    for (description, error) in protocols {
        let corners = [1.0, -1.0, 0.0, 0.999_999, 0.25 / 90.0, -1e-7];
        for share in corners
            .into_iter()
            .chain((0..200).map(|_| 2.0 * random.f64() - 1.0))
        {
            let (north, east) = (90.0 * share, -180.0 * share);
            let report = explained(&format!("{description},latitude={north},longitude={east}"));
            for (key, sent) in [("latitude", north), ("longitude", east)] {
                let found: f64 = report.value(key).unwrap().parse().unwrap();
                assert!(
                    (found - sent).abs() <= error + 6e-6,
                    "{description}: {sent}"
                );
            }
        }
    }
}

#[test]
fn the_two_way_field_has_its_bits_in_place() {
    let description = format!(
        "{PLB},rotating_field=two_way,provider=glonass,database_version=17,acknowledged=true,\
         question_1=65,answer_1=9,question_2=127,answer_2=0,question_3=1,answer_3=15"
    );
    let message = build(&description).unwrap().message;
    let bits = digits(&message, 154..202);
    assert_eq!(
        bits,
        "0100 010 10001 1 00 1000001 1001 1111111 0000 0000001 1111".replace(' ', "")
    );
}

#[test]
fn what_the_standard_calls_invalid_is_sent_with_a_warning() {
    let rls = format!("{PLB},rls=true,rotating_field=rls");
    let real = rls.replace("test_protocol=true", "test_protocol=false");
    let elt_dt = PLB.replace("plb", "elt_dt");
    let t001 = "standard=t001,country=227,operator=AFR";
    // Each row is a valid description, what makes it invalid, and a phrase of the warning.
    #[rustfmt::skip]
    let cases = [
        (format!("{rls},type_1_received=true"), ("1_received", "2_received"), "reserved"),
        (format!("{rls},type_1_received=on,type_2_received=off"), ("=off", "=on"), "reserved"),
        (format!("{rls},type_1_received=on,return_message=5"), ("=on", "=off"), "must be 0"),
        (format!("{rls},provider=bds,type_1_received=off"), ("=off", "=on"), "unless"),
        (format!("{rls},provider=glonass,return_message=0"), ("=0", "=1"), "unless"),
        (format!("{real},provider=galileo"), ("galileo", "bds"), "only for the test protocol"),
        (rls.clone(), ("rls=true", "rls=false"), "only a beacon with `rls: true`"),
        (format!("{PLB},rls=on,rotating_field=two_way"), ("=on", "=off"), "only a beacon with"),
        (format!("{PLB},rls=true,self_test=off"), ("=off", "=on"), "a self-test with"),
        (format!("{PLB},rotating_field=15,self_test=off"), ("=off", "=on"), "`cancellation`"),
        (format!("{PLB},rotating_field=3"), ("=3", "=5"), "spare"),
        (format!("{PLB},rotating_field=3"), ("=3", "=14"), "spare"),
        (format!("{elt_dt},rotating_field=1"), ("elt_dt", "plb"), "only an ELT(DT)"),
        (format!("{elt_dt},rotating_field=3"), ("=3", "=0"), "an ELT(DT) sends"),
        (format!("{elt_dt},rls=off"), ("=off", "=on"), "cannot have `rls: true`"),
        (format!("{PLB},operator=AFR,operator_serial=7"), ("=7", "=0"), "start at 1"),
        (format!("{t001},protocol=standard_operator,serial=7"), ("=7", "=0"), "start at 1"),
        (format!("{t001},protocol=elt_dt,serial=7"), ("=7", "=0"), "start at 1"),
        (format!("{t001},protocol=serial_user,beacon_type=elt_operator,serial=7"), ("=7", "=0"), "start at 1"),
    ];
    for (valid, (old, new), phrase) in cases {
        assert_eq!(build(&valid).unwrap().warnings, [""; 0], "{valid}");
        let invalid = valid.replace(old, new);
        let warnings = build(&invalid).unwrap().warnings;
        assert!(
            matches!(&warnings[..], [one] if one.contains(phrase)),
            "{invalid}: {warnings:?}"
        );
        assert_eq!(explained(&invalid).warnings, warnings, "{invalid}");
    }
}

#[test]
fn offsets_must_lead_to_the_position_from_a_point_of_the_grid() {
    // Each offset is -13', from 10°30' and 20°30'.
    let from = |latitude| {
        build(&format!(
            "standard=t001,self_test=true,protocol=standard_test,country=201,data=0x123,\
             homing_121_5=true,latitude={latitude},longitude=20 17,offsets=0x340D0"
        ))
    };
    let hex = from("10 17").unwrap().message.hex();
    assert_eq!(hex, "FFFED08C9E0001230A8297B52477340D0C74");
    assert_eq!(from("10 18").unwrap_err().key, "offsets");
}
