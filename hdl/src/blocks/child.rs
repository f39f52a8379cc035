//! How a `#[block]` gives its registers and children their clock and reset.

use rust_hdl_core::ast::{VerilogExpression, VerilogStatement};
use rust_hdl_core::prelude::*;

/// A block that can be a field of a [`#[block]`](macro@super::block), which implements this too.
///
/// For a combinational block written in plain rust-hdl, write `impl Child for Name {}`. A clocked
/// one needs no such line: assign its `clock` and `rst` in the parent's `update`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a block that can be given a clock",
    label = "not a register, and not made by `#[block]`",
    note = "mark a bundle of ports with `#[port]`, and start the name of plain data with `_`",
    note = "if it has clocks of its own, such as `read_clock`, assign each in `update`"
)]
pub trait Child {
    /// In rust-hdl's simulator, passes the clock and any reset on.
    #[doc(hidden)]
    fn drive(&mut self, _clock: Clock, _rst: Option<bool>) {}

    /// Marks as connected what `drive` drives.
    #[doc(hidden)]
    fn claim(&mut self, _resets: bool) {}

    /// What `drive` does, as statements about the field `name` and the parent's ports.
    #[doc(hidden)]
    fn wiring(&self, _name: &str, _clock: &str, _rst: Option<&str>) -> Vec<VerilogStatement> {
        Vec::new()
    }
}

impl<T: Child> Child for Vec<T> {
    fn drive(&mut self, clock: Clock, rst: Option<bool>) {
        self.iter_mut().for_each(|each| each.drive(clock, rst));
    }

    fn claim(&mut self, resets: bool) {
        self.iter_mut().for_each(|each| each.claim(resets));
    }

    fn wiring(&self, name: &str, clock: &str, rst: Option<&str>) -> Vec<VerilogStatement> {
        let wiring = |(index, each): (_, &T)| each.wiring(&format!("{name}${index}"), clock, rst);
        self.iter().enumerate().flat_map(wiring).collect()
    }
}

/// Assigns the parent's signal `from` to a port of its field `name`.
pub fn assign(name: &str, port: &str, from: &str) -> VerilogStatement {
    let [to, from] = [format!("{name}${port}"), from.into()].map(VerilogExpression::Signal);
    VerilogStatement::Assignment(to, from)
}

/// The items of [`Child`] for a block with no inputs to wire, a `clock`, or that and a `rst`.
/// A register names its `d` and `q`, and then holds its value.
#[doc(hidden)]
#[macro_export]
macro_rules! __child_items {
    () => {};
    ($clock:ident $(, $rst:ident)? $(; $d:ident = $q:ident)?) => {
        fn drive(&mut self, clock: Clock, _rst: Option<bool>) {
            self.$clock.next = clock;
            $(self.$rst.next = _rst.unwrap_or(self.$rst.next);)?
            $(self.$d.next = self.$q.val();)?
        }

        fn claim(&mut self, _resets: bool) {
            self.$clock.connect();
            $(if _resets { self.$rst.connect(); })?
            $(self.$d.connect();)?
        }

        fn wiring(&self, name: &str, clock: &str, _rst: Option<&str>) -> Vec<ast::VerilogStatement> {
            let statements = [
                Some(__block::assign(name, stringify!($clock), clock)),
                $(_rst.map(|rst| __block::assign(name, stringify!($rst), rst)),)?
                $(Some(__block::assign(name, stringify!($d), &format!("{name}${}", stringify!($q)))),)?
            ];
            statements.into_iter().flatten().collect()
        }
    };
}
