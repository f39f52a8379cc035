//! What a wrong file is told.

use super::{parse, refused, with_keys};

#[test]
fn an_error_shows_the_place_the_line_and_the_mend() {
    let error = parse("cores:\n  tx:\n    type: randomiser\n    sequnce: tm255\n").unwrap_err();
    assert_eq!(
        error.to_string(),
        "design.yaml:4:5: unknown key `sequnce`
 4 |     sequnce: tm255
   |     ^^^^^^^
help: did you mean `sequence`? The choices are `type`, `sequence` or `width`"
    );
}

#[test]
fn mistakes_in_the_layout_are_placed() {
    for (text, position, phrase) in [
        (
            "cores:\n\ttx:\n\t\ttype: crc\n",
            (2, 1),
            "indented with a tab",
        ),
        (
            "cores:\n  tx:\n    type: crc\n\twidth: 8\n",
            (4, 1),
            "indented with a tab",
        ),
        (
            "cores:\n  tx:\n  \ttype: crc\n",
            (3, 3),
            "indented with a tab",
        ),
        (
            "cores:\n  tx:\n    type: crc\n    \twidth: 8\n",
            (4, 5),
            "indented with a tab",
        ),
        (
            "cores:\n  a: {type: crc}\n  a: {type: crc}\n",
            (3, 3),
            "already on line 2",
        ),
        (
            "cores:\n  a:\n    type: crc\n    Type: crc\n",
            (4, 5),
            "duplicate key `Type`",
        ),
        (
            "cores:\n  a: {type: crc}\n  A: {type: crc}\n",
            (3, 3),
            "only in letter case",
        ),
        ("core:\n  a: {type: crc}\n", (1, 1), "did you mean `cores`?"),
        ("```yaml\ncores: {}\n```\n", (1, 1), "Markdown fence"),
        ("cores:\n  a: {type: crc\n", (2, 16), "not valid YAML"),
        ("version: 1\n", (1, 1), "`cores` is missing"),
        ("version: 2\nboards: []\n", (1, 10), "install a newer one"),
        ("version: 0\ncores: {}\n", (1, 10), "expected `1`"),
        ("cores: {}\n", (1, 1), "1 to 1024 cores, found 0"),
        ("cores:\ntx: {type: crc}\n", (2, 1), "unknown key `tx`"),
        ("cores:\n  - type: crc\n", (1, 1), "without `-`"),
        ("cores:\n  type: crc\n", (2, 3), "has no name"),
        ("cores:\n  tx:\n  type: crc\n", (2, 3), "indent"),
        (
            "cores:\n  tx:\n    type:crc\n",
            (3, 5),
            "a colon and a space",
        ),
        (
            "cores:\n  tx: {type: crc, width:8}\n",
            (2, 19),
            "a space after the colon",
        ),
        (
            "cores:\n  tx:\n    type: crc\n    width:\n",
            (4, 5),
            "found nothing",
        ),
        ("cores:\n  tx:\n    width: 8\n", (2, 3), "`type` is missing"),
        (
            "cores:\n  tx:\n    tpye: crc\n",
            (3, 5),
            "did you mean `type`?",
        ),
        (
            "cores: {a: {type: crc}}\n---\ncores: {}\n",
            (3, 1),
            "a second YAML document",
        ),
        ("cores: &a {tx: *a}\n", (1, 16), "inside the value"),
        ("cores: {tx: *a}\n", (1, 13), "unknown anchor"),
        ("cores: {tx: {<<: 3}}\n", (1, 18), "found `3`"),
    ] {
        assert_eq!(refused(text, phrase).position(), Some(position), "{text}");
    }
}

#[test]
fn a_file_with_nothing_in_it_says_so() {
    for text in ["", "\n", "# later\n", "---\n", "\u{FEFF}"] {
        refused(text, "the file is empty");
    }
}

#[test]
fn illegal_names_are_refused_by_name() {
    let design = |name: &str| format!("cores:\n  '{name}': {{type: crc}}\n");
    for name in [
        "module",
        "expect",
        "logic",
        "xor",
        "within",
        "std",
        "2fast",
        "a-b",
        "a b",
        "a$b",
        "../up",
        "é",
        "",
        "clk",
        "rst",
        "s_axis_tdata",
        "a__b",
        "a_",
        &"a".repeat(65),
    ] {
        refused(design(name), &format!("cannot be called `{name}`"));
    }
    refused(design("leo-tx"), "call it `leo_tx`");
    refused(design("2fast"), "call it `core_2fast`");
    for name in ["Module", "_tx", "crc", "no", "e10", "clk2", &"a".repeat(64)] {
        assert_eq!(parse(design(name)).unwrap().cores()[0].name(), name);
    }
}

#[test]
fn limits_hold() {
    let cores = |count| {
        (0..count).fold("cores:\n".to_owned(), |text, n| {
            text + &format!("  c{n}: {{type: crc}}\n")
        })
    };
    assert_eq!(parse(cores(1024)).unwrap().cores().len(), 1024);
    refused(cores(1025), "1 to 1024 cores");
    refused(cores(1) + &"#".repeat(1 << 20), "limit of 1 MiB");
    refused("[".repeat(40) + &"]".repeat(40), "limit of 32");
    refused("- ".repeat(100_000), "limit of 32");
    refused("[".repeat(100_000), "limit");

    let aliases = |copies: usize| {
        let level = |n: usize| {
            format!(
                "a{n}: &a{n} [{}]\n",
                format!("*a{}, ", n - 1).repeat(copies)
            )
        };
        (1..99).fold("a0: &a0 x\n".to_owned(), |text, n| text + &level(n))
    };
    refused(aliases(9), "limit of 200000 values");
    refused(aliases(1), "limit of 32");
}

#[test]
fn a_long_line_gives_a_short_message() {
    let length = |repeats| {
        let keys = format!("{}type: {}", " ".repeat(repeats), "x".repeat(repeats));
        refused(with_keys(&keys), "unknown core type")
            .to_string()
            .len()
    };
    // The column has two more digits.
    assert!(length(100_000) <= length(1000) + 2 && length(1000) < 800);
}
