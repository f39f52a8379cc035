//! A release's commands, run on its files.
//!
//! Each line of `runs/TOPIC.sh` runs by itself, in order, in a folder with those files. Its exit
//! status is a fact, and so is each line that it prints. If it prints JSON, the facts are the type of
//! every field, and the values of the fields named after ` # `.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::Release;
use super::facts::{Facts, assert_edits};
use crate::sandbox::Sandbox;

/// Objects whose keys are findings, such as the names of corner cases or of Yosys's cells.
const TALLIES: [&str; 3] = ["corners", "cells", "caught_by"];

pub fn play(release: &Release, topic: &str) -> Facts {
    let sandbox = Sandbox::new();
    let folder = shlex::try_quote(release.0.to_str().unwrap()).unwrap();
    let copy = format!("cp -r {folder}/inputs/* {folder}/written/* .");
    sandbox.shell(&copy).success();
    play_in(&sandbox, &release.text(&format!("runs/{topic}.sh")))
}

fn play_in(sandbox: &Sandbox, script: &str) -> Facts {
    let mut facts = Facts::default();
    let mut types = BTreeMap::<_, BTreeSet<_>>::new();
    let lines = script.lines().zip(1..);
    for (line, number) in lines.filter(|(line, _)| !line.starts_with('#')) {
        let (command, pinned) = line.split_once(" # ").unwrap_or((line, ""));
        let outcome = sandbox.shell(command);
        // Shown only if the test fails.
        eprint!("$ {command}\n{}", outcome.stderr);
        let subject = format!("line {number:2}: {command}");
        facts.add(&subject, format!("status {}", outcome.status.unwrap_or(-1)));
        if !outcome.stdout.starts_with('{') {
            outcome.stdout.lines().for_each(|x| facts.add(&subject, x));
            continue;
        }

        let mut values = BTreeMap::<_, Vec<_>>::new();
        for document in serde_json::Deserializer::from_str(&outcome.stdout).into_iter() {
            let document: Value = document.unwrap_or_else(|error| panic!("{command}: {error}"));
            walk("", &document, &mut |path, value| {
                let key = (source(command), general(path));
                types.entry(key).or_default().insert(type_name(value));
                let is_pinned = |name: &str| {
                    let rest = path.strip_prefix(name);
                    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
                };
                let is_leaf = !value.is_object() && !value.is_array();
                if is_leaf && pinned.split_whitespace().any(is_pinned) {
                    let seen = values.entry(path.to_owned()).or_default();
                    seen.push(value.to_string());
                }
            });
        }
        for (path, seen) in values {
            facts.add(&subject, format!("{path} = {}", seen.join(" ")));
        }
    }
    // Over all runs, so that a field that may be null has both its types.
    for ((source, path), names) in types {
        let names = Vec::from_iter(names).join(" or ");
        facts.add(format!("JSON of {source}"), format!("{path}: {names}"));
    }
    facts
}

/// The last command or JSON file in a line, without its arguments.
fn source(line: &str) -> String {
    let Some((_, arguments)) = line.rsplit_once("orbitgate ") else {
        return line.rsplit([' ', '/']).next().unwrap().to_owned();
    };
    let is_name = |word: &&str| word.chars().all(|x| x.is_ascii_lowercase());
    Vec::from_iter(arguments.split(' ').take_while(is_name).take(2)).join(" ")
}

fn walk(path: &str, value: &Value, visit: &mut impl FnMut(&str, &Value)) {
    if !path.is_empty() {
        visit(path, value);
    }
    for item in value.as_array().into_iter().flatten() {
        walk(&format!("{path}[]"), item, visit);
    }
    let dot = if path.is_empty() { "" } else { "." };
    for (key, field) in value.as_object().into_iter().flatten() {
        walk(&format!("{path}{dot}{key}"), field, visit);
    }
}

/// The path with `*` for a key of a tally, and for the key above the parts of a beacon's field.
fn general(path: &str) -> String {
    let mut keys = Vec::from_iter(path.split('.'));
    if let Some(place) = keys.iter().position(|key| TALLIES.contains(key))
        && keys.len() > place + 1
    {
        keys.splice(place + 1.., ["*"]);
    } else if let ["fields", key, _, ..] = &mut keys[..] {
        *key = "*";
    }
    keys.join(".")
}

fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "number",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

#[test]
fn a_changed_status_result_or_json_field_is_a_break_and_a_new_one_is_not() {
    let program = r#"case $1 in
        json) echo '{"good": 3, "rate": 0.5, "note": null, "cores": [{"name": "a", "cells": {"LUT": 1}}]}' ;;
        text) echo one; exit 1 ;;
        esac"#;
    let observe = |program: &str| {
        let sandbox = Sandbox::new();
        sandbox.write("orbitgate", program);
        play_in(&sandbox, "sh orbitgate json # good\nsh orbitgate text")
    };
    let edits = [
        ("exit 1", "exit 2", "lost:   status 1"),
        ("echo one", "echo two", "lost:   one"),
        (": 3", ": 4", "lost:   good = 3"),
        (
            "name",
            "id",
            "JSON of json\n    lost:   cores[].name: string",
        ),
        ("0.5", r#""0.5""#, "gained: rate: string"),
        (": 1}", ": 1.5}", "lost:   cores[].cells.*: integer"),
        (r#""note": null,"#, "", "lost:   note: null"),
        ("0.5", r#"0.7, "good_too": true"#, ""),
        ("LUT", "LUT4", ""),
        ("echo one", "echo one; echo two", ""),
    ];
    assert_edits(observe, program, &edits);
}
