//! A matrix over GF(2): every output bit is the XOR of some input bits.

use rust_hdl_core::ast::{VerilogExpression as Expression, VerilogOp, VerilogStatement};

use super::prelude::*;
use super::xor_sharing::{Network, Term};

/// The one home of XOR logic: CRCs, sequences, field products, codes, and plain rewiring.
#[derive(LogicBlock)]
pub struct LinearMap {
    /// The vector.
    pub operand: Bus<In>,
    /// The matrix times the vector.
    pub result: Bus<Out>,
    shared: Bus<Local>,
    _network: Network,
}

impl LinearMap {
    /// The map whose output bit `i` is the XOR of the input bits that `rows[i]` lists.
    pub fn from_rows(inputs: usize, rows: impl IntoIterator<Item = Vec<usize>>) -> Self {
        Self::of(inputs, Network::plain(rows))
    }

    /// The map that agrees with `function`, which must be linear.
    pub fn from_function(inputs: usize, function: impl Fn(Word) -> Word) -> Self {
        let unit = |bit: usize| Word::new(inputs, 1u8) << bit;
        let columns: Vec<Word> = (0..inputs).map(|bit| function(unit(bit))).collect();
        let row = |output| {
            (0..inputs)
                .filter(|&i| columns[i].get_bit(output))
                .collect()
        };
        let outputs = function(Word::new(inputs, 0u8)).bits();
        Self::from_rows(inputs, (0..outputs).map(row))
    }

    /// Wires alone: each output bit is the input bit that `sources` names.
    pub fn wiring(inputs: usize, sources: impl IntoIterator<Item = usize>) -> Self {
        Self::from_rows(inputs, sources.into_iter().map(|bit| vec![bit]))
    }

    /// The same map, with XORs that several outputs need formed once, to fit 4-input LUTs.
    pub fn sharing(self) -> Self {
        Self::of(self.operand.bits(), self._network.share())
    }

    fn of(inputs: usize, network: Network) -> Self {
        Self {
            operand: Bus::new(inputs),
            result: Bus::new(network.rows.len()),
            shared: Bus::new(network.shared.len()),
            _network: network,
        }
    }

    fn evaluate(&self, rows: &[Vec<Term>]) -> Word {
        let (operand, shared) = (self.operand.val(), self.shared.val());
        let is_set = |term: &&Term| match **term {
            Term::Input(bit) => operand.get_bit(bit),
            Term::Shared(bit) => shared.get_bit(bit),
        };
        Word::from_bits(
            rows.iter()
                .map(|row| row.iter().filter(is_set).count() % 2 == 1),
        )
    }
}

impl Child for LinearMap {}

impl Logic for LinearMap {
    fn update(&mut self) {
        self.shared.next = self.evaluate(&self._network.shared);
        self.result.next = self.evaluate(&self._network.rows);
    }

    fn connect(&mut self) {
        self.shared.connect();
        self.result.connect();
    }

    fn hdl(&self) -> Verilog {
        let shared = assignments("shared", &self._network.shared);
        let result = assignments("result", &self._network.rows);
        Verilog::Combinatorial(shared.chain(result).collect())
    }
}

fn assignments(bus: &str, rows: &[Vec<Term>]) -> impl Iterator<Item = VerilogStatement> {
    let signal = |name: &str| Expression::Signal(name.into());
    let number = |value: usize| Expression::Literal(value.into());
    let bit = move |term: &Term| match *term {
        Term::Input(bit) => Expression::Index(signal("operand").into(), number(bit).into()),
        Term::Shared(bit) => Expression::Index(signal("shared").into(), number(bit).into()),
    };
    let xor =
        |a: Expression, b: Expression| Expression::Binary(a.into(), VerilogOp::BitXor, b.into());
    let bits = rows.iter().enumerate().map(move |(i, row)| {
        let sum = row.iter().map(bit).reduce(xor);
        VerilogStatement::SliceAssignment {
            base: signal(bus),
            width: 1,
            offset: number(i),
            replacement: sum.unwrap_or(number(0)),
        }
    });
    std::iter::once(VerilogStatement::Assignment(signal(bus), number(0))).chain(bits)
}
