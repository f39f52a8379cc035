//! The manual's tutorial shows exactly this crate, and what it prints.

use std::fs;
use std::path::Path;
use std::process::Command;

const PAGE: &str = include_str!("../../../docs/own-block.md");

fn blocks(language: &str) -> Vec<&str> {
    let fenced = PAGE.split("```").skip(1).step_by(2);
    let text = |block: &'static str| block.strip_prefix(language)?.strip_prefix('\n');
    fenced.filter_map(text).collect()
}

#[test]
fn its_code_is_that_of_the_example() {
    let files = [
        include_str!("../src/g3ruh.rs"),
        include_str!("../src/homing.rs"),
        include_str!("../src/main.rs"),
    ];
    assert_eq!(blocks("rust"), files);
}

#[test]
fn it_prints_what_the_page_shows_and_its_packages_pass() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tutorial");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let run = |command: &mut Command| {
        let output = command.current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    // The figures after the device's name depend on the releases of Yosys and nextpnr.
    let without_figures = |text: &str| {
        let lines = text.lines().filter_map(|line| line.split(": LUTs").next());
        Vec::from_iter(lines.map(String::from))
    };
    let printed = run(&mut Command::new(env!("CARGO_BIN_EXE_own-block")));
    let shown = blocks("text")
        .into_iter()
        .find(|x| x.starts_with("$ cargo run\n"));
    assert_eq!(
        without_figures(&printed),
        without_figures(shown.unwrap())[1..]
    );

    for core in ["modem", "homing"] {
        let script = format!("cd build/{core} && iverilog {core}_tb.v {core}.v && vvp a.out");
        let printed = run(Command::new("sh").args(["-c", &script]));
        assert!(printed.contains(&format!("PASS {core}")), "{printed}");
    }
}
