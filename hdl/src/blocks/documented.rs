//! A block's doc comments, for its description and its datasheet.

use super::{Shape, Sink, Source};
use crate::description::{Bus, Stream};

/// What a block's fields and doc comments say of it. [`#[block]`](macro@super::block) implements it.
pub trait Documented {
    /// The comment on the block, with its line breaks. It is empty if there is none.
    fn doc(&self) -> &'static str;

    /// Each field that is a port or a bundle of ports, in order. Clocks and resets come first.
    fn port_docs(&self) -> Vec<PortDoc>;

    /// Each of its Wishbone ports, named after its field. Those of an array end in `_0`, `_1`...
    fn buses(&self) -> Vec<Bus> {
        Vec::new()
    }

    /// Each of its streams, named in the same way.
    fn streams(&self) -> Vec<Stream> {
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

/// A field that is a stream, or an array of them.
pub trait Streams {
    /// Those of the field `name`, in the domain `clock`.
    fn streams(&self, name: &str, clock: &str) -> Vec<Stream>;
}

impl<T: Streams> Streams for Vec<T> {
    fn streams(&self, name: &str, clock: &str) -> Vec<Stream> {
        let streams = |(index, each): (_, &T)| each.streams(&format!("{name}_{index}"), clock);
        self.iter().enumerate().flat_map(streams).collect()
    }
}

impl Streams for Sink {
    fn streams(&self, name: &str, clock: &str) -> Vec<Stream> {
        vec![stream(Stream::input, self.shape(), name, clock)]
    }
}

impl Streams for Source {
    fn streams(&self, name: &str, clock: &str) -> Vec<Stream> {
        vec![stream(Stream::output, self.shape(), name, clock)]
    }
}

fn stream(new: fn(usize) -> Stream, shape: Shape, name: &str, clock: &str) -> Stream {
    let mut stream = new(shape.data);
    (stream.name, stream.clock) = (name.into(), clock.into());
    (stream.keep_bits, stream.user_bits) = (shape.keep, shape.user);
    stream
}
