use orbitgate_constraints::{Board, Clock, Constraints, Device};

#[test]
fn devices_go_by_many_names() {
    for (id, names) in [
        (
            "ice40-hx8k",
            ["ice40-hx8k", "HX8K", "iCE40HX8K", "ice40_hx8k"],
        ),
        (
            "ice40-up5k",
            ["ICE40-UP5K", "up5k", "iCE40UP5K", "iCE40 UP5K"],
        ),
        ("ecp5-25f", ["25f", "25k", "LFE5U-25F", "ecp5-25k"]),
        ("ecp5-85f", ["85F", "ECP5-85F", "lfe5u85f", "85k"]),
    ] {
        for name in names {
            assert_eq!(name.parse::<Device>().unwrap().id(), id);
        }
    }
    let error = "hx8l".parse::<Device>().unwrap_err().to_string();
    assert!(error.contains("did you mean `ice40-hx8k`?"), "{error}");
    let error = Board::built_in("icebraker").unwrap_err().to_string();
    assert!(error.contains("did you mean `icebreaker`?"), "{error}");
}

fn pins_of(board: &Board) -> (&'static str, String) {
    Constraints::for_board(board).for_nextpnr(board.device().family())
}

#[test]
fn built_in_boards_have_their_makers_pins() {
    let pins = |id| pins_of(Board::built_in(id).unwrap());
    let icebreaker = "set_io clk 35\nset_io -pullup yes button 10\nset_io led_pass 37\n\
                      set_io led_fail 11\nset_frequency clk 12\n";
    assert_eq!(pins("iCEBreaker"), ("pcf", icebreaker.to_owned()));
    assert_eq!(
        pins("hx8k-breakout").1,
        "set_io clk J3\nset_io led_pass B5\nset_frequency clk 12\n"
    );
    let ulx3s = r#"LOCATE COMP "clk" SITE "G2";
IOBUF PORT "clk" IO_TYPE=LVCMOS33 PULLMODE=NONE;
LOCATE COMP "button" SITE "R1";
IOBUF PORT "button" IO_TYPE=LVCMOS33 PULLMODE=DOWN;
LOCATE COMP "led_pass" SITE "C1";
IOBUF PORT "led_pass" IO_TYPE=LVCMOS33 PULLMODE=NONE;
LOCATE COMP "led_fail" SITE "B2";
IOBUF PORT "led_fail" IO_TYPE=LVCMOS33 PULLMODE=NONE;
FREQUENCY PORT "clk" 25 MHZ;
"#;
    assert_eq!(pins("ulx3s-85f"), ("lpf", ulx3s.to_owned()));
    assert_eq!(pins("ulx3s-25f"), pins("ulx3s"));
}

#[test]
fn the_sdc_period_is_never_slacker_than_the_clock() {
    let sdc = Constraints::for_clock("150 MHz".parse().unwrap()).sdc();
    assert_eq!(
        sdc,
        "create_clock -name clk -period 6.666 [get_ports {clk}]\n"
    );
}

#[test]
fn clocks_are_finite_and_in_mhz() {
    for text in ["0", "-5", "nan", "inf", "12000000", "12 kHz", "12,5", ""] {
        assert!(text.parse::<Clock>().is_err(), "{text}");
    }
    let clock = Clock::from_mhz(200.0).unwrap();
    assert_eq!(clock.missed_by(200.0), None);
    assert_eq!(
        clock.missed_by(160.0).unwrap().to_string(),
        "misses 200 MHz by 40.00 MHz: it reaches 160.00 MHz, and its critical path is 1.250 ns too long"
    );
}

const OWN: &str = "\
device: 25F
package: cabga256
clock: {pin: p6, mhz: 25}
leds:
  pass: {pin: T6, active: low}
";

#[test]
fn a_users_board_chooses_its_package_speed_and_levels() {
    let text = format!("{OWN}version: 1\nspeed: 8\nio_standard: lvcmos25\n");
    let board = Board::parse("boards/mine.yaml", text.as_bytes()).unwrap();
    assert_eq!((board.id(), board.name()), ("mine", "mine"));
    assert_eq!(board.device().to_string(), "LFE5U-25F-8 CABGA256");
    let start = "LOCATE COMP \"clk\" SITE \"P6\";\nIOBUF PORT \"clk\" IO_TYPE=LVCMOS25 ";
    assert!(pins_of(&board).1.starts_with(start));
}

#[test]
fn a_mistake_in_a_board_file_gets_its_line_and_its_mend() {
    let ice40 = "device: up5k\nclock: {pin: 35, mhz: 12}\nleds: {pass: {pin: 11, active: low}}\n";
    for (text, line, message, help) in [
        (
            OWN.replace("25F", "ecp5-52f"),
            1,
            "unknown device",
            "`ecp5-25f`",
        ),
        (
            OWN.replace("256", "265"),
            2,
            "unknown package",
            "did you mean `CABGA256`",
        ),
        (
            OWN.replace("p6", "Z9"),
            3,
            "CABGA256 has no user pin `Z9`",
            "check `package`",
        ),
        (
            OWN.replace("25}", "25000000}"),
            3,
            "expected a clock rate",
            "in MHz",
        ),
        (
            OWN.replace("T6", "P6"),
            5,
            "also used on line 3",
            "a pin of its own",
        ),
        (
            OWN.replace(", active: low", ""),
            5,
            "`active` is missing",
            "`high` or `low`",
        ),
        (
            OWN.replace("leds", "led"),
            4,
            "unknown key",
            "did you mean `leds`",
        ),
        (
            format!("{ice40}version: 2\nuart: 9"),
            4,
            "needs version 2",
            "a newer one",
        ),
        (format!("{ice40}speed: 6"), 4, "only for the ECP5", "remove"),
        (
            format!("{ice40}button: {{pin: 10, active: high, pull: down}}"),
            4,
            "no pull-down",
            "none",
        ),
    ] {
        let error = Board::parse("mine.yaml", text.as_bytes()).unwrap_err();
        assert_eq!(error.position().unwrap().0, line, "{error}");
        assert!(
            error.message().contains(message) && error.help().unwrap().contains(help),
            "{error}"
        );
    }
}

#[test]
fn a_name_in_another_code_page_is_refused() {
    let board =
        |name: &[u8]| Board::parse("mine.yaml", &[OWN.as_bytes(), b"name: ", name].concat());
    assert_eq!(board("Moë".as_bytes()).unwrap().name(), "Moë");
    assert_eq!(
        board(b"Mo\xEB").unwrap_err().message(),
        "the name is not in UTF-8"
    );
}

#[test]
fn the_self_test_gets_each_boards_levels() {
    let levels = |id| {
        let panel = Board::built_in(id).unwrap().panel();
        (panel.clock_hz, panel.button, panel.pass_led, panel.fail_led)
    };
    assert_eq!(
        levels("icebreaker"),
        (12_000_000, Some(false), false, Some(false))
    );
    assert_eq!(levels("hx8k-breakout"), (12_000_000, None, true, None));
    assert_eq!(levels("ulx3s"), (25_000_000, Some(true), true, Some(true)));
}
