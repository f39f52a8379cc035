use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};
use std::process::{Command, Stdio};

use crate::sandbox::{Outcome, Sandbox};

const DESIGN: &str = "cores: {one: {type: crc}, two: {type: randomiser, sequence: tm255}}";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("d.yaml", DESIGN);
    sandbox
}

/// The text of each file in the packages under `output`.
fn snapshot(sandbox: &Sandbox, output: &str) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for core in sandbox.list(output).iter().filter(|x| !x.starts_with('.')) {
        for file in sandbox.list(&format!("{output}/{core}")) {
            let path = format!("{output}/{core}/{file}");
            files.insert(path.clone(), sandbox.read(&path));
        }
    }
    files
}

#[test]
fn writes_each_core_in_its_folder_without_any_tool() {
    let sandbox = sandbox();
    let mut command = sandbox.command(&["generate", "d.yaml", "-o", "a/b"]);
    let listing = Outcome::of(command.env("PATH", "")).success();
    let mut printed = Vec::from_iter(listing.lines());
    printed.sort_unstable();
    assert_eq!(printed, Vec::from_iter(snapshot(&sandbox, "a/b").keys()));
    assert!(sandbox.read("a/b/two/two.v").contains("\nmodule two"));
    let printed = sandbox
        .run(&["generate", "d.yaml", "--core", "one", "-o", "-"])
        .success();
    assert_eq!(printed, sandbox.read("a/b/one/one.v"));
}

#[test]
fn the_built_in_design_goes_to_build() {
    let listing = Sandbox::new().run(&["generate"]).success();
    assert!(listing.starts_with("build/leo_tx/leo_tx.v\n"), "{listing}");
}

#[test]
fn a_second_run_changes_only_what_differs() {
    let sandbox = sandbox();
    sandbox.run(&["generate", "d.yaml"]).success();
    let modified = || {
        fs::metadata(sandbox.path("build/one/one.v"))
            .unwrap()
            .modified()
            .unwrap()
    };
    let first = modified();
    sandbox.write("build/two/notes.txt", "mine");
    sandbox.write("d.yaml", DESIGN.replace("tm255", "tc255"));
    sandbox.run(&["generate", "d.yaml"]).success();
    assert_eq!(modified(), first);
    assert!(sandbox.read("build/two/two.v").contains("sequence: tc255"));
    assert_eq!(sandbox.read("build/two/notes.txt"), "mine");
    assert_eq!(sandbox.list("build"), ["one", "two"]);
}

#[test]
fn a_users_own_verilog_is_replaced_only_by_force() {
    let sandbox = sandbox();
    fs::create_dir_all(sandbox.path("build/two")).unwrap();
    sandbox.write("build/two/two.v", "module two; endmodule");
    sandbox
        .run(&["generate", "d.yaml"])
        .fails(2, &["build/two/two.v is in the way", "--force"]);
    assert_eq!(sandbox.read("build/two/two.v"), "module two; endmodule");
    assert_eq!(sandbox.list("build"), ["two"]);
    sandbox.run(&["generate", "d.yaml", "--force"]).success();
    assert!(sandbox.read("build/two/two.v").contains("sequence: tm255"));
}

#[test]
fn mistakes_write_nothing() {
    let sandbox = sandbox();
    sandbox.write("key.yaml", "cores: {one: {type: crc, widht: 8}}");
    sandbox.write(
        "length.yaml",
        "cores: {one: {type: downlink, frame_bytes: 1113, rs: {interleave: 5}, randomiser: none}}",
    );
    sandbox
        .run(&["generate", "key.yaml"])
        .fails(2, &["key.yaml:1:26", "`width`"]);
    sandbox
        .run(&["generate", "length.yaml"])
        .fails(2, &["1110 and 1115"]);
    sandbox
        .run(&["generate", "d.yaml", "--core", "twoo"])
        .fails(2, &["`two`"]);
    sandbox
        .run(&["generate", "d.yaml", "-o", "d.yaml"])
        .fails(2, &["cannot create the folder d.yaml"]);
    assert_eq!(sandbox.list("."), ["d.yaml", "key.yaml", "length.yaml"]);
}

#[test]
fn check_names_each_stale_file_and_writes_nothing() {
    let sandbox = sandbox();
    let check = |more: &[&str]| sandbox.run(&[&["generate", "d.yaml", "--check"], more].concat());
    let stale = |more: &[&str], line: &str| {
        let outcome = check(more);
        outcome.fails(1, &["stale file"]);
        assert!(outcome.stdout.contains(line), "{}", outcome.stdout);
    };
    stale(&[], "build/one/one.v is missing");
    assert_eq!(sandbox.list("."), ["d.yaml"]);
    sandbox.run(&["generate", "d.yaml"]).success();
    assert_eq!(check(&[]).success(), "");
    stale(&["--clock", "48"], "build/two/two.sdc is out of date");

    // As Git on Windows checks them out.
    for (path, text) in snapshot(&sandbox, "build") {
        sandbox.write(&path, text.replace('\n', "\r\n"));
    }
    check(&[]).success();
    let before = snapshot(&sandbox, "build");
    sandbox.write("d.yaml", DESIGN.replace("tm255", "tc255"));
    stale(&[], "build/two/two_expected.hex is out of date");
    check(&["--core", "one"]).success();
    assert_eq!(snapshot(&sandbox, "build"), before);
    sandbox.run(&["generate", "d.yaml"]).success();
    sandbox.write("build/one/one.core", "mine");
    stale(&[], "build/one/one.core has been edited");
}

#[test]
fn an_edit_to_any_file_stops_every_core_until_it_is_forced() {
    let sandbox = sandbox();
    sandbox.run(&["generate", "d.yaml"]).success();
    sandbox.write(
        "d.yaml",
        DESIGN.replace("type: crc", "type: crc, width: 16"),
    );
    let generated = snapshot(&sandbox, "build");
    for (path, text) in generated.iter().filter(|(path, _)| path.contains("/two/")) {
        sandbox.write(path, text.replacen('\n', " \n", 1));
        let edited = snapshot(&sandbox, "build");
        let message = format!("{path} has been edited");
        (sandbox.run(&["generate", "d.yaml"])).fails(2, &[&message, "--force"]);
        assert_eq!(snapshot(&sandbox, "build"), edited);
        sandbox.write(path, text);
    }
    sandbox.write("build/two/two.v", "");
    sandbox.run(&["generate", "d.yaml", "--force"]).success();
    sandbox.run(&["generate", "d.yaml", "--check"]).success();
}

#[test]
fn a_file_that_leaves_the_package_is_removed_unless_it_was_edited() {
    let sandbox = Sandbox::new();
    let generate = |kind: &str| {
        sandbox.write("d.yaml", format!("cores: {{m: {{type: {kind}}}}}"));
        sandbox.run(&["generate", "d.yaml"]).success();
    };
    generate("mass_memory");
    generate("edac");
    assert!(!sandbox.path("build/m/m_registers.h").exists());
    generate("mass_memory");
    sandbox.write("build/m/m_registers.h", "mine");
    generate("edac");
    assert_eq!(sandbox.read("build/m/m_registers.h"), "mine");
}

#[test]
fn the_folder_itself_stays_with_its_links_and_subfolders() {
    let sandbox = sandbox();
    fs::create_dir_all(sandbox.path("elsewhere/runs")).unwrap();
    fs::create_dir(sandbox.path("build")).unwrap();
    symlink("../elsewhere", sandbox.path("build/two")).unwrap();
    sandbox.write("elsewhere/runs/log", "mine");
    let inode = || fs::metadata(sandbox.path("elsewhere")).unwrap().ino();
    let before = inode();
    sandbox.run(&["generate", "d.yaml"]).success();
    assert!(sandbox.read("elsewhere/two.v").contains("tm255"));
    assert_eq!(sandbox.read("build/two/runs/log"), "mine");
    assert_eq!(inode(), before);
    assert_eq!(sandbox.list("."), ["build", "d.yaml", "elsewhere"]);
}

#[test]
fn a_full_disk_leaves_the_old_output() {
    let sandbox = sandbox();
    sandbox.run(&["generate", "d.yaml"]).success();
    let before = snapshot(&sandbox, "build");
    sandbox.write(
        "d.yaml",
        "cores: {one: {type: lfsr, preset: t018_normal_i}, two: {type: beacon_t018}}",
    );
    let mut limited = Command::new("sh");
    limited.current_dir(sandbox.path(".")).args([
        "-c",
        r#"trap '' XFSZ; ulimit -f 100; exec "$0" generate d.yaml"#,
        env!("CARGO_BIN_EXE_orbitgate"),
    ]);
    Outcome::of(&mut limited).fails(2, &["cannot write build/two/two_expected.hex"]);
    assert_eq!(snapshot(&sandbox, "build"), before);
    assert_eq!(sandbox.list("build"), ["one", "two"]);
}

#[test]
fn a_kill_at_any_moment_leaves_a_whole_package() {
    let sandbox = Sandbox::new();
    let design = |sequence| format!("cores: {{r: {{type: randomiser, sequence: {sequence}}}}}");
    let generate = |sequence| {
        sandbox.write("d.yaml", design(sequence));
        sandbox.run(&["generate", "d.yaml"]).success();
        sandbox.write("build/r/notes.txt", "mine");
        assert_eq!(sandbox.list("build"), ["r"]);
        snapshot(&sandbox, "build")
    };
    let whole = [generate("tc255"), generate("tm255")];
    let (hidden, mut interrupted) = (sandbox.path("build/.r.orbitgate"), 0);
    // Each of these paths appears or goes at another stage of the work.
    let signs = [
        "new",
        "new/r.v",
        "new/manifest.json",
        "other",
        "other/manifest.json",
    ];
    for (round, sign) in signs.iter().cycle().take(20).enumerate() {
        sandbox.write("d.yaml", design("tc255"));
        let mut command = sandbox.command(&["generate", "d.yaml"]);
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        while !hidden.join(sign).exists() && child.try_wait().unwrap().is_none() {}
        std::thread::sleep(std::time::Duration::from_micros(60) * (round as u32 / 5));
        child.kill().unwrap();
        child.wait().unwrap();
        interrupted += usize::from(hidden.exists());
        assert!(whole.contains(&snapshot(&sandbox, "build")), "{sign}");
        assert_eq!(generate("tm255"), whole[1]);
    }
    assert!(interrupted > 0);
}

#[test]
fn a_transmitter_whose_frames_have_no_check_is_warned_of() {
    let sandbox = Sandbox::new();
    for (coding, warns) in [
        ("convolutional: {}", true),
        ("turbo: {rate: 1/2}", true),
        ("fecf: true", false),
        ("rs: {}", false),
    ] {
        let design = format!(
            "cores: {{link: {{type: transmitter, framer: {{format: tm}}, serialiser: {{bits: 1}}, \
             downlink: {{frame_bytes: 223, randomiser: tm255, {coding}}}}}}}"
        );
        sandbox.write("d.yaml", design);
        let outcome = sandbox.run(&["generate", "d.yaml", "-o", "-"]);
        let warning = "warning: d.yaml: `link`: its frames have neither Reed-Solomon nor an FECF";
        assert_eq!(outcome.stderr.contains(warning), warns, "{coding}");
        assert!(outcome.success().contains("module link"));
    }
}
