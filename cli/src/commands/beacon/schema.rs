//! The JSON Schema of a description, from the keys that the model's layouts take.

use orbitgate_golden::beacon::Standard;
use orbitgate_golden::beacons::{Key, Syntax};
use orbitgate_hdl::keys::schema::{document, has_word, literal, merged, one_of, scalar, tagged};
use orbitgate_hdl::keys::{Flag, Json, Kind, Real, VERSION, Whole, json, schema::mapping};

pub fn schema() -> Json {
    let standards = [Standard::T018, Standard::T001].map(Standard::keys);
    // Each starts with the key that chooses it.
    let tag = &standards[0][0];
    let variants = standards
        .iter()
        .map(|keys| (keys[0].words[0], message(keys)));
    let body = tagged(tag.name, tag.sentence, variants);
    let description = "The description of a 406 MHz message";
    document("Orbitgate beacon message", description, body)
}

fn message(keys: &[Key]) -> Json {
    let mut schema = mapping(&[&VERSION]);
    let mut demands = Vec::new();
    for key in keys {
        schema["properties"][key.name] = property(key);
        let required = json!({"required": [key.name]});
        if key.is_required {
            demands.push(required);
        } else if !key.required_by.is_empty() {
            demands.push(json!({"if": has_word("protocol", &key.required_by), "then": required}));
        }
    }
    schema["allOf"] = demands.into();
    schema["dependencies"] = json!({
        "latitude": {"required": ["longitude"], "properties": {"position": false}},
        "longitude": ["latitude"],
    });
    schema
}

fn property(key: &Key) -> Json {
    let mut forms = Vec::from_iter(key.syntaxes.iter().map(form));
    forms.extend((!key.words.is_empty()).then(|| one_of(&key.words)));
    let mut property = match &forms[..] {
        [only] => only.clone(),
        _ => json!({"anyOf": forms}),
    };
    property["description"] = key.sentence.into();
    if let Some(default) = &key.default {
        property["default"] = literal(default);
    }
    property
}

fn form(syntax: &Syntax) -> Json {
    const ANY: &[&str] = &["number", "string"];
    match syntax {
        Syntax::Flag => Flag.schema(),
        Syntax::Whole(most) => Whole(0..=*most).schema(),
        Syntax::Real(least, most) => Real(*least..=*most).schema(),
        Syntax::Text(pattern, expected) => scalar(ANY, pattern, expected),
        Syntax::Letters(pattern, expected) => scalar(&["string"], pattern, expected),
        // YAML 1.1 reads 12:30:00 as a whole number in base 60.
        Syntax::Time(pattern, expected) => scalar(&["integer", "string"], pattern, expected),
        Syntax::Degrees(pattern, expected, limit) => {
            let limits = json!({"minimum": -limit, "maximum": limit});
            merged(scalar(ANY, pattern, expected), limits)
        }
    }
}
