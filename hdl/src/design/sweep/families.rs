//! The values that the sweep gives each key. Where a key takes a range, they are its ends and the
//! sizes at which a circuit changes shape.

/// Cores that have the same keys.
pub(super) struct Family {
    /// The type's name, then any keys that do not vary.
    pub fixed: &'static str,
    /// Each key, with a dot if it is inside another, and its values between bars.
    pub keys: &'static [(&'static str, &'static str)],
}

const fn family(fixed: &'static str, keys: &'static [(&'static str, &'static str)]) -> Family {
    Family { fixed, keys }
}

const FLAG: &str = "false|true";
const WIDTH: (&str, &str) = ("width", "8|16|24|32|40|48|56|64");
const MODE: (&str, &str) = ("mode", "append|check");
const BASES: &str = "dual|conventional";
const DEPTHS: &str = "1|2|3|4|5|8";
const RANDOMISER: (&str, &str) = ("randomiser", "none|tm255|tm131071|tc255");
const ASM: (&str, &str) = ("asm", "7E|FAF320|1ACFFC1D|25D5C0CE8990F6C9461BF79C");
const INNER_CODE: (&str, &str) = (
    "convolutional",
    "none|{}|{invert_g2: false}|{rate: 2/3}|{rate: 3/4}|{rate: 5/6}|{rate: 7/8}|\
     {order: g2_first}",
);
const CHANNELS: (&str, &str) = ("virtual_channels", "1|[7, 2, 5]|8");
const ORDER: (&str, &str) = ("order", "fair|priority");
const TIMEOUT: (&str, &str) = ("timeout_frames", "1|9");
const CHIPS: (&str, &str) = ("width", "1|2|7|8|33|64");
const SAMPLE_WIDTH: (&str, &str) = ("sample_width", "4|9|16");
const DATA_BITS: (&str, &str) = ("data_bits", "8|16|32|64");
const BUS: (&str, &str) = ("bus", "wishbone|wishbone_classic");
const TURBO_FRAMES: (&str, &str) = ("frame_bytes", "223|446|892|1115");
const TURBO_RATES: &str = "1/2|1/3|1/4|1/6";

pub(super) const FAMILIES: &[Family] = &[
    family(
        "checksum",
        &[("algorithm", "sum8|sum16|xor8|fletcher16"), MODE, WIDTH],
    ),
    family(
        "crc",
        &[
            (
                "preset",
                "ccsds|crc8|xmodem|kermit|x25|modbus|crc32|crc32c|mpeg2",
            ),
            MODE,
            WIDTH,
        ],
    ),
    family(
        "crc, polynomial: 0x5, init: 0x3, xor_out: 0x6",
        &[
            ("bits", "3|12|21|31"),
            ("reflect_in", FLAG),
            ("reflect_out", FLAG),
            MODE,
            WIDTH,
        ],
    ),
    family(
        "rs_encoder",
        &[
            ("e", "16|8"),
            ("basis", BASES),
            ("interleave", DEPTHS),
            WIDTH_WITH_RS,
        ],
    ),
    family("randomiser", &[("sequence", "tm255|tm131071|tc255"), WIDTH]),
    family(
        "convolutional",
        &[
            ("rate", "1/2|2/3|3/4|5/6|7/8"),
            ("invert_g2", FLAG),
            ("order", "g1_first|g2_first"),
            ("nrzm", FLAG),
            WIDTH,
        ],
    ),
    family("turbo_encoder", &[TURBO_FRAMES, ("rate", TURBO_RATES)]),
    family("serialiser", &[("bits", "1|2"), WIDTH]),
    family(
        "downlink",
        &[
            ("frame_bytes", "1|3|61|2048"),
            ("fecf", FLAG),
            RANDOMISER,
            ASM,
            ("nrzm", FLAG),
            INNER_CODE,
            WIDTH,
        ],
    ),
    family(
        "downlink",
        &[
            ("frame_bytes", "8|120|223|1115|1784"),
            ("fecf", FLAG),
            ("rs.e", "16|8"),
            ("rs.basis", BASES),
            ("rs.interleave", DEPTHS),
            RANDOMISER,
            ASM,
            ("nrzm", FLAG),
            INNER_CODE,
            WIDTH_WITH_RS,
        ],
    ),
    family(
        "downlink",
        &[
            TURBO_FRAMES,
            ("fecf", FLAG),
            ("turbo.rate", TURBO_RATES),
            RANDOMISER,
            WIDTH,
        ],
    ),
    family(
        "framer, format: tm, spacecraft_id: 0x2A5",
        &[
            ("frame_bytes", "13|83|2048"),
            ("secondary_header_bytes", "0|63"),
            CHANNELS,
            ORDER,
            TIMEOUT,
            ("ocf", FLAG),
            ("fecf", FLAG),
        ],
    ),
    family(
        "framer, format: aos",
        &[
            ("issue", "4|5"),
            ("spacecraft_id", "0xA5|0x25A"),
            ("frame_bytes", "15|78|264"),
            ("insert_zone_bytes", "0|63"),
            CHANNELS,
            ORDER,
            TIMEOUT,
            ("ocf", FLAG),
            ("fecf", FLAG),
        ],
    ),
    family(
        "transmitter",
        &[
            (
                "framer",
                "{format: tm}|{format: aos, virtual_channels: 2, ocf: true}",
            ),
            (
                "downlink",
                "{frame_bytes: 21, fecf: true, randomiser: none}|\
                 {frame_bytes: 40, rs: {}, randomiser: tm255, convolutional: {rate: 7/8}}|\
                 {frame_bytes: 223, fecf: true, turbo: {rate: 1/3}, randomiser: tm255}",
            ),
            ("serialiser.bits", "1|2"),
        ],
    ),
    family(
        "lfsr",
        &[
            (
                "preset",
                "t018_normal_i|t018_normal_q|t018_self_test_i|t018_self_test_q",
            ),
            CHIPS,
        ],
    ),
    family(
        "lfsr",
        &[
            (
                "polynomial",
                "[1, 0]|[7, 6, 0]|[31, 28, 0]|[64, 63, 61, 60, 0]",
            ),
            CHIPS,
        ],
    ),
    family("bch_encoder", &[("code", "t018|t001_bch1|t001_bch2")]),
    family("beacon_t018", &[("output", "symbols")]),
    family(
        "beacon_t018, output: samples",
        &[
            ("sample_rate", "76800|153600|230400|2457600"),
            SAMPLE_WIDTH,
            ("pulse_shape", "half_sine|rectangular"),
            ("invert_q", FLAG),
        ],
    ),
    family("beacon_t001", &[("output", "symbols"), ("bch2", FLAG)]),
    family(
        "beacon_t001, output: samples",
        &[("sample_rate", "16000|48000|384000"), SAMPLE_WIDTH],
    ),
    family(
        "beacon_timer",
        &[
            (
                "beacon",
                "t018|t018_two_way|t018_elt_dt|t001|t001_elt|t001_rls|t001_elt_dt",
            ),
            ("clock_hz", "153600|12000000|1000000000"),
        ],
    ),
    family("edac", &[DATA_BITS, ("pipeline", "0|1|2")]),
    family(
        "scrubbed_ram",
        &[
            DATA_BITS,
            ("words", "1|3|64|1000"),
            ("scrub_interval", "1|7|30"),
            ("clear_on_reset", FLAG),
            BUS,
        ],
    ),
    family(
        "mass_memory",
        &[
            DATA_BITS,
            ("pages", "1|4|7"),
            ("page_bytes", "16|512"),
            ("scrub_on_reset", FLAG),
            BUS,
        ],
    ),
];

/// The bytes of a beat divide the depth.
const WIDTH_WITH_RS: (&str, &str) = ("width", "8|16|24|32|40|64");
