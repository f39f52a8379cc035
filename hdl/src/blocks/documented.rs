//! A block's doc comments, for its description and its datasheet.

/// The doc comments of a block. [`#[block]`](macro@super::block) implements it.
pub trait Documented {
    /// The comment on the block, with its line breaks. It is empty if there is none.
    fn doc(&self) -> &'static str;

    /// Each field that is a port or a bundle of ports, in order. Clocks and resets come first.
    fn port_docs(&self) -> Vec<PortDoc>;

    /// Each of its Wishbone ports, named after its field. Those of an array end in `_0`, `_1`...
    fn buses(&self) -> Vec<crate::description::Bus> {
        Vec::new()
    }
}

/// One field of a block's interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PortDoc {
    /// The field's name, such as `s_axis`.
    pub name: &'static str,
    /// Its comment, with its line breaks. It is empty if there is none.
    pub doc: &'static str,
    /// The name in its `#[clock(NAME)]`. Without one it belongs to `clock`, if the block has that.
    pub clock: Option<&'static str>,
}
