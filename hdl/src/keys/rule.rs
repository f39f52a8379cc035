//! Rules between keys that both the reader and a JSON Schema can check. Those that need arithmetic
//! are code in the reader.

use super::{Json, Node, Problem, Row, Rows, Values, json, schema};

/// If all of `when` hold, so must `then`.
pub struct Rule {
    /// With none, it always applies.
    pub when: &'static [When],
    /// What it demands.
    pub then: Then,
}

/// A condition on what a file says. Defaults do not count.
pub enum When {
    /// This key is given, or any key of this table.
    Given(&'static dyn Rows),
    /// This key is given one of these words.
    Is(&'static dyn Rows, &'static [&'static str]),
    /// The opposite.
    Not(&'static When),
}

type Keys = &'static [&'static dyn Rows];

/// A demand on keys.
pub enum Then {
    /// They are given.
    Require(Keys),
    /// None is given. The texts are what follows the key's name in the message, and the help.
    Refuse(Keys, &'static str, &'static str),
    /// The same, but `none` and `false` may be given.
    RefuseIfOn(Keys, &'static str, &'static str),
    /// This key, made by [`Key::within`](super::Key::within), has a legal value if it is given.
    Narrow(&'static dyn Rows),
}

impl When {
    fn holds(&self, values: &Values) -> Result<bool, Problem> {
        let (keys, words) = match self {
            Self::Not(condition) => return condition.holds(values).map(|holds| !holds),
            Self::Given(keys) => (keys, None),
            Self::Is(keys, words) => (keys, Some(words)),
        };
        let Some((row, node)) = values.first_given(&keys.rows()) else {
            return Ok(false);
        };
        let Some(words) = words else { return Ok(true) };
        // A slip in this key is the mistake to report, and not what would follow from it.
        row.check(node)?;
        Ok(words.iter().any(|word| node.is(word)))
    }

    fn schema(&self) -> Json {
        match self {
            Self::Not(condition) => json!({"not": condition.schema()}),
            Self::Given(keys) => {
                let given = |row: Row| json!({"required": [row.name]});
                schema::combined("anyOf", keys.rows().into_iter().map(given))
            }
            Self::Is(key, words) => schema::has_word(key.rows()[0].name, words),
        }
    }
}

impl Rule {
    /// Whether one of `rules` always refuses this key.
    pub(super) fn any_bars(rules: &[&Self], row: &Row) -> bool {
        rules.iter().any(|rule| match rule.then {
            Then::Refuse(keys, ..) if rule.when.is_empty() => {
                keys.rows().iter().any(|key| key.name == row.name)
            }
            _ => false,
        })
    }

    pub(super) fn check(&self, values: &Values) -> Result<(), Problem> {
        for condition in self.when {
            if !condition.holds(values)? {
                return Ok(());
            }
        }
        let is_off = |node: &Node| node.is("none") || node.flag() == Ok(false);
        for row in self.rows() {
            match (&self.then, values.given(row.name)) {
                (Then::Require(_), None) => return Err(row.missing_from(values.mapping())),
                (Then::Narrow(_), Some(node)) => row.check(node)?,
                (Then::RefuseIfOn(..), Some(node)) if is_off(node) => {}
                (Then::Refuse(_, cause, help) | Then::RefuseIfOn(_, cause, help), Some(node)) => {
                    return Err(node.problem(format!("`{}` {cause}", row.name)).help(*help));
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn schema(&self) -> Json {
        let rows = self.rows();
        let each = |demand: fn(&Row) -> Json| json!({"properties": Json::from_iter(rows.iter().map(|row| (row.name, demand(row))))});
        let then = match self.then {
            Then::Require(_) => {
                json!({"required": Vec::from_iter(rows.iter().map(|row| row.name))})
            }
            Then::Refuse(..) => each(|_| false.into()),
            Then::RefuseIfOn(..) => each(|row| match row.check(&Node::literal("none")) {
                Ok(()) => json!({"enum": ["none"]}),
                Err(_) => json!({"enum": [false, "no", "off"]}),
            }),
            Then::Narrow(_) => each(Row::kind_schema),
        };
        match self.when {
            [] => then,
            all => {
                json!({"if": schema::combined("allOf", all.iter().map(When::schema)), "then": then})
            }
        }
    }

    fn rows(&self) -> Vec<Row> {
        match self.then {
            Then::Require(keys) | Then::Refuse(keys, ..) | Then::RefuseIfOn(keys, ..) => {
                keys.rows()
            }
            Then::Narrow(key) => key.rows(),
        }
    }
}
