use std::io::{self, Read};

use crate::input::hex;

/// The bytes, and whether anything was a guess.
fn read(text: &str) -> Result<(Vec<u8>, bool), String> {
    let read = || {
        let (mut reading, mut bytes) = (hex::open(text.as_bytes(), io::empty(), true)?, vec![]);
        reading.bytes.read_to_end(&mut bytes)?;
        Ok((bytes, !reading.guesses.is_empty()))
    };
    read().map_err(|error: io::Error| error.to_string())
}

#[test]
fn offsets_and_text_are_not_data() {
    for text in [
        "0000   61 62 31 32",
        "0000  61 62 31 32     ab12\n",
        "0000  61 62     ab\n\n0000  31 32     12\n",
        "# a capture\r\n0100 61 62\r\n0102 31 32\r\n",
        "0000\u{A0}\u{A0} 61 62\u{A0}31 32\n",
        "0000;61;62\n0002;31;32\n",
        "0000\t61 62 31 32\n",
        "\t0x0000:  6162 3132\n",
        "00000000: 6162 3132  edit\n",
        "00000000  61 62 31 32  |edited| # by hand\n00000004\n",
    ] {
        assert_eq!(read(text), Ok((b"ab12".into(), false)), "{text}");
    }
    let after_a_licence = "# a licence\n".repeat(200) + "0000   61\n";
    assert_eq!(read(&after_a_licence), Ok((b"a".into(), false)));
}

#[test]
fn data_are_not_offsets() {
    for (text, bytes, is_guess) in [
        ("0000 0001 0002\n0003 0004 0005\n", 12, false),
        ("0000  0001  0002\n", 6, false),
        ("1ACFFC1D 01 02\n1ACFFC1D 03 04\n", 12, false),
        ("0000  0A 0B\n0001  0C 0D\n", 8, true),
        ("0000 01 02\n", 4, true),
        (" 6548 6c6c\n", 4, true),
    ] {
        let outcome = read(text).map(|(bytes, is_guess)| (bytes.len(), is_guess));
        assert_eq!(outcome, Ok((bytes, is_guess)), "{text}");
    }
}

#[test]
fn a_damaged_or_unclear_dump_is_refused() {
    let zeros = format!("0000000{}\n*\n", " 0000".repeat(8));
    for (text, message) in [
        (
            "#\n0000   01 02\n0004   05 06\n",
            "line 3 of the dump: its offset",
        ),
        ("0000 01 02\n0004 05 06\n0006 07 08\n0008 09\n", "line 2 of"),
        ("0000: 01 0G\n", "`0G` is not"),
        ("0000: 01 02 03 04  0G\n", "`0G` is not"),
        ("0000000 01 02\n0000001\n", "does not follow"),
        ("0000000  72  44\n0000002\n", "`72` is not"),
        ("0000000   a   b\n0000002\n", "`a` is not"),
        ("$ xxd a\n00000000: 6162  ab\n", "put `#` before it"),
        (&zeros, "how long the `*`"),
        (&(zeros.clone() + "0000100\n"), "again with `-v`"),
        (" 00 00\n*\n 01\n", "`od -v`"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(message), "{text}: {error}");
    }
}
