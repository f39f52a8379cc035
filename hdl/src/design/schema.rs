//! The JSON Schema of a design, from the keys that each type declares.

use super::{Design, KEYS, MAX_CORES, name};
use crate::cores::{CATALOGUE, Declaration, TYPE};
use crate::keys::*;

/// The kind of value that stands under `cores`. A schema that has it needs [`Cores::definitions`].
pub struct Cores;

impl Cores {
    /// The schema of each type under its name, and that of any type as `core`.
    pub fn definitions() -> Json {
        let definition = |declared: &Declaration| {
            let name = declared.core_type.name();
            let mut schema = schema::mapping(&declared.tables());
            schema["description"] = declared.core_type.summary().into();
            let own_type = json!({"description": SENTENCE});
            schema["properties"][TYPE.name()] = schema::merged(schema::one_of([name]), own_type);
            (name, schema)
        };
        let mut definitions = Json::from_iter(CATALOGUE.iter().map(definition));
        let names = CATALOGUE.iter().map(|declared| declared.core_type.name());
        let types = names.map(|name| (name, reference(name)));
        definitions["core"] = schema::tagged(TYPE.name(), SENTENCE, types);
        definitions
    }
}

const SENTENCE: &str = "Type of core";

fn reference(definition: &str) -> Json {
    json!({"$ref": format!("#/definitions/{definition}")})
}

impl Kind for Cores {
    type Value = Design;

    fn read(&self, node: &Node) -> Result<Design, Problem> {
        Design::of_cores(node)
    }

    fn echo(&self, design: &Design) -> String {
        let cores = design.cores.iter();
        braced(cores.map(|core| (core.name(), braced(core.parameters()))))
    }

    fn legal(&self) -> String {
        format!("1 to {MAX_CORES} cores by name")
    }

    fn schema(&self) -> Json {
        json!({
            "type": "object",
            "minProperties": 1,
            "maxProperties": MAX_CORES,
            "propertyNames": name::schema(),
            "additionalProperties": reference("core"),
        })
    }
}

impl Design {
    /// What [`SCHEMA`](Self::SCHEMA) should hold.
    #[doc(hidden)]
    pub fn generate_schema() -> String {
        let mut body = KEYS.schema();
        body["definitions"] = Cores::definitions();
        body["$comment"] = "Generated from the tables of keys. Do not edit.".into();
        let description = "Named cores and their parameters";
        schema::text(&schema::document("Orbitgate design", description, body))
    }
}
