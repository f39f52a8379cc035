//! Commands and options, from the help, and the keys of each kind of file, from its schema.

use serde_json::Value;

use super::Release;
use super::facts::{Facts, assert_edits};
use crate::sandbox::Sandbox;

pub fn options(_: &Release, _: &str) -> Facts {
    let (sandbox, mut facts) = (Sandbox::new(), Facts::default());
    let mut commands = vec!["orbitgate".to_owned()];
    while let Some(command) = commands.pop() {
        let arguments = Vec::from_iter(command.split(' ').skip(1).chain(["-h"]));
        let help = sandbox.run(&arguments).success();
        commands.extend(read_help(&mut facts, &command, &help));
    }
    facts
}

/// Returns the subcommands.
fn read_help(facts: &mut Facts, command: &str, help: &str) -> Vec<String> {
    let usage = help.lines().find(|x| x.starts_with("Usage: ")).unwrap();
    let required = Vec::from_iter(usage.split(' '));
    // A long option has its description on the next line.
    let help = help.replace("\n          ", "  ");
    let (mut subcommands, mut place) = (Vec::new(), 0);
    for section in help.split("\n\n") {
        let heading = section.lines().next().unwrap_or_default();
        for line in section.lines().skip(1).map(str::trim) {
            let (syntax, text) = line.split_once("  ").unwrap_or((line, ""));
            let words = Vec::from_iter(syntax.split([' ', ',']));
            let (name, is_optional) = if heading == "Commands:" {
                subcommands.extend((syntax != "help").then(|| format!("{command} {syntax}")));
                continue;
            } else if heading == "Arguments:" {
                place += 1;
                (format!("argument {place}"), syntax.starts_with('['))
            } else if let Some(long) = words.iter().find(|x| x.starts_with("--"))
                && syntax.starts_with('-')
            {
                (long.to_string(), !required.contains(long))
            } else {
                continue;
            };
            let mut add = |item: &str| facts.add(command, format!("{name}: {item}"));
            let takes_value = syntax.contains(['<', '[']);
            add(if takes_value { "a value" } else { "a flag" });
            if takes_value && is_optional {
                add("optional");
            }
            if syntax.ends_with("...") {
                add("repeats");
            }
            if syntax.contains(", --") {
                add(words[0]);
            }
            let note = |label| Some(text.split_once(label)?.1.split_once(']')?.0);
            // A default of several words is prose, which may be reworded.
            if let Some(default) = note("[default: ").filter(|x| !x.contains(' ')) {
                add(&format!("default {default}"));
            }
            for value in note("[possible values: ")
                .iter()
                .flat_map(|x| x.split(", "))
            {
                add(&format!("may be {value}"));
            }
        }
    }
    for subcommand in &subcommands {
        facts.add(command, subcommand);
    }
    subcommands
}

pub fn keys(_: &Release, _: &str) -> Facts {
    let (sandbox, mut facts) = (Sandbox::new(), Facts::default());
    for kind in ["design", "layout", "scenario", "beacon", "schedule"] {
        let mut schema: Value =
            serde_json::from_str(&sandbox.run(&["schema", kind]).success()).unwrap();
        if kind == "scenario" {
            // These have their own schemas.
            schema["properties"]["cores"] = true.into();
            schema["properties"]["schedule"] = true.into();
        }
        read_schema(&mut facts, &schema, &schema, kind);
    }
    facts
}

/// Goes by the path of each key, so that the schema itself may be rearranged.
fn read_schema(facts: &mut Facts, root: &Value, schema: &Value, path: &str) {
    let list = |keyword: &str| schema[keyword].as_array().into_iter().flatten();
    if let Some((parent, key)) = path.rsplit_once('.') {
        for value in list("enum").chain(schema.get("const")) {
            facts.add(parent, format!("{key}: may be {value}"));
        }
        if let Some(default) = schema.get("default") {
            facts.add(parent, format!("{key}: default {default}"));
        }
    }
    let mut parts = Vec::new();
    for (key, part) in schema["properties"].as_object().into_iter().flatten() {
        if part != false {
            facts.add(path, key);
            parts.push((part, format!("{path}.{key}")));
        }
    }
    // Each type of core and each standard has keys of its own.
    let condition = &schema["if"]["properties"];
    let choice = condition.get("type").or(condition.get("standard"));
    let choice = choice.and_then(|x| x["const"].as_str().or(x["enum"][0].as_str()));
    let chosen = choice.map_or(path.to_owned(), |name| format!("{path}({name})"));
    parts.extend(schema.get("then").map(|part| (part, chosen)));

    let target = (schema["$ref"].as_str()).map(|x| root.pointer(&x[1..]).unwrap());
    let same = ["allOf", "anyOf", "oneOf"].into_iter().flat_map(list);
    let same = same.chain(target).chain(schema.get("else"));
    parts.extend(same.map(|part| (part, path.to_owned())));
    let items = ["items", "additionalItems"].into_iter();
    let items = list("items").chain(items.filter_map(|keyword| schema.get(keyword)));
    parts.extend(items.map(|part| (part, format!("{path}[]"))));
    let named = schema.get("additionalProperties");
    parts.extend(named.map(|part| (part, format!("{path}.*"))));
    for (part, path) in parts {
        read_schema(facts, root, part, &path);
    }
}

#[test]
fn a_changed_command_or_option_is_a_break_and_a_new_one_is_not() {
    let help = "Usage: o [OPTIONS] --input <IN> [DESIGN] <FILE>...\n
Commands:\n  list  Lists\n
Arguments:\n  [DESIGN]  A design [default: the preset]\n  <FILE>...  Files\n
Options:\n  -i, --input <IN>  Bytes\n      --json  As JSON
      --engine <E>\n          An engine [default: rtl] [possible values: rtl, golden]";
    let observe = |help: &str| {
        let mut facts = Facts::default();
        read_help(&mut facts, "o", help);
        facts
    };
    let edits = [
        ("list ", "show ", "lost:   o list"),
        ("--json", "--yaml", "lost:   --json: a flag"),
        ("--json", "--json <FILE>", "gained: --json: a value"),
        ("-i, ", "    ", "lost:   --input: -i"),
        ("default: rtl", "default: golden", "--engine: default rtl"),
        (", golden]", "]", "lost:   --engine: may be golden"),
        ("[OPTIONS]", "--engine <E>", "lost:   --engine: optional"),
        ("[DESIGN]", "<DESIGN>", "lost:   argument 1: optional"),
        ("...", "", "lost:   argument 2: repeats"),
        (", golden]", ", gates, golden]", ""),
        ("As JSON", "Prints JSON\n      --new <N>  More", ""),
        ("the preset", "a preset", ""),
        ("--input <IN> [", "[", ""),
    ];
    assert_edits(observe, help, &edits);
}

#[test]
fn a_changed_key_is_a_break_and_a_new_one_is_not() {
    let schema = r##"{"if": {"properties": {"type": {"const": "crc"}}}, "then": {"$ref": "#/old"},
        "old": {"properties": {"mode": {"enum": ["append", "check"], "default": "append"}}}}"##;
    let observe = |text: &str| {
        let (schema, mut facts) = (serde_json::from_str(text).unwrap(), Facts::default());
        read_schema(&mut facts, &schema, &schema, "core");
        facts
    };
    let edits = [
        ("mode", "role", "core(crc)\n    lost:   mode\n"),
        ("crc", "fecf", "core(crc)\n    is gone"),
        ("check", "test", r#"lost:   mode: may be "check""#),
        (r#": "append""#, r#": "check""#, r#"default "append""#),
        (r#""check""#, r#""check", "strip""#, ""),
        (r#"{"mode""#, r#"{"order": {}, "mode""#, ""),
        ("old", "new", ""),
    ];
    assert_edits(observe, schema, &edits);
}
