//! The memory cores' parameters.

use orbitgate_hdl::Design;

#[test]
fn impossible_memories_are_refused_with_a_mend() {
    for (core, message) in [
        (
            "m: {type: mass_memory, page_bytes: 1000}",
            "use 512 or 1024",
        ),
        ("m: {type: mass_memory, page_bytes: 4}", "from 8 to 1048576"),
        (
            "m: {type: mass_memory, data_bits: 8, pages: 65536}",
            "at most 32768 pages",
        ),
        ("m: {type: scrubbed_ram}", "add `words`"),
        ("m: {type: edac, data_bits: 24}", "`8`, `16`, `32` or `64`"),
        ("m: {type: edac, pipeline: 3}", "`0`, `1` or `2`"),
    ] {
        let error = Design::parse("d", format!("cores: {{{core}}}").as_bytes()).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}
