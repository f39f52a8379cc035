//! What the real tools print goes in as the bytes that they were given.

use crate::sandbox::{Outcome, Sandbox};

/// Text that looks like hex or a comment, runs that fold to `*`, and a last word that is not whole.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let (text, all) = (
        b"ab cd 12 #|>*; //dead beef 0000: ",
        Vec::from_iter(0..=255),
    );
    let data = [&text[..], &[0; 100], &all, &[b'A'; 75], b"12 ab"].concat();
    sandbox.write("data", data);
    sandbox.write("crc.yaml", "cores: {a: {type: crc}}");
    let script = "orbitgate run crc.yaml --engine golden -i data -o right --input-format binary";
    sandbox.shell(script).success();
    sandbox
}

fn send(sandbox: &Sandbox, dump: &str) -> Outcome {
    sandbox.shell(&format!(
        "({dump}) <data >dump; orbitgate run crc.yaml --engine golden -i dump -o out; cmp out right"
    ))
}

#[test]
fn a_dump_gives_its_bytes_and_says_what_is_a_guess() {
    let sandbox = sandbox();
    let certain = [
        "od -tx1",
        "od -Ax -tx1z",
        "od -Ad -tx1 -w8",
        "od -Ax -tx1 -w400",
        "od -tx2z",
        // The zeros that fill its last word show the order.
        "od -tx4",
        "od -An -v -tx1 | tr ' ' ';'",
        "hexdump -C",
        "hexdump -C | sed 's/$/\\r/' | iconv -t utf-16",
        "xxd",
        "xxd -a -u -g1 -c8",
        "xxd -o 4096 -g4",
        "xxd -e",
        "xxd -b",
    ];
    let guessed = ["od", "od -x", "od -b", "hexdump", "hexdump -x"];
    for dump in certain.iter().chain(&guessed) {
        let outcome = send(&sandbox, dump);
        let found = (outcome.status, outcome.stderr.contains("it is a guess"));
        let right = (Some(0), guessed.contains(dump));
        assert_eq!(found, right, "{dump}: {outcome:?}");
    }
}

#[test]
fn what_is_not_a_whole_dump_of_bytes_is_refused() {
    let sandbox = sandbox();
    for dump in ["od -c", "od -d", "od -tu1", "od -An -tx1", "xxd | sed 20d"] {
        send(&sandbox, dump).fails(2, &["cannot read dump: line"]);
    }
}

#[test]
fn plain_hex_keeps_what_looks_like_offsets() {
    let script = "printf '0000 61 62\\n0002 63 64\\n' >in.hex
        for form in hex plain-hex; do
            orbitgate run crc.yaml --engine golden -i in.hex -o - --input-format $form | head -c -2
        done";
    assert_eq!(sandbox().shell(script).success(), "abcd\0\0ab\0\x02cd");
}
