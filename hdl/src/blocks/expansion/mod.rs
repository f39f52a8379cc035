//! What the expansion of `#[block]` calls. The prelude has it as `__block`. It is no interface.

#[cfg(test)]
mod tests;

use rust_hdl_core::ast::{VerilogLink, VerilogStatement};

pub use super::child::assign;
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

/// A wire that holds the widest of `values`.
pub fn wire_for(values: impl IntoIterator<Item = Word>) -> Wire {
    let widths = values.into_iter().map(|value| value.bits());
    Wire::new(widths.max().unwrap_or(0))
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
fits_a_bus!(bool, usize, Word);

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
