//! Why a packet, a frame or a control word cannot be built or read.

/// What is wrong with a packet, a frame or a control word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// A value does not fit its field.
    #[error("the {name} cannot be {value}: use {least} to {most}")]
    #[non_exhaustive]
    Field {
        /// The field's name in the standard.
        name: &'static str,
        /// The value given.
        value: usize,
        /// The least legal value.
        least: usize,
        /// The greatest legal value.
        most: usize,
    },
    /// There are more or fewer bytes than the headers and the layout call for.
    #[error("{what} needs {expected} bytes, and has {found}")]
    #[non_exhaustive]
    Length {
        /// The part.
        what: &'static str,
        /// The bytes that it has.
        found: usize,
        /// The bytes that it needs.
        expected: usize,
    },
    /// The version number is that of another structure.
    #[error("this is not {what}: its version field is {found} in place of {expected}")]
    #[non_exhaustive]
    Version {
        /// What was expected.
        what: &'static str,
        /// The value of the field.
        found: u32,
        /// The value that the structure has.
        expected: u32,
    },
    /// The frame error control field does not match the frame.
    #[error("the frame's FECF is wrong")]
    Fecf,
}

/// Refuses a `value` outside `least..=most`.
pub(crate) fn within(
    name: &'static str,
    value: usize,
    least: usize,
    most: usize,
) -> Result<usize, FormatError> {
    if (least..=most).contains(&value) {
        Ok(value)
    } else {
        Err(FormatError::Field {
            name,
            value,
            least,
            most,
        })
    }
}
