//! Each mistake in a user's block is an error that names the block and the signal.

use orbitgate_hdl::blocks::prelude::*;
use orbitgate_hdl::verilog::Hardware;

/// A block with these fields and this `update`.
macro_rules! sketch {
    ({$($fields:tt)*} $($update:tt)*) => {{
        #[block]
        impl Sketch {
            fn new() -> Self { Self { $($fields)* } }
            fn update() { $($update)* }
        }
        Sketch::new()
    }};
}

/// `place` is the block and the signal, as in `top.child: port`.
#[track_caller]
fn assert_refused(block: impl Block, place: &str, cause: &str, help: &str) {
    let error = Hardware::try_new("top", "", &block).err();
    let error = error.expect("the block was accepted");
    let names = Vec::from_iter([error.block()].into_iter().chain(error.signal()));
    assert_eq!(names.join(": "), place, "{error}");
    assert!(error.cause().contains(cause), "{error}");
    assert!(error.help().contains(help), "{error}");
}

#[test]
fn a_latch() {
    let block = sketch!({ a: Input::bit(), y: Output::bit() } if a { y = true; });
    assert_refused(block, "top: y", "latch", "a default");
    let block = sketch!({ a: Input::new(2), y: Output::bit() } match a { 0 => y = true, _ => {} });
    assert_refused(block, "top: y", "latch", "a default");
    let block = sketch!({ a: Input::bit(), y: Output::bit(), timer: Countdown::new(4) }
        if a { timer.step = true; }
        y = timer.last;
    );
    assert_refused(block, "top: timer.step", "latch", "a default");
}

#[test]
fn a_signal_that_nothing_drives() {
    let block = sketch!({ y: Output::bit(), w: Wire::bit() } y = w;);
    assert_refused(block, "top: w", "nothing drives it", "assign it");
    let block = sketch!({ y: Output::bit() });
    assert_refused(block, "top: y", "nothing drives this output", "`update`");
    let block = sketch!({ y: Output::bit(), r: Flop::new() } y = r;);
    assert_refused(block, "top: r", "never given a value", "next value");
    let block = sketch!({ y: Output::bit(), timer: Countdown::new(4) } y = timer.last;);
    assert_refused(block, "top.timer: step", "this input", "parent's `update`");
    let block = sketch!({ y: Output::bit(), event: PulseSynchroniser::new() }
        event.s_pulse = rst;
        y = event.m_pulse;
    );
    assert_refused(block, "top.event: s_clock", "no clock", "clocks and resets");
}

#[test]
fn streams_of_unequal_shape() {
    let (byte, word) = (Shape::bytes(1), Shape::bits(16));
    #[block]
    impl Joined {
        fn new(input: Shape, inner: Shape, output: Shape) -> Self {
            Self {
                s_axis: Sink::new(input),
                m_axis: Source::new(output),
                slot: Slot::new(inner),
            }
        }

        fn update() {
            connect(s_axis, slot, m_axis);
        }
    }
    let block = Joined::new(word, byte, byte);
    assert_refused(block, "top: slot.s_axis.tdata", "has 16 bits", "same shape");
    let block = Joined::new(byte, byte, word);
    assert_refused(block, "top: m_axis.tdata", "has 8 bits", "same shape");
    let block = Joined::new(byte.with_user(1), byte, byte);
    assert_refused(block, "top: slot.s_axis.tuser", "has 1 bit", "same shape");
}

#[test]
fn a_signal_of_another_width_must_be_replaced_on_every_path() {
    let block = sketch!({ s_axis: Sink::new(Shape::bits(8)), m_axis: Source::new(Shape::bits(4)) }
        connect(s_axis, m_axis);
        if s_axis.tlast { m_axis.tdata = 0; }
    );
    assert_refused(block, "top: m_axis.tdata", "has 8 bits", "same shape");
    let block = sketch!({ s_axis: Sink::new(Shape::bits(8)), m_axis: Source::new(Shape::bits(4)) }
        connect(s_axis, m_axis);
        m_axis.tdata = if s_axis.tlast { 0 } else { s_axis.tdata >> 4 };
    );
    assert!(crate::library::linted(&block).contains("s_axis_tdata[7:4]"));
}

#[test]
fn a_value_cut_to_fit() {
    let block = sketch!({ a: Input::new(8), y: Output::new(4) } y = a;);
    assert_refused(block, "top: y", "is given 8 bits", "`.resize(4)`");
    let block = sketch!({ a: Input::new(8), y: Output::new(4) } y = a >> 1;);
    assert_refused(block, "top: y", "is given 8 bits", "`.resize(4)`");
    let block = sketch!({ a: Input::new(8), r: Register::new(4) } r += a;);
    assert_refused(block, "top: r", "is given 8 bits", "`.resize(4)`");
    let block = sketch!({ a: Input::new(8), y: Output::new(8) } y = a.signed() * 3;);
    assert_refused(block, "top: y", "is given 11 bits", "`.resize(8)`");
    let block = sketch!({ y: Output::new(4) } y = 16;);
    assert_refused(block, "top: y", "16 does not fit", "widen");
    let block = sketch!({ y: Output::new(4) } y = -9;);
    assert_refused(block, "top: y", "does not fit", "widen");
    let block = sketch!({ r: Register::new(4) } r += 16;);
    assert_refused(block, "top: r", "16 does not fit", "widen");
    let block = sketch!({ a: Input::new(4), y: Output::bit() } y = a == 16;);
    assert_refused(block, "top: a", "never equal", "widen");
}

#[test]
fn an_index_out_of_range() {
    let block = sketch!({ a: Input::new(4), y: Output::bit() } y = a.get_bit(4););
    assert_refused(block, "top: a", "has no bit 4", "`.resize(bits)`");
    let block = sketch!({ a: Input::new(4), y: Output::new(4) } y = a.replace_bit(1, a););
    assert_refused(block, "top: a", "has no bit 4", "`.resize(bits)`");
    let block = sketch!({ a: Input::array(2, 4), y: Output::new(4) } y = a[2];);
    assert_refused(block, "top: a[2]", "beyond the end", "lower the index");
    let block = sketch!({ a: Input::array(2, 4), y: Output::new(4) } let w = a[2]; y = w;);
    assert_refused(block, "top: w", "cannot be worked out", "each index");
    let block = sketch!({ a: Input::array(2, 4), y: Output::new(8) } y = concat(a[0], a[2]););
    assert_refused(block, "top", "cannot be worked out", "`concat`");
}

#[test]
fn a_combinational_loop() {
    let block = sketch!({ a: Input::bit(), y: Output::bit(), w: Wire::bit() } y = w && a; w = !y;);
    assert_refused(block, "top: w", "`top.w` -> `top.y` -> `top.w`", "register");
    let block = sketch!({ y: Output::bit(), w: Wire::bit() } y = w; w = y;);
    assert_refused(block, "top: y", "combinational loop", "register");
    let block = sketch!({ y: Output::new(4) } y += 1;);
    assert_refused(block, "top: y", "read before it is assigned", "register");
    let block = sketch!({ y: Output::bit(), slot: Slot::new(Shape::bits(1)) }
        connect(slot, slot);
        y = slot.m_axis.tvalid;
    );
    assert_refused(block, "top.slot: s_axis.tready", "loop", "`SkidBuffer`");
}

#[test]
fn a_gated_clock() {
    let block = sketch!({ a: Input::bit(), y: Output::bit(), timer: Countdown::new(4) }
        if a { timer.clock = clock; }
        timer.rst = rst;
        timer.step = true;
        y = timer.last;
    );
    assert_refused(block, "top: timer.clock", "gated", "outside every `if`");
    let block = sketch!({ y: Output::bit(), timer: Countdown::new(4) }
        timer.clock = !clock;
        timer.rst = rst;
        timer.step = true;
        y = timer.last;
    );
    assert_refused(
        block,
        "top.timer: left",
        "inverted",
        "straight from an input",
    );
}

/// A block with the register `far` in one domain, and these fields and `y` in another.
macro_rules! crossing {
    ({$($fields:tt)*} $($update:tt)*) => {
        sketch!({ #[clock(other)] far: Register::new(2), y: Output::new(2), $($fields)* }
            far += 1;
            $($update)*
        )
    };
}

#[test]
fn an_unsynchronised_crossing() {
    let block = crossing!({ r: Register::new(2) } r = far; y = r;);
    assert_refused(block, "top: r", "reads `top.far`", "`Synchroniser`");
    let block = crossing!({ r: Register::new(2) } if far.any() { r += 1; } y = r;);
    assert_refused(block, "top: r", "reads `top.far`", "`Synchroniser`");
    let block = crossing!({ r: Register::new(2) } r += 1; y = r ^ far;);
    assert_refused(block, "top: y", "unsynchronised", "synchronise it");
    let block = crossing!({ r: Register::new(2) } r = if other_rst { 0 } else { !r }; y = r;);
    assert_refused(block, "top: other_rst", "unsynchronised", "its own reset");
    let block = crossing!({ rom: Rom::new(2, 0..4usize) }
        rom.read = true;
        rom.read_address = far;
        y = rom.read_data;
    );
    assert_refused(
        block,
        "top.rom: read_address",
        "`top.far`",
        "`Synchroniser`",
    );
}

#[test]
fn a_port_used_outside_the_domain_that_it_declares() {
    let block = sketch!({ #[clock(other)] a: Input::bit(), y: Output::bit(), r: Flop::new() }
        r = a;
        y = r;
    );
    assert_refused(block, "top: a", "`other_clock`", "synchronise it");
    let block = sketch!({ #[clock(other)] y: Output::bit(), r: Flop::new() } r = !r; y = r;);
    assert_refused(block, "top: y", "`other_clock`", "synchronise it");
}

#[test]
fn a_misused_synchroniser() {
    let block = crossing!({ sync: Synchroniser::new(2) } sync.source = far + 1; y = sync.result;);
    assert_refused(
        block,
        "top.sync: first",
        "may glitch",
        "register the result",
    );
    let block = crossing!({ sync: Synchroniser::new(2) }
        sync.source = far;
        sync.rst = other_rst;
        y = sync.result;
    );
    assert_refused(block, "top: other_rst", "unsynchronised", "its own reset");
    let block = crossing!({ first: Register::synchronising(2) } first = far; y = first;);
    assert_refused(block, "top: first", "metastable", "second register");
    let block = crossing!({ first: Register::synchronising(2), r: Register::new(2) }
        first = far;
        r = first + 1;
        y = r;
    );
    assert_refused(block, "top: first", "metastable", "second register");
    let block = crossing!({ first: Register::synchronising(2), r: Register::array(2, 2) }
        first = far;
        r[0] = first;
        r[1] = first;
        y = r[0] ^ r[1];
    );
    assert_refused(block, "top: first", "metastable", "second register");
    let block = crossing!({ word: Register::capturing(2) } word = far; y = word;);
    assert_refused(
        block,
        "top: word",
        "without waiting",
        "synchronised request",
    );
    let block = crossing!({ word: Register::capturing(2), turn: Flop::new() }
        turn = !turn;
        if turn { word = far; }
        y = word;
    );
    assert_refused(
        block,
        "top: word",
        "without waiting",
        "synchronised request",
    );
}

#[test]
fn a_bad_name() {
    let block = sketch!({ begin: Output::bit() } begin = true;);
    assert_refused(block, "top: begin", "reserved word in Verilog", "rename");
    let block = sketch!({ delete: Output::bit() } delete = true;);
    assert_refused(block, "top: delete", "C++", "rename");
    let block = sketch!({ top: Output::bit() } top = true;);
    assert_refused(block, "top: top", "the module's name", "rename");
    let block = sketch!({ clk: Output::bit() } clk = rst;);
    assert_refused(block, "top: clk", "also that of `top.clock`", "rename");
    let block = sketch!({ größe: Output::bit() } größe = true;);
    assert_refused(block, "top: größe", "cannot be a name", "ASCII");
    for name in ["module", "two words", "8bit", ""] {
        let error = Hardware::try_new(name, "", &Countdown::new(4)).err();
        assert_eq!(error.unwrap().block(), name);
    }
}

#[test]
fn an_unmet_requirement() {
    let block = sketch!({ rule: Requirement::that(true, "a", "b").and(false, "odd", "halve it") });
    assert_refused(block, "top", "odd", "halve it");
    let block =
        sketch!({ lane: (0..2).map(|i| Fifo::new(Shape::bits(1), 2 + i)).collect::<Vec<Fifo>>() });
    assert_refused(block, "top.lane[1]", "a depth of 3", "power of two");
    assert_refused(Countdown::new(0), "top", "no steps", "at least 1");
    let arbiter = Arbiter::new(0, Arbitration::RoundRobin);
    assert_refused(arbiter, "top", "no channels", "at least 1");
    assert_refused(Ram::new(0, 8), "top", "holds nothing", "at least 1");
    assert_refused(
        DualClockRam::new(8, 0),
        "top",
        "holds nothing",
        "at least 1",
    );
    assert_refused(Rom::new(2, [1, 4]), "top", "entry 1 does not fit", "widen");
    assert_refused(
        Table::new(2, [1, 4]),
        "top",
        "entry 1 does not fit",
        "widen",
    );
    assert_refused(Table::new(2, []), "top", "no entries", "at least 1");
    let block = sketch!({ bus: WishboneSlave::new(WishboneShape::new(4, 12)) });
    assert_refused(block, "top: bus.dat_w", "12 bits", "whole bytes");
}

mod map {
    orbitgate_hdl::blocks::prelude::register_map! {
        fields { LEVEL [4, 4] "A level." }
        registers { 0 SETTING ReadWrite [LEVEL] "A setting." 2 READING Read [LEVEL] "A reading." }
    }
}

/// A block around the bank of that map.
macro_rules! banked {
    ($($update:tt)*) => {
        sketch!({
            csr: WishboneSlave::new(WishboneShape::of_registers(map::ALL)),
            bank: RegisterBank::new(WishboneShape::of_registers(map::ALL))
        }
            connect(csr, bank.bus);
            $($update)*
        )
    };
}

#[test]
fn a_misused_register_bank() {
    assert_refused(
        banked!(),
        "top.bank: status.reading",
        "this input",
        "assign",
    );
    let block = banked!(bank.status[map::SETTING] = 0;);
    assert_refused(block, "top: bank.status.setting", "no such port", "`Read`");
    let block = banked!(bank.status[map::READING] = bank.value[1];);
    assert_refused(block, "top: bank.value[1]", "no such port", "its map");
    let block = banked!(bank.status[map::READING] = map::LEVEL.put(csr.dat_w););
    assert_refused(
        block,
        "top: bank.status.reading",
        "4 bits has no bit 31",
        "resize",
    );
}
