//! The schemas against the readers, and in an outside validator.

use std::collections::BTreeSet;

use orbitgate_hdl::{CoreType, Design};
use serde_json::Value;

use crate::sandbox::Sandbox;

#[test]
fn the_design_schema_has_exactly_the_keys_that_each_core_takes() {
    let schema: Value = serde_json::from_str(&Sandbox::new().run(&["schema"]).success()).unwrap();
    for name in CoreType::all().map(CoreType::name) {
        let design = format!("cores: {{a: {{type: {name}, zzz: 1}}}}");
        let error = Design::parse("d", design.as_bytes()).unwrap_err();
        let read = BTreeSet::from_iter(error.help().unwrap().split('`').skip(1).step_by(2));
        let keys = schema["definitions"][name]["properties"]
            .as_object()
            .unwrap();
        assert_eq!(
            BTreeSet::from_iter(keys.keys().map(|x| &**x)),
            read,
            "{name}"
        );
    }
}

#[test]
fn a_validator_takes_every_example_and_refuses_a_slip() {
    let sandbox = Sandbox::new();
    let validate = "import json, sys, jsonschema, yaml
validator = jsonschema.Draft7Validator(json.load(open('schema.json')))
validator.check_schema(validator.schema)
for text in (open(path).read() for path in sys.argv[2:]):
    validator.validate(yaml.safe_load(text))
    assert sys.argv[1] not in text or not validator.is_valid(yaml.safe_load(text.replace(sys.argv[1], 'slip')))
assert sys.argv[1] in text";
    sandbox.write("validate.py", validate);
    let layout =
        "{record_bytes: 140, sync: {offset: 8, value: FAF320}, counter: {offset: 11, bytes: 4},
                   check: {type: crc16, from: 11, offset: 138}}";
    sandbox.write("layout.yaml", layout);
    for (kind, slip, files) in [
        ("design", "tm255", "presets/*.yaml tests/every_type.yaml"),
        ("layout", "crc16", "layout.yaml"),
        ("scenario", "page_bytes", "<(orbitgate mission --example)"),
        ("beacon", "country", "presets/messages/*.yaml"),
        ("schedule", "groups", "<(orbitgate schedule --example)"),
    ] {
        let script = format!(
            r#"ln -sf "$CHECKOUT"/cli/{{presets,tests}} .
               orbitgate schema {kind} > schema.json; python3 validate.py {slip} {files}"#
        );
        sandbox.shell(&script).success();
    }
}
