//! The examples and a package, with the tools that they are meant for. Each also meets a broken core.

use crate::sandbox::Sandbox;

const BREAK: &str = "sed -i 's/ ^ / | /' build/leo_tx/leo_tx.v";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let generate = r#"cp -r "$CHECKOUT/examples" . && orbitgate generate examples/design.yaml"#;
    sandbox.shell(generate).success();
    sandbox
}

#[test]
fn litex_wraps_a_core_and_it_still_verifies() {
    let sandbox = sandbox();
    let check = "python3 examples/litex/transmitter.py build/leo_tx > transmitter.v
                 sed s/leo_tx/transmitter/ examples/design.yaml | orbitgate verify - --rtl transmitter.v";
    assert!(sandbox.shell(check).success().contains("PASS  transmitter"));
}

#[test]
fn litex_dma_reads_every_word_right_only_on_the_classic_bus() {
    let sandbox = sandbox();
    let copy = |bus: &str| {
        let script = format!(
            "sed s/wishbone_classic/{bus}/ examples/litex/memory.yaml | orbitgate generate - -o {bus}
             python3 examples/litex/memory.py {bus}/workspace > memory.v
             iverilog -o memory.vvp examples/litex/memory_tb.v memory.v && vvp memory.vvp"
        );
        sandbox.shell(&script).success().to_owned()
    };
    assert!(copy("wishbone_classic").contains("256 of 256 words"));
    let pipelined = copy("wishbone");
    assert!(pipelined.contains(" of 256 words") && !pipelined.contains("256 of 256"));
    let datasheet = sandbox.shell("cat wishbone/workspace/workspace_datasheet.md");
    assert!(datasheet.success().contains("`bus: wishbone_classic`"));
}

#[test]
fn cocotb_drives_a_core() {
    let sandbox = sandbox();
    let test = "python3 examples/cocotb/test_downlink.py examples/design.yaml build/leo_tx";
    assert!(sandbox.shell(test).success().contains("PASS=1 FAIL=0"));
    let broken = sandbox.shell(&format!("{BREAK}; rm -r sim_build; {test}"));
    broken.fails(1, &[]);
    assert!(broken.stdout.contains("PASS=0 FAIL=1"));
}

#[test]
fn fusesoc_takes_every_name_for_text() {
    let (sandbox, folder) = (Sandbox::new(), tempfile::tempdir().unwrap());
    let script = r#"
        export XDG_CACHE_HOME=$PWD XDG_CONFIG_HOME=$PWD XDG_DATA_HOME=$PWD
        for name in yes Off NULL _1; do
            echo "cores: {'$name': {type: crc}}" | orbitgate generate - -o ip
            fusesoc --cores-root ip/$name run --setup --target lint $name
            grep -x -- "--top-module $name" build/$name*/lint/*.vc
        done"#;
    let folder = folder.path().display();
    sandbox.shell(&format!("cd {folder}{script}")).success();
}

#[test]
fn fusesoc_runs_every_target_of_a_package_that_has_moved() {
    let sandbox = sandbox();
    // The makefiles of FuseSoC and Verilator cannot work in a folder with a space in its name.
    let moved = tempfile::tempdir().unwrap();
    let run = |target: &str| {
        let folder = moved.path().display();
        sandbox.shell(&format!(
            "rm -rf {folder}/ip; cp -r build/leo_tx {folder}/ip; cd {folder}
             XDG_CACHE_HOME=$PWD XDG_CONFIG_HOME=$PWD XDG_DATA_HOME=$PWD \\
             fusesoc --cores-root ip run --clean --target {target} leo_tx"
        ))
    };
    run("lint").success();
    for target in ["sim", "sim_verilator"] {
        assert!(run(target).success().contains("PASS leo_tx"), "{target}");
    }
    run("synth").success();
    let netlist = moved.path().join(format!(
        "build/leo_tx_{0}/synth/leo_tx_{0}.json",
        env!("CARGO_PKG_VERSION")
    ));
    assert!(
        std::fs::read_to_string(netlist)
            .unwrap()
            .contains("SB_LUT4")
    );

    sandbox.shell(BREAK).success();
    let broken = run("sim");
    assert!(broken.status != Some(0) && broken.stdout.contains("FAIL leo_tx"));
}
