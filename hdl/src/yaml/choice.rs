//! Words from a fixed list: their spellings, and suggestions for a slip.

use super::{Node, Problem};

/// A value that a file gives as one word of a list.
pub trait Choice: Copy + PartialEq + 'static {
    /// What a message calls such a value.
    const WHAT: &str;
    /// Each value and its word.
    const WORDS: &[(&str, Self)];
}

/// Declares an enum that is read from, and displays as, one word for each variant.
macro_rules! choices {
    (
        $(#[$doc:meta])*
        pub enum $name:ident ($what:literal) {
            $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)+
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)+
        }

        impl $crate::yaml::Choice for $name {
            const WHAT: &str = $what;
            const WORDS: &[(&str, Self)] = &[$(($word, Self::$variant)),+];
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $word,)+
                })
            }
        }
    };
}
pub(crate) use choices;

impl Node {
    /// The value that goes with this word. `what` names such a word in a message.
    pub fn one_of<'a, T>(
        &self,
        what: &str,
        options: impl IntoIterator<Item = (&'a str, T)>,
    ) -> Result<T, Problem> {
        let mut words = Vec::new();
        for (word, value) in options {
            if self.is(word) {
                return Ok(value);
            }
            words.push(word);
        }
        let text = self
            .text()
            .map_err(|_| self.expected(&alternatives(&words)))?;
        Err(self
            .problem(format!("unknown {what} {}", self.describe()))
            .help(suggestion(text, &words)))
    }

    /// Whether this is `word`, in any letter case and in British or American spelling.
    pub fn is(&self, word: &str) -> bool {
        self.text()
            .is_ok_and(|text| canonical(text) == canonical(word))
    }
}

fn canonical(word: &str) -> String {
    word.to_ascii_lowercase().replace("izer", "iser")
}

/// Help for someone who wrote `text` in place of one of `words`.
pub fn suggestion(text: &str, words: &[&str]) -> String {
    let all = alternatives(words);
    match (closest(text, words.iter().copied()), words) {
        (Some(word), [_]) => format!("did you mean `{word}`?"),
        (None, [_]) => format!("the only choice is {all}"),
        (Some(word), _) => format!("did you mean `{word}`? The choices are {all}"),
        (None, _) => format!("the choices are {all}"),
    }
}

/// The one of `words` that `text` is most likely a slip for, if any is near and none as near.
pub fn closest<'a>(text: &str, words: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const NEAR: f64 = 0.8;
    let text = canonical(text);
    let mut near: Vec<_> = words
        .into_iter()
        .map(|word| (strsim::jaro_winkler(&text, &canonical(word)), word))
        .filter(|(likeness, _)| *likeness >= NEAR)
        .collect();
    near.sort_by(|a, b| b.0.total_cmp(&a.0));
    match near[..] {
        [(best, _), (second, _), ..] if best == second => None,
        [(_, word), ..] => Some(word),
        [] => None,
    }
}

/// The items in backquotes, as in "`a`, `b` or `c`".
pub fn alternatives(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let mut items: Vec<_> = items.into_iter().map(|item| format!("`{item}`")).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} or {last}", items.join(", "))
    }
}
