//! The README and the manual: their commands run, their options exist and their links lead somewhere.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use orbitgate_hdl::Design;

use crate::sandbox::{Sandbox, checkout};

/// Their commands place cores, plant faults or build many models.
const SLOW_PAGES: [&str; 7] = [
    "README.md",
    "docs/beacon.md",
    "docs/evidence.md",
    "docs/examples.md",
    "docs/mission.md",
    "docs/regression.md",
    "docs/synthesis.md",
];
/// These build the project itself, and `ci/nightly` runs them.
const BUILDS: [&str; 2] = ["ci/", "cargo "];

fn pages() -> Vec<(PathBuf, String)> {
    let folders = ["docs", "docs/cores"].map(|folder| fs::read_dir(checkout(folder)).unwrap());
    let paths = folders
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path());
    let paths = paths
        .filter(|path| path.is_file())
        .chain([checkout("README.md")]);
    paths
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Each page's commands, in order, in a folder that holds only the examples.
fn run_commands(slow: bool) {
    let is_slow = |path: &Path| SLOW_PAGES.iter().any(|page| checkout(page) == path);
    let mut commands = 0;
    for (path, page) in pages()
        .into_iter()
        .filter(|(path, _)| is_slow(path) == slow)
    {
        let lines = blocks(&page, "sh").flat_map(str::lines);
        let lines =
            Vec::from_iter(lines.filter(|x| !BUILDS.iter().any(|build| x.starts_with(build))));
        commands += lines.len();
        // Verilator's makefiles cannot work in a sandbox, whose name has a space.
        let folder = tempfile::tempdir().unwrap();
        let script = format!(
            "cd {}; export HOME=$PWD; cp -r \"$CHECKOUT/examples\" .; set -x\n{}",
            folder.path().display(),
            // A failure before `&&` would not stop the script.
            lines.join("\n").replace(" && ", "; ")
        );
        let outcome = Sandbox::new().shell(&script);
        assert_eq!(outcome.status, Some(0), "{path:?}:\n{}", outcome.stderr);
    }
    assert!(commands > 10);
}

#[test]
fn the_quick_commands_run() {
    run_commands(false);
}

#[test]
#[ignore = "long"]
fn the_slow_commands_run() {
    run_commands(true);
}

fn options(text: &str) -> BTreeSet<&str> {
    let words = text.split(|x: char| !x.is_ascii_alphanumeric() && x != '-');
    words
        .filter(|word| word.starts_with("--") && !word.ends_with('-'))
        .collect()
}

#[test]
fn each_synopsis_has_only_real_options_and_each_option_is_in_the_manual() {
    let (sandbox, pages) = (Sandbox::new(), pages());
    let manual = String::from_iter(pages.iter().map(|(_, page)| &**page));
    let mut commands = vec![String::new()];
    while let Some(command) = commands.pop() {
        let words = command.split_whitespace().chain(["--help"]);
        let help = sandbox.run(&Vec::from_iter(words)).success();
        let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
        let names = listed.map_while(|line| line.split_whitespace().next());
        commands.extend(
            names
                .filter(|name| *name != "help")
                .map(|name| format!("{command}{name} ")),
        );

        let real = options(&help);
        let missing = &real - &options(&manual);
        assert!(missing.is_empty(), "{command}: {missing:?}");
        let start = format!("orbitgate {command}");
        for synopsis in blocks(&manual, "text").filter(|block| block.starts_with(&start)) {
            let invented = &options(synopsis) - &real;
            assert!(
                help.contains("Commands:") || invented.is_empty(),
                "{command}: {invented:?}"
            );
        }
    }
}

#[test]
fn each_design_is_legal_and_each_link_has_its_target() {
    let anchor = |heading: &str| {
        let text = heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-");
        text.replace(|x: char| !x.is_alphanumeric() && !"-_".contains(x), "")
    };
    for (path, page) in pages() {
        let is_design = |block: &&str| block.contains("cores:") && !block.contains("passes:");
        for design in blocks(&page, "yaml").filter(is_design) {
            Design::parse(path.to_str().unwrap(), design.as_bytes()).unwrap();
        }
        let links = page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            assert!(target.exists(), "{path:?}: {link}");
            if !wanted.is_empty() {
                let text = fs::read_to_string(target).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                assert!(headings.any(|x| anchor(x) == wanted), "{path:?}: {link}");
            }
        }
    }
}
