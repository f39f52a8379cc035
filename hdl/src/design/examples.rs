//! Designs made of the examples that each type declares.

use super::Design;
use crate::cores::CATALOGUE;

impl Design {
    /// Every example of every type, called `TYPE_NUMBER`.
    #[doc(hidden)]
    pub fn examples() -> Self {
        let lines = CATALOGUE.iter().flat_map(|declared| {
            let name = declared.core_type.name();
            let numbered = (1..).zip(declared.examples);
            numbered.map(move |(number, keys)| line(&format!("{name}_{number}"), name, keys))
        });
        built_in(&format!("cores:\n{}", String::from_iter(lines)))
    }

    /// The first example of each type, under the type's name.
    #[doc(hidden)]
    pub fn every_type() -> Self {
        built_in(&Self::every_type_text())
    }

    /// The file that holds [`every_type`](Self::every_type).
    #[doc(hidden)]
    pub fn every_type_text() -> String {
        let lines = CATALOGUE.iter().map(|declared| {
            let name = declared.core_type.name();
            let example = line(name, name, declared.examples.first().unwrap_or(&""));
            format!("  # {}\n{example}", declared.core_type.summary())
        });
        format!("cores:\n{}", String::from_iter(lines))
    }
}

fn line(name: &str, core_type: &str, keys: &str) -> String {
    let comma = if keys.is_empty() { "" } else { ", " };
    format!("  {name}: {{type: {core_type}{comma}{keys}}}\n")
}

fn built_in(text: &str) -> Design {
    let design = Design::parse("the examples", text.as_bytes());
    design.unwrap_or_else(|error| panic!("{error}"))
}
