//! The BCH codes of C/S T.018, Appendix B and C/S T.001, Annex B.

use crate::blocks::prelude::*;
use crate::cores::BchCode;

/// The generator polynomial as the standards print it, from its top term down.
fn generator(code: BchCode) -> Word {
    let terms = match code {
        BchCode::T018 => "1110001111110101110000101110111110011110010010111",
        BchCode::T001Bch1 => "1001101101100111100011",
        BchCode::T001Bch2 => "1010100111001",
    };
    Word::from_bits(terms.chars().rev().map(|term| term == '1'))
}

pub fn parity_bits(code: BchCode) -> usize {
    generator(code).bits() - 1
}

/// Long division by the generator, some bits at a time. The earliest bit is the top one.
#[derive(LogicBlock)]
pub struct Divider {
    pub clock: Signal<In, Clock>,
    /// Starts a codeword.
    pub clear: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    /// Steps shift the parity out, and take no data.
    pub unload: Signal<In, Bit>,
    pub data: Bus<In>,
    /// The data, or the next bits of the parity.
    pub coded: Bus<Out>,
    pub parity: Bus<Out>,
    step_bits: Number,
    top: Number,
    remainder: Register,
    product: LinearMap,
}

impl Divider {
    pub fn new(code: BchCode, step_bits: usize) -> Self {
        let degree = parity_bits(code);
        let times_x = |rest: Word| match rest.get_bit(degree - 1) {
            true => (rest << 1) ^ bit_cast_to(generator(code), degree),
            false => rest << 1,
        };
        let product = |feedback: Word| {
            let at_top = bit_cast_to(feedback, degree) << (degree - step_bits);
            (0..step_bits).fold(at_top, |rest, _| times_x(rest))
        };
        Self {
            clock: Signal::default(),
            clear: Signal::default(),
            step: Signal::default(),
            unload: Signal::default(),
            data: Bus::new(step_bits),
            coded: Bus::new(step_bits),
            parity: Bus::new(degree),
            step_bits: Number::new(step_bits),
            top: Number::new(degree - step_bits),
            remainder: Register::new(degree),
            product: LinearMap::from_function(step_bits, product).sharing(),
        }
    }
}

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remainder);
        comment!("BCH division. Without feedback, the remainder shifts out as the parity.");
        self.parity.next = self.remainder.q.val();
        if self.unload.val() {
            self.coded.next = self.remainder.q.val() >> self.top.val();
            self.product.operand.next = false.into();
        } else {
            self.coded.next = self.data.val();
            self.product.operand.next =
                self.data.val() ^ (self.remainder.q.val() >> self.top.val());
        }
        if self.step.val() || self.clear.val() {
            if self.clear.val() {
                self.remainder.d.next = false.into();
            } else {
                self.remainder.d.next =
                    (self.remainder.q.val() << self.step_bits.val()) ^ self.product.result.val();
            }
        }
    }
}

/// Appends the parity a byte at a time. It starts in the byte where the data ends.
#[derive(LogicBlock)]
pub struct BchEncoder {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    /// The data bits in the last byte in, and the bits below them.
    tail_bits: Number,
    spare_bits: Number,
    first_parity: Number,
    free: Signal<Local, Bit>,
    step: Signal<Local, Bit>,
    done: Signal<Local, Bit>,
    shared_bits: Bus<Local>,
    parity_bytes: Countdown,
    divider: Divider,
    carry: Register,
    appending: Flop,
    valid: Flop,
    data: Register,
    shared: Flop,
    last: Flop,
}

impl BchEncoder {
    pub fn new(code: BchCode) -> Self {
        let (data, parity) = (code.data_bits(), parity_bits(code));
        let (bytes_in, bytes_out) = (data.div_ceil(8), (data + parity).div_ceil(8));
        let spare_bits = 8 * bytes_in - data;
        let purpose = format!(
            "Takes {data} bits in {bytes_in} bytes, and sends them with {parity} bits of BCH \
             parity in {bytes_out} bytes. {}",
            latency(1)
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(Shape::bytes(1)),
            title: Title::new("bch_encoder", purpose),
            tail_bits: Number::new(8 - spare_bits),
            spare_bits: Number::new(spare_bits),
            first_parity: Number::new(parity - spare_bits),
            free: Signal::default(),
            step: Signal::default(),
            done: Signal::default(),
            shared_bits: Bus::new(spare_bits),
            parity_bytes: Countdown::new(bytes_out - bytes_in),
            divider: Divider::new(code, 8),
            carry: Register::new(spare_bits),
            appending: Flop::default(),
            valid: Flop::default(),
            data: Register::new(8),
            shared: Flop::default(),
            last: Flop::default(),
        }
    }
}

impl Logic for BchEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, carry, appending, valid, data, shared, last);
        clock!(self, clock, parity_bytes, divider);
        comment!(
            "A byte moves whenever the output register is free. The input waits for the parity."
        );
        self.free.next = !self.valid.q.val() || self.m_axis.tready.val();
        self.s_axis.tready.next = self.free.val() && !self.appending.q.val();
        self.step.next = self.free.val() && (self.s_axis.tvalid.val() || self.appending.q.val());
        self.done.next = self.appending.q.val() && self.parity_bytes.last.val();
        self.parity_bytes.rst.next = !self.appending.q.val();
        self.parity_bytes.step.next = self.free.val();
        self.valid.d.next = !self.rst.val() && (self.step.val() || !self.free.val());

        comment!("Leading zeros leave the parity as it is, so the data is moved to end on a byte.");
        self.divider.clear.next = self.rst.val() || (self.free.val() && self.done.val());
        self.divider.step.next = self.step.val();
        self.divider.unload.next = self.appending.q.val();
        self.divider.data.next = (self.s_axis.tdata.val() >> self.spare_bits.val())
            .replace_bit(self.tail_bits.val(), self.carry.q.val());
        if self.rst.val() || (self.free.val() && self.done.val()) {
            self.carry.d.next = false.into();
            self.appending.d.next = false;
        } else if self.s_axis.tvalid.val() && self.s_axis.tready.val() {
            self.carry.d.next = self.s_axis.tdata.val();
            self.appending.d.next = self.s_axis.tlast.val();
        }

        comment!("The last data byte takes the parity's first bits on its way out.");
        if self.free.val() {
            self.shared.d.next = self.s_axis.tlast.val() && !self.appending.q.val();
            self.last.d.next = self.done.val();
            if self.appending.q.val() {
                self.data.d.next =
                    (bit_cast_to(self.divider.parity.val(), 64) << 8) >> self.first_parity.val();
            } else {
                self.data.d.next = self.s_axis.tdata.val();
            }
        }
        self.shared_bits.next = self.divider.parity.val() >> self.first_parity.val();
        if self.shared.q.val() {
            self.m_axis.tdata.next = self.data.q.val().replace_bit(0, self.shared_bits.val());
        } else {
            self.m_axis.tdata.next = self.data.q.val();
        }
        self.m_axis.tvalid.next = self.valid.q.val();
        self.m_axis.tlast.next = self.last.q.val();
    }
}

stream_block!(BchEncoder);
