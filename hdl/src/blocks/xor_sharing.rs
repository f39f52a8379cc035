//! Finds XORs that several rows of a matrix have in common. Synthesis tools do this poorly.

const LUT_INPUTS: usize = 4;

/// One operand of an XOR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    /// A bit of the operand.
    Input(usize),
    /// One of the shared XORs.
    Shared(usize),
}

/// XORs of input bits, one LUT each, and rows that are XORs of those and of input bits.
#[derive(Clone, Debug)]
pub struct Network {
    pub shared: Vec<Vec<Term>>,
    pub rows: Vec<Vec<Term>>,
}

impl Network {
    pub fn plain(rows: impl IntoIterator<Item = Vec<usize>>) -> Self {
        let terms = |row: Vec<usize>| row.into_iter().map(Term::Input).collect();
        Self {
            shared: Vec::new(),
            rows: rows.into_iter().map(terms).collect(),
        }
    }

    /// Takes the most profitable group of inputs out of the rows until none saves a LUT.
    /// Groups do not nest, so that sharing costs at most one level of logic.
    pub fn share(mut self) -> Self {
        while let Some(group) = self.best_group() {
            let term = Term::Shared(self.shared.len());
            for row in self.rows.iter_mut().filter(|row| contains(row, &group)) {
                row.retain(|term| !group.contains(term));
                row.push(term);
            }
            self.shared.push(group);
        }
        self
    }

    /// Grows a group from each input, always by the input that keeps the most rows.
    fn best_group(&self) -> Option<Vec<Term>> {
        let mut inputs = self.rows.concat();
        inputs.retain(|term| matches!(term, Term::Input(_)));
        inputs.sort();
        inputs.dedup();
        let mut best = None;
        // A LUT removes three terms from a row, so a group must remove more than that.
        let mut most_removed = LUT_INPUTS - 1;
        for &seed in &inputs {
            let mut group = vec![seed];
            let mut users: Vec<_> = self.rows.iter().filter(|row| row.contains(&seed)).collect();
            while group.len() < LUT_INPUTS {
                let others = inputs.iter().filter(|term| !group.contains(term));
                let uses = |term: &&Term| users.iter().filter(|row| row.contains(term)).count();
                let Some(&next) = others.max_by_key(uses) else {
                    break;
                };
                group.push(next);
                users.retain(|row| row.contains(&next));
                let removed = users.len() * (group.len() - 1);
                if removed > most_removed {
                    most_removed = removed;
                    best = Some(group.clone());
                }
            }
        }
        best.map(|mut group| {
            group.sort();
            group
        })
    }
}

fn contains(row: &[Term], group: &[Term]) -> bool {
    group.iter().all(|term| row.contains(term))
}
