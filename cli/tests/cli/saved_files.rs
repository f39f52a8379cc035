//! Every kind of file that people write, in the forms that their editors save.

use crate::sandbox::Sandbox;

/// A command that prints its result, a clean file for it, and the same written in other ways.
const KINDS: [(&str, &str, &str); 5] = [
    (
        "generate f.yaml -o -",
        "cores:\n  a:\n    type: downlink\n    frame_bytes: 16\n    randomiser: tm255\n    asm: '001E1000'\n",
        "CORES:\n  a:\n    <<: &x {Type: Downlink, Frame_Bytes: 0x10}\n    Randomizer: TM255\n    asm: 001E1000\n",
    ),
    (
        "merge f.yaml records.hex -o merged.bin",
        "record_bytes: 4\nsync:\n  offset: 0\n  value: '1E10'\ncounter: {offset: 2, bytes: 1}\ncheck: none\n",
        "Record_Bytes: 4\nSYNC: &s {offset: 0, value: 0x1E10}\ncounter: {<<: {bytes: 1}, Offset: 2}\ncheck: None\n",
    ),
    (
        "beacon encode f.yaml",
        "standard: t001\nprotocol: standard_aircraft_address\ncountry: 227\naircraft_address: '001E10'\n",
        "<<: {Standard: T001, COUNTRY: 227}\nprotocol: Standard_Aircraft_Address\naircraft_address: 001E10\n",
    ),
    (
        "schedule f.yaml",
        "seconds: 2\ngroups:\n  default:\n    packets: {a: 16}\nrate: high\n",
        "<<: {Seconds: 2, RATE: High}\ngroups: {Default: &d {Packets: {a: 0x10}}}\n",
    ),
    (
        "mission f.yaml --json",
        "seconds: 3\ncores:\n  memory: {type: mass_memory, pages: 4, page_bytes: 1024}\n  \
         tx: {type: downlink, frame_bytes: 128, fecf: true, randomiser: tm255}\n\
         schedule: {packet_bytes: 118, groups: {default: {packets: {a: 1}}}}\n\
         passes: []\nstations: {one: {eb_n0: 7}, two: {eb_n0: 7}}\n",
        "SECONDS: 3\ncores:\n  memory: {Type: Mass_Memory, pages: 4, page_bytes: 0x400}\n  \
         tx: {type: downlink, frame_bytes: 128, FECF: Yes, randomizer: TM255, asm: 0x1ACFFC1D}\n\
         schedule: {packet_bytes: 118, groups: {default: {packets: {a: 1}}}}\n\
         passes: []\nstations: {one: &s {Eb_N0: 7}, two: {<<: *s}}\n",
    ),
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}")
        .encode_utf16()
        .flat_map(unit)
        .collect()
}

#[test]
fn each_form_gives_the_clean_files_result_and_each_slip_its_line() {
    let sandbox = Sandbox::new();
    sandbox.write("records.hex", "1E10 00 AA\n1E10 01 BB\n");
    for (command, clean, other) in KINDS {
        let run = |bytes: &[u8]| {
            sandbox.write("f.yaml", bytes);
            sandbox.run(&Vec::from_iter(command.split(' ')))
        };
        let expected = run(clean.as_bytes()).success();
        let windows = other.replace('\n', "\r\n");
        for saved in [
            format!("\u{FEFF}{windows}").into(),
            utf16(&windows, u16::to_le_bytes),
            utf16(other, u16::to_be_bytes),
        ] {
            assert_eq!(run(&saved).success(), expected, "{command}");
        }

        let (first, rest) = clean.split_once('\n').unwrap();
        let key = first.split(':').next().unwrap();
        let last_line = format!("f.yaml:{}:", clean.lines().count() + 1);
        let bomb: String = (1..9)
            .map(|n| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9)))
            .collect();
        for (text, phrases) in [
            (
                format!("{first}\n\t{rest}"),
                ["f.yaml:2:", "indent with spaces"],
            ),
            (
                format!("{clean}{key}: 1"),
                [&last_line, "already on line 1"],
            ),
            (
                clean.replacen(key, &format!("{key}z"), 1),
                ["f.yaml:1:", "did you mean"],
            ),
            (
                format!("a: {}", "[".repeat(100)),
                ["f.yaml:1:", "limit of 32"],
            ),
            (
                format!("a0: &a0 x\n{bomb}"),
                ["f.yaml:7:", "aliases expanded"],
            ),
            ("#".repeat(1 << 21), ["f.yaml", "limit of 1 MiB"]),
        ] {
            run(text.as_bytes()).fails(2, &phrases);
        }
    }
}

#[test]
fn slips_that_could_be_misread_get_their_mend() {
    let sandbox = Sandbox::new();
    let (design, layout, beacon) = ("generate -", "merge - a -o b", "beacon encode -");
    for (command, text, mend) in [
        (
            design,
            "cores: {a: {type: lfsr, polynomial: x^23+x^18+1, seed: 0b101}}",
            "`0x5` if it is binary",
        ),
        (
            design,
            "cores: {a: {type: scrubbed_ram, words: 1,024}}",
            "without commas",
        ),
        (
            design,
            "{seconds: 1, passes: []}",
            "for `orbitgate mission`",
        ),
        (
            layout,
            "{record_bytes: 9, counter: {offset: 0, bytes: 1}, check: crc16}",
            "{type: crc16,",
        ),
        (
            beacon,
            "{standard: t001, protocol: serial_usr}",
            "did you mean `serial_user`?",
        ),
    ] {
        (sandbox.shell(&format!("orbitgate {command} <<< '{text}'"))).fails(2, &[mend]);
    }
}

#[test]
fn frames_may_be_hex_text() {
    let sandbox = Sandbox::new();
    let frames = Vec::from_iter((0..660).map(|index: u32| (index * 7) as u8));
    let line = |bytes: &[u8]| String::from_iter(bytes.iter().map(|x| format!("{x:02X} "))) + "\r\n";
    let hex = String::from_iter(frames.chunks(16).map(line));
    sandbox.write("frames", &frames);
    sandbox.write("frames.hex", &hex);
    sandbox.write("frames.txt", utf16(&hex, u16::to_le_bytes));
    let script = "run() { orbitgate run --engine golden -o - \"$@\"; }
        run -i frames > symbols
        for input in frames.hex frames.txt -; do run -i $input < frames.hex | cmp - symbols; done
        od -An -v -tx1 symbols | orbitgate decode -i - -o back; cmp back frames";
    sandbox.shell(script).success();

    let run = |more: &[&str]| {
        sandbox.run(&[&["run", "--engine=golden", "-i", "slip", "-o", "out"], more].concat())
    };
    sandbox.write("slip", hex.replacen("77", "7O", 1));
    run(&[]).fails(2, &["slip: line 2, column 5: `O` is not a hex digit"]);
    assert!(!sandbox.path("out").exists());
    sandbox.write("slip", &hex[..220]);
    run(&["--input-format", "binary"]).success();
}
