//! Cores of every type, chosen so that each legal pair of values appears in one of them.

use std::collections::{BTreeMap, BTreeSet};

use super::{Core, Design};
use crate::cores::{CATALOGUE, Declaration, Family};
use crate::keys::{Row, Rows};

/// How many ways of completing a pair are tried before it is taken to be illegal.
const ATTEMPTS: usize = 100;
/// Of how many legal completions the one with the most new pairs is taken.
const CANDIDATES: usize = 6;

/// A key and one of its values, by their places in a grid.
type Setting = (usize, usize);

impl Design {
    /// The cores of `verify --sweep` for the types whose names are `wanted`, if there are any. They
    /// are called `TYPE_NUMBER`, and a release always gives the same ones.
    #[doc(hidden)]
    pub fn sweep(wanted: impl Fn(&str) -> bool) -> Option<Self> {
        let mut numbers = BTreeMap::new();
        let named = |(core, _): (Core, _)| {
            let core_type = core.kind.core_type().name();
            let number = numbers.entry(core_type).or_insert(0);
            *number += 1;
            let name = format!("{core_type}_{number}");
            Core { name, ..core }
        };
        let types = CATALOGUE.iter().filter(|x| wanted(x.core_type.name()));
        let grids = types.flat_map(Grid::all_of);
        let cores: Vec<_> = grids.flat_map(|grid| grid.all_pairs()).map(named).collect();
        (!cores.is_empty()).then_some(Self { cores })
    }
}

/// A [`Family`], with the values of its keys.
struct Grid {
    /// The type and any keys that do not vary, as YAML.
    fixed: String,
    /// Each key, with a dot if it is inside another, and its values.
    keys: Vec<(String, Vec<String>)>,
}

impl Grid {
    fn all_of(declared: &Declaration) -> Vec<Self> {
        let grid = |fixed: &str, rows: Vec<Row>| Self {
            fixed: format!("type: {}, {fixed}", declared.core_type.name())
                .trim_end_matches(", ")
                .into(),
            keys: rows.iter().flat_map(Row::swept).collect(),
        };
        let of_family = |Family(fixed, keys): &Family| grid(fixed, keys.rows());
        match declared.sweep {
            [] => vec![grid("", declared.keys.rows())],
            families => families.iter().map(of_family).collect(),
        }
    }

    fn values(&self) -> Vec<&[String]> {
        self.keys.iter().map(|(_, values)| &values[..]).collect()
    }

    /// Greedy: each core is built around a pair that no earlier one has.
    fn all_pairs(&self) -> Vec<(Core, Vec<Setting>)> {
        let sizes: Vec<_> = self.values().iter().map(|x| x.len()).collect();
        let settings =
            (0..sizes.len()).flat_map(|key| (0..sizes[key]).map(move |value| (key, value)));
        let mut wanted: BTreeSet<_> = pairs(&settings.collect::<Vec<_>>()).collect();
        let (mut random, mut cores) = (fastrand::Rng::with_seed(1), Vec::new());
        while let Some(pair) = wanted.pop_first() {
            let complete = |_| {
                let mut row: Vec<_> = sizes
                    .iter()
                    .map(|&size| random.usize(..size))
                    .enumerate()
                    .collect();
                pair.iter().for_each(|&setting| row[setting.0] = setting);
                Some((self.core(&row)?, row))
            };
            let legal = (0..ATTEMPTS).filter_map(complete).take(CANDIDATES);
            let novelty =
                |(_, row): &(_, Vec<_>)| pairs(row).filter(|x| wanted.contains(x)).count();
            if let Some((core, row)) = legal.max_by_key(novelty) {
                pairs(&row).for_each(|pair| _ = wanted.remove(&pair));
                cores.push((core, row));
            }
        }
        cores
    }

    /// The core with these settings, if they are legal together.
    fn core(&self, row: &[Setting]) -> Option<Core> {
        let (values, mut groups) = (self.values(), BTreeMap::<_, Vec<_>>::new());
        for &(key, value) in row {
            let path = &self.keys[key].0;
            let (group, name) = path.split_once('.').unwrap_or(("", path));
            let entry = format!("{name}: {}", values[key][value]);
            groups.entry(group).or_default().push(entry);
        }
        let group = |(name, entries): (&str, Vec<String>)| match name {
            "" => entries.join(", "),
            _ => format!("{name}: {{{}}}", entries.join(", ")),
        };
        let keys: Vec<_> = groups.into_iter().map(group).collect();
        let text = format!("cores: {{dut: {{{}, {}}}}}", self.fixed, keys.join(", "));
        Design::parse("sweep", text.as_bytes()).ok()?.cores.pop()
    }
}

/// Each two settings of different keys, and each one with itself.
fn pairs(settings: &[Setting]) -> impl Iterator<Item = [Setting; 2]> {
    let all = settings
        .iter()
        .flat_map(|&a| settings.iter().map(move |&b| [a, b]));
    all.filter(|[a, b]| a.0 < b.0 || a == b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_type_is_swept() {
        for declared in CATALOGUE {
            let name = declared.core_type.name();
            assert!(Design::sweep(|wanted| wanted == name).is_some(), "{name}");
        }
    }

    /// Against every combination, or a large sample of them.
    #[test]
    fn no_legal_pair_is_left_out() {
        for family in CATALOGUE.iter().flat_map(Grid::all_of) {
            let (values, mut random) = (family.values(), fastrand::Rng::with_seed(2));
            let mut draw = |_| {
                values
                    .iter()
                    .map(|x| random.usize(..x.len()))
                    .enumerate()
                    .collect()
            };
            let rows: BTreeSet<Vec<_>> = (0..200).map(&mut draw).collect();
            let legal = rows.iter().filter_map(|row| Some((family.core(row)?, row)));
            let legal: Vec<_> = legal.collect();
            let possible: BTreeSet<_> = legal.iter().flat_map(|(_, row)| pairs(row)).collect();
            let chosen = family.all_pairs();
            let covered: BTreeSet<_> = chosen.iter().flat_map(|(_, row)| pairs(row)).collect();
            assert!(possible.is_subset(&covered), "{}", family.fixed);
            for (key, values) in family.values().iter().enumerate() {
                for (value, text) in values.iter().enumerate() {
                    assert!(
                        covered.contains(&[(key, value); 2]),
                        "{}: {text}",
                        family.fixed
                    );
                }
            }
        }
    }
}
