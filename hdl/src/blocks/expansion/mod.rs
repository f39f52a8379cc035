//! What the expansion of `#[block]` calls. The prelude has it as `__block`. It is no interface.

#[cfg(test)]
mod tests;

use std::panic::{AssertUnwindSafe, catch_unwind};

use rust_hdl_core::ast::{VerilogLink, VerilogStatement};

pub use super::child::assign;
use super::constants::constant_block;
use super::mark::Marks;
use super::prelude::*;
pub use crate::__child_items as child_items;

/// The user's statements. `#[hdl_gen]` writes `connect` and `hdl` from `update`.
pub trait Body {
    /// Gives each `let` its width.
    fn set_up(self) -> Self;
    fn update(&mut self);
    fn connect(&mut self);
    fn hdl(&self) -> Verilog;
}

/// `body`, after the statements that wire clocks and resets.
pub fn wired(wiring: Vec<Vec<VerilogStatement>>, body: Verilog) -> Verilog {
    match body {
        Verilog::Combinatorial(body) => Verilog::Combinatorial([wiring.concat(), body].concat()),
        other => other,
    }
}

pub fn port_doc(name: &'static str, doc: &'static str, clock: Option<&'static str>) -> PortDoc {
    PortDoc { name, doc, clock }
}

pub use super::documented::Streams;
pub use crate::description::{Bus as DescribedBus, Stream as DescribedStream};

/// A field that is a memory-mapped bus, or an array of them.
pub trait Buses {
    fn buses(&self, name: &str, clock: &str) -> Vec<DescribedBus>;
}

impl<T: Buses> Buses for Vec<T> {
    fn buses(&self, name: &str, clock: &str) -> Vec<DescribedBus> {
        let buses = |(index, each): (_, &T)| each.buses(&format!("{name}_{index}"), clock);
        self.iter().enumerate().flat_map(buses).collect()
    }
}

/// The clock of each port, for the check of crossings.
pub struct Domains(Marks);

impl Domains {
    pub fn new(ports: &[(&str, &str)]) -> Self {
        Self(
            ports
                .iter()
                .fold(Marks::default(), |marks, &(port, clock)| {
                    let (port, clock) = (port.into(), clock.into());
                    marks.with(Mark::Domain { port, clock })
                }),
        )
    }
}

constant_block!(Domains);

/// A wire that holds the widest of `values`. An index in them may be out of range, and that must
/// wait to be an error until the wire's place in the hierarchy is known.
pub fn wire_for<const N: usize>(values: impl FnOnce() -> [Word; N]) -> Wire {
    match attempt(values) {
        Ok(values) => Wire::new(values.iter().map(Word::bits).max().unwrap_or(0)),
        Err(text) => Wire::new(0).requiring(
            false,
            format!("its width cannot be worked out: {text}"),
            "check each index in its value, in every branch",
        ),
    }
}

/// The place of a part in a `concat`. If that panics, so does the `concat`, which is then refused.
pub fn offset(bits_below: impl FnOnce() -> usize) -> usize {
    attempt(bits_below).unwrap_or(0)
}

/// The result of `work`, or the text of its panic.
pub(crate) fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        text.unwrap_or_default().into()
    })
}

/// `.resize(bits)` of a value that depends on a loop's index, which `#[hdl_gen]` cannot have in a
/// cast. It records a `replace_bit` at `false`, which no user can write, and elaboration undoes it.
pub struct LoopCast(usize);

pub fn bit_cast_in_loop(_: bool, bits: usize) -> LoopCast {
    LoopCast(bits)
}

impl LoopCast {
    pub fn bits(&self) -> usize {
        self.0
    }

    pub fn replace_bit(&self, _: bool, value: impl Into<Word>) -> Word {
        bit_cast_to(value.into(), self.0)
    }
}

/// `.unsigned()`, under a name that `#[hdl_gen]` looks for.
pub fn unsigned_cast_word(value: SignedWord) -> Word {
    let word = Word::from(value);
    Word::new(word.bits(), word.value().clone())
}

/// A `const` that `update` can read.
#[diagnostic::on_unimplemented(
    message = "`update` cannot read a `const` of type `{Self}`",
    label = "not a `usize`, or a register of a map",
    note = "keep a word in a `Literal` and a `bool` in a `Flag`",
    note = "use a field of a map as `FIELD.get(word)` or `FIELD.put(value)`"
)]
pub trait AsNumber {
    fn number(self) -> usize;
}

#[diagnostic::do_not_recommend]
impl AsNumber for usize {
    fn number(self) -> usize {
        self
    }
}

#[diagnostic::do_not_recommend]
impl AsNumber for crate::description::registers::Register {
    fn number(self) -> usize {
        self.address
    }
}

/// The wire for pass `index` of a loop. Those before the loop's start are never driven or read.
pub fn element<T: Default + Logic>(wires: &mut Vec<T>, index: usize) -> &mut T {
    while wires.len() <= index {
        let mut wire = T::default();
        wire.connect();
        wires.push(wire);
    }
    &mut wires[index]
}

/// A value that a signal of type `T` takes. `#[hdl_gen]` passes over a method called `val`.
#[diagnostic::on_unimplemented(
    message = "a signal that holds `{T}` cannot be assigned `{Self}`",
    label = "this is `{Self}`"
)]
pub trait Assignable<T> {
    fn val(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T: Synth> Assignable<T> for T {
    fn val(self) -> T {
        self
    }
}

macro_rules! fits_a_bus {
    ($($value:ty),+) => {$(
        #[diagnostic::do_not_recommend]
        impl Assignable<Word> for $value {
            fn val(self) -> Word {
                self.into()
            }
        }
    )+};
}
fits_a_bus!(bool, usize, Word, SignedWord);

#[diagnostic::on_unimplemented(
    message = "this port is an input, so the block cannot assign it",
    label = "driven from outside the block"
)]
pub trait OwnOutput {}

#[diagnostic::on_unimplemented(
    message = "this port is not an input of the child, so its parent cannot assign it",
    label = "driven by the child"
)]
pub trait ChildInput {}

#[diagnostic::do_not_recommend]
impl OwnOutput for Output {}
#[diagnostic::do_not_recommend]
impl<T: Synth> OwnOutput for Signal<Out, T> {}
#[diagnostic::do_not_recommend]
impl ChildInput for Input {}
#[diagnostic::do_not_recommend]
impl<T: Synth> ChildInput for Signal<In, T> {}

pub fn own_output(_: &impl OwnOutput) {}

pub fn child_input(_: &impl ChildInput) {}

/// Connects a block's own two ends of a stream, under the names that `#[hdl_gen]` looks for.
pub struct Through;

impl Through {
    pub fn join(input: &mut Sink, output: &mut Source) {
        output.tdata.next = input.tdata.val();
        output.tkeep.next = input.tkeep.val();
        output.tvalid.next = input.tvalid.val();
        output.tlast.next = input.tlast.val();
        output.tuser.next = input.tuser.val();
        output.tcheck.next = input.tcheck.val();
        input.tready.next = output.tready.val();
    }

    pub fn join_hdl(field: &str, input: &str, output: &str) -> Vec<VerilogLink> {
        Sink::link_hdl(field, input, output)
    }
}
