//! Compiles a model's C++ and links it with the parts that all models share.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::PoisonError;
use std::thread;

use super::{Toolchain, cache, ports, translate};
use crate::sim::{Model, Source};
use crate::{Error, Result, threads};

const MODEL_API: &str = include_str!("../../cpp/harness/model_api.h");
const PRELUDE: &str = include_str!("../../cpp/harness/prelude.h");
const RUNTIME: &str = include_str!("../../cpp/harness/runtime.cpp");
const TRACE_RUNTIME: &str = "#include \"verilated_vcd_c.cpp\"\n";
const COVERAGE_RUNTIME: &str = "#include \"verilated_cov.cpp\"\n";
const HARNESS: &str = include_str!("../../cpp/harness/harness.cpp");

/// Hidden symbols keep each model's runtime to itself, even beside another Verilator's.
const COMMON_FLAGS: &str = "-std=gnu++17 -fPIC -fvisibility=hidden -pthread -pipe -w";
/// Only the model is optimised: the runtime's work is done before the first cycle.
const MODEL_OPTIMISATION: &str = "-O1";
const LINK_FLAGS: &str = "-shared -s -o model.so";
/// For a compiler whose C++ library is not the one that this program has loaded, and may be newer.
/// The model takes its own along, and shares no symbol with the other.
const OWN_LIBRARY_FLAGS: &str = "-static-libstdc++ -static-libgcc -Wl,--version-script=exports.map";
const EXPORTS: &str = "{ global: orbitgate_model_api; local: *; };\n";
/// Clang leaves a call to it in Verilator's runtime.
const ATOMIC_LIBRARY: &str = "-Wl,--as-needed,-latomic";
/// How `eval()` calls the model's logic. If it does not, the harness takes no short cut.
const DIRECT_EVAL: &str = "Vdut___024root___eval(&(vlSymsp->TOP));";

/// What a model can do besides simulating.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extra {
    Nothing,
    Trace,
    Coverage,
}

impl Toolchain {
    /// Builds a model, or finds it in the cache.
    pub fn build(&self, source: &Source) -> Result<Model> {
        self.build_with(source, Extra::Nothing, HARNESS)
    }

    /// Builds a slower model that can write a waveform of all its signals.
    pub fn build_traced(&self, source: &Source) -> Result<Model> {
        self.build_with(source, Extra::Trace, HARNESS)
    }

    /// Builds a slower model that counts the lines that run and the bits that change.
    pub(crate) fn build_covered(&self, source: &Source) -> Result<Model> {
        self.build_with(source, Extra::Coverage, HARNESS)
    }

    fn build_with(&self, source: &Source, extra: Extra, harness: &str) -> Result<Model> {
        let source = self.preprocess(source)?;
        let flags = [
            translate::FLAGS,
            match extra {
                Extra::Nothing => "",
                Extra::Trace => translate::TRACE_FLAGS,
                Extra::Coverage => translate::COVERAGE_FLAGS,
            },
        ]
        .join(" ");
        let defines = format!(
            "-DVM_TRACE={} -DVM_COVERAGE={} -DORBITGATE_GUARD_LOOPS={}",
            u8::from(extra == Extra::Trace),
            u8::from(extra == Extra::Coverage),
            u8::from(!source.generated)
        );
        let file_name = source.plain_file_name();
        let key = self.key(&[
            &source.verilog,
            &source.top,
            &file_name,
            &flags,
            &defines,
            harness,
        ]);

        let entry =
            self.cache
                .entry(&format!("model-{key}"), &["model.so", "Vdut.h"], |folder| {
                    self.translate(&source, &flags, folder)?;
                    refuse_inout(&source, folder)?;
                    write_harness(folder, harness).map_err(Error::cache(folder))?;
                    let direct = extra != Extra::Trace
                        && read(&folder.join("Vdut.cpp"))?.contains(DIRECT_EVAL);
                    let defines = format!("{defines} -DORBITGATE_DIRECT_EVAL={}", u8::from(direct));
                    self.compile_model(folder, &defines, extra)
                })?;
        let header = read(&entry.join("Vdut.h"))?;
        let ports = ports::declared(&header)
            .into_iter()
            .map(|(_, port)| port)
            .collect();
        Ok(Model::new(&source, entry.join("model.so"), ports))
    }

    /// A key that covers `inputs` and all that goes into every build.
    fn key(&self, inputs: &[&str]) -> String {
        let include = self.include.to_string_lossy();
        let tools = [
            &self.verilator_version,
            &self.compiler_version,
            &*include,
            std::env::consts::ARCH,
        ];
        let recipe = [
            COMMON_FLAGS,
            MODEL_OPTIMISATION,
            LINK_FLAGS,
            OWN_LIBRARY_FLAGS,
            ATOMIC_LIBRARY,
            DIRECT_EVAL,
        ];
        let sources = [MODEL_API, PRELUDE, RUNTIME, TRACE_RUNTIME, COVERAGE_RUNTIME];
        cache::key(&[&tools[..], &recipe, &sources, inputs].concat())
    }

    fn compile_model(&self, folder: &Path, defines: &str, extra: Extra) -> Result<()> {
        // On a cold cache the runtime takes longest, and only the linker needs it.
        let (model, runtime) = thread::scope(|scope| {
            let runtime = scope.spawn(|| self.runtime_object("runtime", RUNTIME));
            let model = self
                .compile_harness(folder, defines)
                .and_then(|()| match extra {
                    Extra::Nothing => Ok(None),
                    Extra::Trace => self.runtime_object("trace", TRACE_RUNTIME).map(Some),
                    Extra::Coverage => self.runtime_object("coverage", COVERAGE_RUNTIME).map(Some),
                });
            (model, threads::join(runtime))
        });
        let objects: Vec<_> = [runtime?]
            .into_iter()
            .chain(model?)
            .map(OsString::from)
            .collect();
        self.link(folder, &objects)
    }

    fn link(&self, folder: &Path, objects: &[OsString]) -> Result<()> {
        // Not every system has these libraries, nor needs them, so each is dropped in turn.
        let with_atomic = [objects, &[ATOMIC_LIBRARY.into()]].concat();
        let link = |flags| {
            let flags = format!("{LINK_FLAGS} {flags} harness.o");
            self.compile(folder, &flags, &with_atomic)
                .or_else(|_| self.compile(folder, &flags, objects))
        };
        if self.has_other_library() {
            write(&folder.join("exports.map"), EXPORTS)?;
            return link(OWN_LIBRARY_FLAGS).or_else(|_| link(""));
        }
        link("")
    }

    /// Whether the compiler's `libstdc++` is another file than this program's. Only Linux tells.
    fn has_other_library(&self) -> bool {
        let Ok(loaded) = fs::read_to_string("/proc/self/maps") else {
            return false;
        };
        let named = self.compiler.ask(&["-print-file-name=libstdc++.so"]);
        let library = named.ok().and_then(|path| fs::canonicalize(path).ok());
        library.is_none_or(|path| !loaded.contains(&*path.to_string_lossy()))
    }

    fn compile_harness(&self, folder: &Path, defines: &str) -> Result<()> {
        let prelude = self.shared_part("prelude", &["prelude.h", "prelude.h.gch"], |folder| {
            write(&folder.join("prelude.h"), PRELUDE)?;
            self.compile(
                folder,
                &format!("{MODEL_OPTIMISATION} -c -x c++-header prelude.h -o prelude.h.gch"),
                &[],
            )
        })?;
        let flags = format!("{MODEL_OPTIMISATION} {defines} -c harness.cpp -include");
        match self.compile(folder, &flags, &[prelude.into()]) {
            // Clang refuses the header once the cache has been copied or the system updated.
            Err(Error::ToolBroke { problem, .. })
                if ["precompiled", "PCH", ".gch"]
                    .iter()
                    .any(|x| problem.contains(x)) =>
            {
                write(&folder.join("prelude.h"), PRELUDE)?;
                self.compile(folder, &flags, &["prelude.h".into()])
            }
            outcome => outcome,
        }
    }

    fn runtime_object(&self, name: &str, text: &str) -> Result<PathBuf> {
        self.shared_part(name, &["part.o"], |folder| {
            write(&folder.join("part.cpp"), &[PRELUDE, text].concat())?;
            self.compile(folder, "-O0 -c part.cpp", &[])
        })
    }

    /// The first of `files`, in an entry that is the same for all models.
    fn shared_part(
        &self,
        name: &str,
        files: &[&str],
        build: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<PathBuf> {
        let name = format!("{name}-{}", self.key(&[]));
        let part = self.cache.folder.join(&name).join(files[0]);
        let checked = || {
            self.checked_parts
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if !(checked().contains(&part) && part.exists()) {
            self.cache.entry(&name, files, build)?;
            checked().push(part.clone());
        }
        Ok(part)
    }

    fn compile(&self, folder: &Path, flags: &str, paths: &[OsString]) -> Result<()> {
        let includes =
            [&self.include, &self.include.join("vltstd")].map(|path| ["-I".into(), path.into()]);
        let flags = COMMON_FLAGS
            .split_whitespace()
            .chain(flags.split_whitespace())
            .map(OsString::from);
        let arguments: Vec<_> = includes
            .into_iter()
            .flatten()
            .chain(flags)
            .chain(paths.iter().cloned())
            .collect();
        self.compiler.run(folder, &arguments).map(drop)
    }
}

fn refuse_inout(source: &Source, folder: &Path) -> Result<()> {
    if !read(&folder.join("Vdut.h"))?.contains("VL_INOUT") {
        return Ok(());
    }
    Err(Error::Verilog {
        file: source.name(),
        problem: "has an inout port, which the bench cannot drive: split it in a wrapper".into(),
    })
}

/// Puts the harness beside Verilator's files, with the lists of those files and of the ports.
fn write_harness(folder: &Path, harness: &str) -> std::io::Result<()> {
    let mut sources = Vec::new();
    for file in fs::read_dir(folder)? {
        let name = file?.file_name().to_string_lossy().into_owned();
        if name.starts_with("Vdut") && name.ends_with(".cpp") {
            sources.push(format!("#include \"{name}\"\n"));
        }
    }
    sources.sort();
    let header = fs::read_to_string(folder.join("Vdut.h"))?;
    let members = ports::declared(&header)
        .into_iter()
        .map(|(member, _)| format!("PORT({member})\n"));
    fs::write(folder.join("sources.inc"), sources.concat())?;
    fs::write(folder.join("ports.inc"), members.collect::<String>())?;
    fs::write(folder.join("model_api.h"), MODEL_API)?;
    fs::write(folder.join("harness.cpp"), harness)
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).map_err(Error::cache(path))
}

fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).map_err(Error::cache(path))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Settings;

    #[test]
    fn source_flags_harness_and_tool_versions_each_force_a_rebuild() {
        let cache = tempfile::tempdir().unwrap();
        let settings = Settings {
            cache: cache.path().into(),
            ..Settings::from_env()
        };
        let mut tools = Toolchain::new(&settings).unwrap();
        let source = |value| {
            Source::new(
                "m",
                format!("module m(output y); assign y = {value}; endmodule"),
            )
        };
        let models = || {
            let names = fs::read_dir(cache.path())
                .unwrap()
                .map(|entry| entry.unwrap().file_name());
            names
                .filter(|name| name.to_string_lossy().starts_with("model-"))
                .count()
        };

        tools.build(&source(0)).unwrap();
        tools.build(&source(0)).unwrap();
        assert_eq!(models(), 1, "nothing changed");
        tools.build(&source(1)).unwrap();
        assert_eq!(models(), 2, "the source");
        tools
            .build(&Source {
                generated: true,
                ..source(0)
            })
            .unwrap();
        assert_eq!(models(), 3, "a flag");
        tools
            .build_with(&source(0), Extra::Nothing, &format!("{HARNESS}// changed"))
            .unwrap();
        assert_eq!(models(), 4, "the harness");

        // With a compiler that always fails, a build succeeds only if it comes from the cache.
        tools.compiler.program = "false".into();
        tools.build(&source(0)).unwrap();
        tools.verilator_version.push('1');
        assert!(
            matches!(tools.build(&source(0)), Err(Error::ToolBroke { .. })),
            "Verilator's version"
        );
        tools.verilator_version.pop();
        tools.compiler_version.push('1');
        assert!(
            matches!(tools.build(&source(0)), Err(Error::ToolBroke { .. })),
            "the compiler's version"
        );
    }
}
