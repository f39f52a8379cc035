//! The carrier, the sync and the parity of C/S T.001, 2.2, in the biphase-L code of 2.3.5.

use crate::blocks::prelude::*;
use crate::cores::BchCode;
use crate::cores::bch_encoder::circuit::Divider;

/// The 160 ms of plain carrier, in bit times.
const CARRIER_BITS: usize = 64;
const BIT_SYNC: &str = "111111111111111";

/// The value of `place` while the message's bit of this number is sent.
fn place_of(bit: usize) -> Number {
    Number::new(CARRIER_BITS + bit - 1)
}

fn sync(frame_sync: &str) -> Literal {
    let bits = BIT_SYNC.chars().chain(frame_sync.chars());
    Literal::new(Word::from_bits(bits.map(|bit| bit == '1')))
}

/// Takes the message's bits from 25 on, with the mode as `tuser`, and sends half bits.
///
/// It does not wait for a bit: once the first is on offer, the store holds all the others.
#[derive(LogicBlock)]
pub struct Biphase {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    has_bch2: Flag,
    normal_sync: Literal,
    self_test_sync: Literal,
    carrier_end: Number,
    sync_end: Number,
    first_field_end: Number,
    first_parity_end: Number,
    second_field_end: Number,
    idle: Signal<Local, Bit>,
    bit_ends: Signal<Local, Bit>,
    is_one: Signal<Local, Bit>,
    sending: Flop,
    second_half: Flop,
    place: Register,
    modulating: Flop,
    in_message: Flop,
    in_first_parity: Flop,
    in_second_field: Flop,
    in_second_parity: Flop,
    sync: Register,
    bch1: Divider,
    bch2: Divider,
    out: SkidBuffer,
}

impl Biphase {
    pub fn new(has_bch2: bool) -> Self {
        let purpose = "Sends the carrier, the sync and the message with its BCH fields, in the half \
                       bits of biphase-L (C/S T.001, 2.3.5): 0 is the plain carrier, 1 is +1.1 rad \
                       and 2 is -1.1 rad.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bits(1).with_user(1)),
            m_axis: Source::new(Shape::bits(2)),
            title: Title::new("biphase", purpose),
            has_bch2: Flag::new(has_bch2),
            normal_sync: sync("000101111"),
            self_test_sync: sync("011010000"),
            carrier_end: place_of(0),
            sync_end: place_of(24),
            first_field_end: place_of(85),
            first_parity_end: place_of(106),
            second_field_end: place_of(132),
            idle: Signal::default(),
            bit_ends: Signal::default(),
            is_one: Signal::default(),
            sending: Flop::default(),
            second_half: Flop::default(),
            place: Register::new(8),
            modulating: Flop::default(),
            in_message: Flop::default(),
            in_first_parity: Flop::default(),
            in_second_field: Flop::default(),
            in_second_parity: Flop::default(),
            sync: Register::new(24),
            bch1: Divider::new(BchCode::T001Bch1, 1),
            bch2: Divider::new(BchCode::T001Bch2, 1),
            out: SkidBuffer::new(Shape::bits(2)),
        }
    }
}

impl Logic for Biphase {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sending, second_half, place, modulating, sync);
        dff_setup!(
            self,
            clock,
            in_message,
            in_first_parity,
            in_second_field,
            in_second_parity
        );
        clock!(self, clock, bch1, bch2, out);
        comment!("The burst ends with the message, which makes it short or long.");
        self.idle.next = !self.sending.q.val();
        self.bit_ends.next = self.out.s_axis.tready.val() && self.second_half.q.val();
        self.s_axis.tready.next = self.bit_ends.val() && self.in_message.q.val();
        if self.rst.val() {
            self.sending.d.next = false;
        } else if self.idle.val() {
            self.sending.d.next = self.s_axis.tvalid.val();
        } else {
            self.sending.d.next = !(self.s_axis.tready.val() && self.s_axis.tlast.val());
        }
        if self.idle.val() {
            self.second_half.d.next = false;
        } else if self.out.s_axis.tready.val() {
            self.second_half.d.next = !self.second_half.q.val();
        }

        comment!(
            "The place counts bit times. Each flag rises at the start of its part, and stays."
        );
        if self.idle.val() {
            self.place.d.next = false.into();
            self.modulating.d.next = false;
            self.in_message.d.next = false;
            self.in_first_parity.d.next = false;
            self.in_second_field.d.next = false;
            self.in_second_parity.d.next = false;
        } else if self.bit_ends.val() {
            self.place.d.next = self.place.q.val() + 1;
            self.modulating.d.next =
                self.modulating.q.val() || self.place.q.val() == self.carrier_end.val();
            self.in_message.d.next =
                self.in_message.q.val() || self.place.q.val() == self.sync_end.val();
            self.in_first_parity.d.next =
                self.in_first_parity.q.val() || self.place.q.val() == self.first_field_end.val();
            self.in_second_field.d.next =
                self.in_second_field.q.val() || self.place.q.val() == self.first_parity_end.val();
            self.in_second_parity.d.next =
                self.in_second_parity.q.val() || self.place.q.val() == self.second_field_end.val();
        }

        comment!("Bits 1 to 24 load during the carrier, and leave from bit 0.");
        if !self.modulating.q.val() {
            if self.s_axis.tuser.val().any() {
                self.sync.d.next = self.self_test_sync.val();
            } else {
                self.sync.d.next = self.normal_sync.val();
            }
        } else if self.bit_ends.val() {
            self.sync.d.next = self.sync.q.val() >> 1;
        }
        self.bch1.clear.next = !self.in_message.q.val();
        self.bch1.step.next = self.bit_ends.val();
        self.bch1.unload.next = self.in_first_parity.q.val();
        self.bch1.data.next = self.s_axis.tdata.val();
        self.bch2.clear.next = !self.in_second_field.q.val();
        self.bch2.step.next = self.bit_ends.val();
        self.bch2.unload.next = self.in_second_parity.q.val();
        self.bch2.data.next = self.s_axis.tdata.val();

        comment!("A one is +1.1 rad and then -1.1 rad, and a zero is the reverse (Figure 2.5).");
        if !self.has_bch2.val() && self.in_second_field.q.val() {
            self.is_one.next = self.s_axis.tdata.val().any();
        } else if self.in_second_field.q.val() {
            self.is_one.next = self.bch2.coded.val().any();
        } else if self.in_message.q.val() {
            self.is_one.next = self.bch1.coded.val().any();
        } else {
            self.is_one.next = self.sync.q.val().get_bit(0);
        }
        self.out.rst.next = self.rst.val();
        if !self.modulating.q.val() {
            self.out.s_axis.tdata.next = false.into();
        } else if self.is_one.val() ^ self.second_half.q.val() {
            self.out.s_axis.tdata.next = 1.into();
        } else {
            self.out.s_axis.tdata.next = 2.into();
        }
        self.out.s_axis.tvalid.next = self.sending.q.val();
        self.out.s_axis.tlast.next = self.second_half.q.val() && self.s_axis.tlast.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}

stream_block!(Biphase);
