//! Compiles the C++ bench. Verilator is not needed until a model is built, at run time.

const OUTSIDE_VECTORS: &str = "ORBITGATE_OUTSIDE_VECTORS";

fn main() {
    cxx_build::bridges(["src/sim/bridge.rs", "src/benches/memory/bridge.rs"])
        .files(["cpp/bench/instance.cpp", "cpp/bench/stream_bench.cpp"])
        .file("cpp/bench/memory_bench.cpp")
        .std("c++17")
        .opt_level(2)
        .debug(false)
        .compile("orbitgate-bench");
    println!("cargo::rerun-if-changed=src/sim/bridge.rs");
    println!("cargo::rerun-if-changed=src/benches/memory/bridge.rs");
    println!("cargo::rerun-if-changed=cpp");

    // Only at compile time can the tests of spacecraft captures be marked as ignored.
    println!("cargo::rustc-check-cfg=cfg(outside_vectors)");
    println!("cargo::rerun-if-env-changed={OUTSIDE_VECTORS}");
    if std::env::var_os(OUTSIDE_VECTORS).is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=outside_vectors");
    }
}
