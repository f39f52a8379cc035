//! The files that are made from what each type of core declares. `ci/regenerate` rewrites them.

use std::fs;
use std::path::{Path, PathBuf};

use orbitgate_hdl::{CoreType, Design};

const START: &str = "<!-- ci/regenerate writes from here -->\n";
const END: &str = "<!-- to here -->\n";

fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// A page of the manual, with `table` between its markers.
fn page(path: &str, table: &str) -> (String, String) {
    let text = fs::read_to_string(checkout(path)).unwrap_or_default();
    let parts = text.split_once(START);
    let parts = parts.and_then(|(before, rest)| Some((before, rest.split_once(END)?.1)));
    let Some((before, after)) = parts else {
        panic!("write the page {path}, with these lines where its table goes:\n{START}{END}");
    };
    (
        path.into(),
        format!("{before}{START}\n{table}\n{END}{after}"),
    )
}

/// Each file, and what it should hold.
fn files() -> Vec<(String, String)> {
    let mut index = String::from("| `type` | What it does |\n|---|---|\n");
    let mut files = Vec::new();
    for core_type in CoreType::all() {
        let (name, keys) = (core_type.name(), core_type.keys().unwrap());
        index += &format!("| [`{name}`]({name}.md) | {} |\n", core_type.summary());
        files.push(page(&format!("docs/cores/{name}.md"), &keys.markdown()));
    }
    let every_type = format!(
        "# One core of each type\n#\n\
         # These are the cores of docs/evidence.md. ci/regenerate writes this file.\n{}",
        Design::every_type_text()
    );
    files.extend([
        page("docs/cores/README.md", &index),
        ("cli/tests/every_type.yaml".into(), every_type),
        (
            "hdl/src/design/schema.json".into(),
            Design::generate_schema(),
        ),
    ]);
    files
}

#[test]
fn the_generated_files_are_current() {
    let mut stale = files();
    stale.retain(|(path, text)| fs::read_to_string(checkout(path)).ok().as_ref() != Some(text));
    if std::env::var_os("ORBITGATE_TEST_REGENERATE").is_some() {
        for (path, text) in stale.drain(..) {
            fs::write(checkout(&path), text).unwrap();
            println!("wrote {path}");
        }
    }
    let paths = Vec::from_iter(stale.iter().map(|(path, _)| path));
    assert!(paths.is_empty(), "run `ci/regenerate` to rewrite {paths:?}");
}
