//! Where outside tools are looked for.

use std::env;
use std::path::{Path, PathBuf};

/// The path in an environment variable. An empty one counts as unset.
pub fn path_in(variable: &str) -> Option<PathBuf> {
    let value = env::var_os(variable).filter(|value| !value.is_empty());
    value.map(PathBuf::from)
}

/// Folders that may hold tools, in order.
#[derive(Clone, Debug)]
pub struct SearchPath(Vec<PathBuf>);

impl SearchPath {
    /// The `PATH`, then the `.venv` that `ci/setup` makes, if this program runs from a checkout.
    pub fn from_environment() -> Self {
        let path = path_in("PATH");
        Self::new(
            path.iter()
                .flat_map(env::split_paths)
                .chain(checkout_venv()),
        )
    }

    /// Only these folders.
    pub fn new(folders: impl IntoIterator<Item = PathBuf>) -> Self {
        Self(folders.into_iter().collect())
    }

    /// Every copy of a program. The paths are absolute, because tools run in other folders.
    pub fn copies<P: AsRef<Path>>(&self, program: P) -> impl Iterator<Item = PathBuf> {
        (self.0.iter()).filter_map(move |folder| existing(&folder.join(&program)))
    }

    /// The first copy of a command. As in a shell, one that names a folder is not searched for.
    pub fn find(&self, command: impl AsRef<Path>) -> Option<PathBuf> {
        match command.as_ref() {
            path if path.components().count() > 1 => existing(path),
            name => self.copies(name).next(),
        }
    }

    /// The first of these commands that is installed.
    pub fn find_any(&self, commands: &[&str]) -> Option<PathBuf> {
        commands.iter().find_map(|command| self.find(command))
    }
}

fn existing(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path).ok().filter(|path| path.is_file())
}

/// The virtual environment of the checkout that holds this program's `target` folder, or else of
/// the one that it was built from. The current folder is never searched: it may be a stranger's.
fn checkout_venv() -> Option<PathBuf> {
    let program = env::current_exe().unwrap_or_default();
    let target = program
        .ancestors()
        .find(|folder| folder.file_name() == Some("target".as_ref()));
    target
        .into_iter()
        .chain([Path::new(env!("CARGO_MANIFEST_DIR"))])
        .filter_map(Path::parent)
        .map(|checkout| checkout.join(".venv").join("bin"))
        .find(|bin| bin.is_dir())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn names_are_searched_for_in_order_and_paths_are_not() {
        let top = tempfile::tempdir().unwrap();
        let at = |path: &str| top.path().join(path);
        for file in ["a/two", "b/one", "b/two", "a/one/inner"] {
            fs::create_dir_all(at(file).parent().unwrap()).unwrap();
            fs::write(at(file), "").unwrap();
        }
        let search = SearchPath::new(["absent", "a", "b"].map(at));
        assert_eq!(
            Vec::from_iter(search.copies("two")),
            ["a/two", "b/two"].map(at)
        );
        // `a/one` is a folder, and the order of the names comes before that of the folders.
        assert_eq!(search.find_any(&["none", "one", "two"]), Some(at("b/one")));
        assert_eq!(search.find(at("b/two")), Some(at("b/two")));
        assert_eq!(search.find("one/inner"), None);
    }
}
