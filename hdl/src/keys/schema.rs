//! JSON Schema, draft 7, from tables of keys.

use super::{Json, Rows, Rule, json};

/// A whole schema file.
pub fn document(title: &str, description: &str, mut schema: Json) -> Json {
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema["title"] = title.into();
    schema["description"] = description.into();
    schema
}

/// A mapping with the keys and the rules of these tables.
pub fn mapping(tables: &[&dyn Rows]) -> Json {
    let rules = tables.rules();
    let mut schema = json!({"type": "object", "additionalProperties": false});
    let mut demands = Vec::from_iter(rules.iter().map(|rule| rule.schema()));
    let mut required = Vec::new();
    for row in tables.rows() {
        let (name, is_required) = (row.name, row.is_required() && !Rule::any_bars(&rules, &row));
        schema["properties"][name] = row.schema();
        let Some(other) = american(name) else {
            required.extend(is_required.then_some(name));
            continue;
        };
        // As a pattern it is accepted, and an editor does not offer it.
        schema["patternProperties"][format!("^{other}$")] = row.kind_schema();
        let mut either =
            json!({"if": {"required": [other]}, "then": {"properties": {name: false}}});
        if is_required {
            either["else"] = json!({"required": [name]});
        }
        demands.push(either);
    }
    if !required.is_empty() {
        schema["required"] = required.into();
    }
    if !demands.is_empty() {
        schema["allOf"] = demands.into();
    }
    schema
}

/// A mapping whose other keys depend on the word that `key` has. Each word comes with its schema.
pub fn tagged<'a>(
    key: &str,
    sentence: &str,
    variants: impl IntoIterator<Item = (&'a str, Json)>,
) -> Json {
    let case = |(word, schema)| (word, json!({"if": has_word(key, &[word]), "then": schema}));
    let (words, cases): (Vec<_>, Vec<_>) = variants.into_iter().map(case).unzip();
    let mut tag = one_of(words);
    tag["description"] = sentence.into();
    json!({"type": "object", "properties": {key: tag}, "required": [key], "allOf": cases})
}

/// One of these words or numbers, in either spelling.
pub fn one_of(words: impl IntoIterator<Item = impl ToString>) -> Json {
    let words = Vec::from_iter(words.into_iter().map(|word| word.to_string()));
    let others = words.iter().filter_map(|word| american(word));
    let all = words.iter().cloned().chain(others);
    json!({"enum": Vec::from_iter(all.map(|word| literal(&word)))})
}

/// A scalar that YAML may take for one of `types`. If that is a string, it matches `pattern`.
pub fn scalar(types: &[&str], pattern: &str, expected: &str) -> Json {
    json!({"type": types, "pattern": pattern, "patternErrorMessage": format!("Expected {expected}")})
}

/// `schema` with the keywords of `more`, which replace its own.
pub fn merged(mut schema: Json, more: Json) -> Json {
    for (keyword, value) in more.as_object().into_iter().flatten() {
        schema[keyword] = value.clone();
    }
    schema
}

/// The text of a schema, with each part that is short enough on one line.
pub fn text(schema: &Json) -> String {
    layout(schema, 0) + "\n"
}

fn layout(value: &Json, depth: usize) -> String {
    const LONGEST: usize = 120;
    let inner = |value| layout(value, depth + 1);
    let (open, parts, close) = match value {
        Json::Array(items) => ('[', Vec::from_iter(items.iter().map(inner)), ']'),
        Json::Object(entries) => {
            let entry = |(key, value): (&String, _)| format!("{}: {}", json!(key), inner(value));
            ('{', Vec::from_iter(entries.iter().map(entry)), '}')
        }
        scalar => return scalar.to_string(),
    };
    let (line, indent) = (parts.join(", "), "  ".repeat(depth));
    if line.len() <= LONGEST && !line.contains('\n') {
        return format!("{open}{line}{close}");
    }
    let lines = parts.join(&format!(",\n{indent}  "));
    format!("{open}\n{indent}  {lines}\n{indent}{close}")
}

/// What a YAML library makes of a default or a word.
pub fn literal(text: &str) -> Json {
    serde_json::from_str(text).unwrap_or_else(|_| text.into())
}

/// The condition that `key` is given one of these words.
pub fn has_word(key: &str, words: &[&str]) -> Json {
    json!({"properties": {key: one_of(words)}, "required": [key]})
}

/// `allOf` or `anyOf` of several schemas, or the only one.
pub(super) fn combined(keyword: &str, schemas: impl Iterator<Item = Json>) -> Json {
    match <[Json; 1]>::try_from(Vec::from_iter(schemas)) {
        Ok([only]) => only,
        Err(several) => json!({keyword: several}),
    }
}

fn american(word: &str) -> Option<String> {
    word.contains("iser").then(|| word.replace("iser", "izer"))
}
