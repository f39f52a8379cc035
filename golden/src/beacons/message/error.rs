//! Why a message cannot be built.

/// Why a description gives no message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{problem}")]
#[non_exhaustive]
pub struct FieldError {
    /// The key at fault, which may be one that is missing.
    pub key: String,
    /// What is wrong. It names the key.
    pub problem: String,
    /// How to fix it.
    pub help: Option<String>,
}

impl FieldError {
    pub(super) fn new(key: &str, problem: String, help: Option<String>) -> Self {
        let key = key.into();
        Self { key, problem, help }
    }

    pub(super) fn missing(key: &str, legal: &str) -> Self {
        let help = Some(format!("add `{key}`: {legal}"));
        Self::new(key, format!("the key `{key}` is missing"), help)
    }

    pub(super) fn illegal(key: &str, legal: &str) -> Self {
        Self::new(key, format!("`{key}` must be {legal}"), None)
    }
}
