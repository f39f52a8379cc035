//! Facts about the program, and their comparison with a record.

use std::collections::BTreeMap;
use std::fmt;

/// Subjects, each with its items. A later release may add either, so what must stay exactly as it
/// is goes into a single item.
///
/// As text, a subject has a line of its own and each item follows on an indented one.
#[derive(Default)]
pub struct Facts(BTreeMap<String, Vec<String>>);

impl Facts {
    pub fn add(&mut self, subject: impl Into<String>, item: impl fmt::Display) {
        let items = self.0.entry(subject.into()).or_default();
        let item = item.to_string().trim().to_owned();
        if !item.is_empty() && !items.contains(&item) {
            items.push(item);
        }
    }

    /// A message for each subject of `record` that has lost an item.
    pub fn breaks(&self, record: &str) -> Vec<String> {
        let (mut released, mut subject) = (Self::default(), "");
        for line in record.lines() {
            match line.strip_prefix(' ') {
                Some(item) => released.add(subject, item),
                None => subject = line,
            }
        }
        assert!(!released.0.is_empty(), "the record is empty");
        let message = |(subject, old): (&String, &Vec<String>)| {
            let Some(new) = self.0.get(subject) else {
                return Some(format!("{subject}\n    is gone"));
            };
            let only = |label, these: &[String], others: &[String]| -> String {
                let own = these.iter().filter(|item| !others.contains(item));
                own.map(|item| format!("\n    {label} {item}")).collect()
            };
            let (lost, gained) = (only("lost:  ", old, new), only("gained:", new, old));
            (!lost.is_empty()).then(|| format!("{subject}{lost}{gained}"))
        };
        released.0.iter().filter_map(message).collect()
    }
}

impl fmt::Display for Facts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (subject, items) in &self.0 {
            writeln!(f, "{subject}")?;
            items.iter().try_for_each(|item| writeln!(f, "  {item}"))?;
        }
        Ok(())
    }
}

/// Observes `released`, and then the same with each `(old, new, phrase)` edit made. The edit must
/// be reported with `phrase`, or pass if that is empty.
#[track_caller]
pub fn assert_edits(observe: impl Fn(&str) -> Facts, released: &str, edits: &[(&str, &str, &str)]) {
    let record = observe(released).to_string();
    for (old, new, phrase) in edits {
        assert!(released.contains(old), "there is no {old:?} to edit");
        let said = observe(&released.replace(old, new)).breaks(&record);
        let said = said.join("\n");
        assert!(
            said.contains(phrase) && said.is_empty() == phrase.is_empty(),
            "{old:?} became {new:?}, expected {phrase:?}, and got:\n{said}"
        );
    }
}
