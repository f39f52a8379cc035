//! Tables of keys. A key is declared once, and its table gives the reader, the JSON Schema, the
//! echo in a core's header, the manual's table and the sweep.
//!
//! ```
//! use orbitgate_hdl::{keys::*, yaml};
//!
//! keys! {
//!     KEYS {
//!         /// Words that the FIFO holds.
//!         DEPTH: usize = key("depth", &Whole(2..=4096)).sweep("2|3|4096");
//!         /// Each side has a clock of its own.
//!         TWO_CLOCKS: bool = key("two_clocks", &Flag).or("false");
//!     }
//! }
//!
//! let echo = yaml::read("fifo.yaml", b"depth: 0x10", |root| {
//!     let keys = KEYS.open(root)?;
//!     assert_eq!((keys.value(&DEPTH)?, keys.value(&TWO_CLOCKS)?), (16, false));
//!     Ok(keys.echo())
//! })?;
//! assert_eq!(echo, [("depth", "16".into()), ("two_clocks", "false".into())]);
//! # Ok::<(), orbitgate_hdl::FileError>(())
//! ```

mod key;
mod nested;
mod rule;
mod scalar;
pub mod schema;
mod table;
mod values;

pub use super::yaml::{Node, Problem};
pub use crate::keys_table as keys;
pub use key::{Key, Kind, Row, key};
pub use nested::{
    Hinted, List, Mapping, Named, NamedLike, OneOrList, Or, Part, Shorthand, braced, or_none,
};
pub use rule::{Rule, Then, Then::*, When, When::*};
pub use scalar::{Among, Bytes, Flag, Hertz, Hex, Real, Text, Whole, Words, words};
pub use serde_json::{Value as Json, json};
pub use table::{Rows, Table};
pub use values::{Parameter, Values};

/// The key that every kind of file takes. [`Node::check_version`] reads it.
pub const VERSION: Key<usize> = key("version", &Among(&[super::yaml::VERSION]))
    .optional()
    .meaning("Version of the file format");

/// Declares [`Table`]s, and a constant for each of their keys.
///
/// A row is `NAME: Type = key(...);` under its sentence, or the bare name of a key or a table that
/// is declared elsewhere. After the rows come any [`Rule`]s, each as `[When, ...] => Then;`.
#[doc(hidden)]
#[macro_export]
macro_rules! keys_table {
    (@row [$($sentence:literal)*] $name:ident) => {};
    (@row [$($sentence:literal)*] $name:ident: $value:ty = $key:expr) => {
        $(#[doc = $sentence])*
        pub(crate) const $name: $crate::keys::Key<$value> = $key.meaning(concat!($($sentence),*));
    };
    ($(
        $(#[$doc:meta])*
        $table:ident {
            $($(#[doc = $sentence:literal])* $name:ident $(: $value:ty = $key:expr)?;)+
            $([$($when:expr),*] => $then:expr;)*
        }
    )+) => {$(
        $($crate::keys_table!(@row [$($sentence)*] $name $(: $value = $key)?);)+
        $(#[$doc])*
        pub(crate) const $table: $crate::keys::Table = $crate::keys::Table {
            rows: &[$(&$name),+],
            rules: &[$($crate::keys::Rule { when: &[$($when),*], then: $then }),*],
        };
    )+};
}
