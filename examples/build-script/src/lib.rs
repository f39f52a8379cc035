//! A crate that carries a core, which its build script generates.

/// The folder of the core's package.
pub const PACKAGE: &str = concat!(env!("OUT_DIR"), "/fecf");

/// The core's Verilog.
pub const VERILOG: &str = include_str!(concat!(env!("OUT_DIR"), "/fecf/fecf.v"));

#[test]
fn the_core_passes_its_testbench() {
    let run = r#"iverilog -o ../fecf.vvp fecf_tb.v fecf.v && vvp ../fecf.vvp"#;
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", run])
        .current_dir(PACKAGE)
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("PASS fecf"));
    assert!(VERILOG.contains("input  wire [31:0] s_axis_tdata"));
}
