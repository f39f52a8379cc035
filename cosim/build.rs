//! Compiles the C++ scheduler and agents. Verilator is not needed until a model is built, at run time.

const OUTSIDE_VECTORS: &str = "ORBITGATE_OUTSIDE_VECTORS";

const BRIDGES: [&str; 4] = [
    "src/sim/bridge.rs",
    "src/agents/sideband.rs",
    "src/agents/stream.rs",
    "src/agents/wishbone.rs",
];

fn main() {
    cxx_build::bridges(BRIDGES)
        .files(["cpp/sim/instance.cpp", "cpp/sim/scheduler.cpp"])
        .std("c++17")
        .opt_level(2)
        .debug(false)
        .compile("orbitgate-bench");
    for path in BRIDGES.into_iter().chain(["cpp"]) {
        println!("cargo::rerun-if-changed={path}");
    }

    // Only at compile time can the tests of spacecraft captures be marked as ignored.
    println!("cargo::rustc-check-cfg=cfg(outside_vectors)");
    println!("cargo::rerun-if-env-changed={OUTSIDE_VECTORS}");
    if std::env::var_os(OUTSIDE_VECTORS).is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=outside_vectors");
    }
}
