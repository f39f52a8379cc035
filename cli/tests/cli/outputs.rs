//! What becomes of files, links and pipes when a command succeeds, fails or loses its reader.

use crate::sandbox::{Outcome, Sandbox};

/// `frames.bin` holds no transfer frames, and `signal.bin` is their downlink.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("crc.yaml", "cores: {a: {type: crc}}");
    sandbox.write("layout.yaml", "{preset: tm, record_bytes: 22}");
    sandbox.write("frames.bin", [0xFF; 2200]);
    let script = "orbitgate run --engine golden -i frames.bin -o signal.bin
        head -c 200 /dev/zero | orbitgate run crc.yaml --engine golden --frame-bytes 20 -i - -o tm.bin";
    sandbox.shell(script).success();
    sandbox
}

#[test]
fn a_failed_run_leaves_the_old_files() {
    let sandbox = sandbox();
    let old = ["out", "out.marks.csv", "out.sigmf-data"];
    old.iter().for_each(|name| sandbox.write(name, "old"));
    sandbox.shell("ln -s /dev/full out.sigmf-meta").success();
    let before = sandbox.list(".");
    for (status, command) in [
        (1, "decode -i signal.bin -o out --write packets"),
        (1, "decode -i signal.bin -o new --write packets"),
        (1, "decode -i frames.bin -o out"),
        (2, "decode -i signal.bin -o out --json >/dev/full"),
        (2, "merge layout.yaml tm.bin -o out >/dev/full"),
        (2, "merge layout.yaml tm.bin -o out --marks /dev/full"),
        (2, "merge layout.yaml tm.bin -o /dev/full --marks out"),
        (2, "beacon burst --engine golden -o out"),
        (2, "ber --bits 1 --to 0 -o out >/dev/full"),
        (2, "schedule -o out >/dev/full"),
    ] {
        let outcome = sandbox.shell(&format!("orbitgate {command}"));
        outcome.fails(status, &[]);
        assert_eq!(old.map(|name| sandbox.read(name)), ["old"; 3], "{command}");
        assert_eq!(sandbox.list("."), before, "{command}");
    }
}

#[test]
fn links_permissions_and_fifos_are_kept() {
    let script = "send() { orbitgate run --engine golden -i frames.bin -o $1; }
        echo old >real; chmod 640 real; ln -s real link; send link
        cmp real signal.bin; stat -c %A link real
        mkfifo fifo; send fifo & cmp fifo signal.bin; wait $!; test -p fifo
        ln -s loop loop; send loop || echo $?
        chmod 440 real; send link || echo $?
        ln frames.bin twin; send twin || echo $?";
    let said = sandbox().shell(script).success();
    assert_eq!(said, "lrwxrwxrwx\n-rw-r-----\n2\n2\n2\n");
}

#[test]
fn every_name_for_standard_output_is_a_dash() {
    let sandbox = sandbox();
    for command in [
        "decode -i signal.bin --json -o",
        "merge layout.yaml tm.bin -o",
        "merge layout.yaml tm.bin -o out --marks",
        "schedule -o",
        "generate crc.yaml -o",
        "ber --bits 1 --to 0 -o",
        "beacon burst --engine golden -o",
    ] {
        let script = format!(
            "orbitgate {command} - >dash; ln -sf /dev/stdout link
            orbitgate {command} /dev/stdout | cmp - dash
            for name in /dev/fd/1 link; do orbitgate {command} $name >file; cmp file dash; done"
        );
        sandbox.shell(&script).success();
    }
    let both = sandbox.run(&["verify", "--json", "--junit", "/dev/stdout"]);
    both.fails(2, &["cannot share"]);
}

/// Nothing ever ends the input, so `timeout` gives status 124 to a command that waits for that.
fn cut_short(sandbox: &Sandbox, input: &str, command: &str) -> Outcome {
    sandbox.shell(&format!(
        "mkfifo in; exec 3<>in; rm in; cat {input} >&3
        timeout 60 orbitgate {command} <&3 | true"
    ))
}

#[test]
fn a_closed_pipe_ends_the_command() {
    let sandbox = sandbox();
    for command in [
        "decode -i - -o -",
        "run --engine golden -i - -o /dev/stdout --input-format binary",
        "merge layout.yaml - -o - --input-format binary",
        "schedule --seconds 10000000",
    ] {
        let outcome = cut_short(&sandbox, "frames.bin", command);
        assert_eq!(outcome.status, Some(0), "{command}: {}", outcome.stderr);
    }
}

#[test]
fn work_that_a_closed_pipe_leaves_undone_is_no_success() {
    let sandbox = sandbox();
    sandbox.write("out", "old");
    for (command, undone) in [
        ("merge layout.yaml - -o out --marks -", "out was written"),
        ("schedule --seconds 10000000 -o out", "out was written"),
        ("verify crc.yaml --cycles 1e15 --junit out", "every core"),
    ] {
        cut_short(&sandbox, "tm.bin", command).fails(2, &["the pipe was closed before", undone]);
        assert_eq!(sandbox.read("out"), "old");
    }
}
