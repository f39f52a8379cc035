//! Fletcher-16: the sum of the bytes and the sum of those sums, both modulo 255.

use crate::blocks::prelude::*;

const LATENCY: usize = 5;

/// A beat of `n` bytes `d[i]` adds their total to the first sum. To the second it adds `n` times
/// the new first sum, less each `i * d[i]`. Modulo 255, `-d` is `!d`.
#[derive(LogicBlock)]
pub struct Fletcher {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    lanes: Number,
    bytes_total: Bus<Local>,
    total: Register,
    first_sum: Accumulator,
    lanes_kept: Bus<Local>,
    lanes_weighted: Bus<Local>,
    count: Register,
    weighted: Register,
    term: Register,
    second_sum: Accumulator,
    first_at_3: Register,
    first_at_4: Register,
    first_residue: Residue,
    second_residue: Residue,
    check: Register,
    beats: Delay,
}

impl Fletcher {
    pub fn new(shape: Shape) -> Self {
        let lanes = shape.lanes();
        let (total, weighted) = (0xFF * lanes, 0xFF * lanes * (lanes - 1) / 2);
        let first = Accumulator::largest(total);
        let term = lanes * first + weighted;
        let purpose = format!(
            "On a frame's last beat, m_axis_tcheck is its Fletcher-16. {}",
            latency(LATENCY)
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape.with_check(16)),
            title: Title::new("fletcher", purpose),
            lanes: Number::new(lanes),
            bytes_total: Bus::new(bits_for(total)),
            total: Register::new(bits_for(total)),
            first_sum: Accumulator::new(total),
            lanes_kept: Bus::new(bits_for(lanes)),
            lanes_weighted: Bus::new(bits_for(weighted)),
            count: Register::new(bits_for(lanes)),
            weighted: Register::new(bits_for(weighted)),
            term: Register::new(bits_for(term)),
            second_sum: Accumulator::new(term),
            first_at_3: Register::new(bits_for(first)),
            first_at_4: Register::new(bits_for(first)),
            first_residue: Residue::new(first),
            second_residue: Residue::new(Accumulator::largest(term)),
            check: Register::new(16),
            beats: Delay::new(shape, LATENCY),
        }
    }
}

impl Logic for Fletcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, total, count, weighted, term, first_at_3, first_at_4, check
        );
        clock!(self, clock, beats, first_sum, second_sum);
        self.beats.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.beats.s_axis);
        Source::link(&mut self.m_axis, &mut self.beats.m_axis);

        comment!("Stage 1: the total of the beat's bytes.");
        self.bytes_total.next = 0.into();
        for i in 0..self.lanes.val() {
            self.bytes_total.next =
                self.bytes_total.val() + self.s_axis.tdata.val().get_bits::<8>(8 * i);
        }
        if self.m_axis.tready.val() {
            self.total.d.next = self.bytes_total.val();
        }

        comment!("Stage 2: the first sum. Lane i enters i fewer of the running sums than lane 0.");
        self.first_sum.add.next = self.m_axis.tready.val() && self.beats.valid_at[1].val();
        self.first_sum.restart.next = self.beats.first_at[1].val();
        self.first_sum.term.next = self.total.q.val();
        self.lanes_kept.next = 1.into();
        self.lanes_weighted.next = 0.into();
        for i in 1..self.lanes.val() {
            if self.beats.keep_at[1].val().get_bit(i) {
                self.lanes_kept.next = (i + 1).into();
            }
            self.lanes_weighted.next =
                self.lanes_weighted.val() + (!self.beats.data_at[1].val().get_bits::<8>(8 * i)) * i;
        }
        if self.m_axis.tready.val() {
            self.count.d.next = self.lanes_kept.val();
            self.weighted.d.next = self.lanes_weighted.val();
        }

        comment!("Stage 3: what the beat adds to the second sum.");
        if self.m_axis.tready.val() {
            if self.lanes.val() == 1 {
                self.term.d.next = self.first_sum.sum.val();
            } else {
                self.term.d.next =
                    self.first_sum.sum.val() * self.count.q.val() + self.weighted.q.val();
            }
            self.first_at_3.d.next = self.first_sum.sum.val();
        }

        comment!("Stage 4: the second sum.");
        self.second_sum.add.next = self.m_axis.tready.val() && self.beats.valid_at[3].val();
        self.second_sum.restart.next = self.beats.first_at[3].val();
        self.second_sum.term.next = self.term.q.val();
        if self.m_axis.tready.val() {
            self.first_at_4.d.next = self.first_at_3.q.val();
        }

        comment!("Stage 5: both sums from 0 to 254. The second is sent first.");
        self.first_residue.operand.next = self.first_at_4.q.val();
        self.second_residue.operand.next = self.second_sum.sum.val();
        if self.m_axis.tready.val() {
            self.check.d.next = bit_cast_to(self.second_residue.result.val(), 16)
                .replace_bit(8, self.first_residue.result.val());
        }
        self.m_axis.tcheck.next = self.check.q.val();
    }
}

stream_block!(Fletcher);

/// A sum that is right modulo 255: 256 is 1, so what overflows a byte is added with the next term.
#[derive(LogicBlock)]
struct Accumulator {
    clock: Signal<In, Clock>,
    add: Signal<In, Bit>,
    /// With `add`, forgets the terms so far.
    restart: Signal<In, Bit>,
    term: Bus<In>,
    sum: Bus<Out>,
    earlier: Bus<Local>,
    value: Register,
}

impl Accumulator {
    /// The largest sum of terms up to `term`: a byte, a term and its own overflow.
    fn largest(term: usize) -> usize {
        let without_overflow = 0xFF + term;
        without_overflow + (without_overflow - 1) / 255
    }

    fn new(largest_term: usize) -> Self {
        let bits = bits_for(Self::largest(largest_term));
        Self {
            clock: Signal::default(),
            add: Signal::default(),
            restart: Signal::default(),
            term: Bus::new(bits),
            sum: Bus::new(bits),
            earlier: Bus::new(bits),
            value: Register::new(bits),
        }
    }
}

impl Logic for Accumulator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, value);
        self.earlier.next = self.value.q.val();
        if self.restart.val() {
            self.earlier.next = 0.into();
        }
        if self.add.val() {
            self.value.d.next =
                self.term.val() + self.earlier.val().get_bits::<8>(0) + (self.earlier.val() >> 8);
        }
        self.sum.next = self.value.q.val();
    }
}

/// A number of less than 255 * 256, modulo 255.
#[derive(LogicBlock)]
struct Residue {
    operand: Bus<In>,
    result: Bus<Out>,
    folded: Bus<Local>,
    less_255: Bus<Local>,
}

impl Residue {
    fn new(largest: usize) -> Self {
        assert!(
            largest < 255 * 256,
            "two bytes must add up to less than 510"
        );
        Self {
            operand: Bus::new(bits_for(largest)),
            result: Bus::new(8),
            folded: Bus::new(9),
            less_255: Bus::new(9),
        }
    }
}

impl Logic for Residue {
    #[hdl_gen]
    fn update(&mut self) {
        self.folded.next = bit_cast_to(self.operand.val().get_bits::<8>(0), 9)
            + self.operand.val().get_bits::<8>(8);
        self.less_255.next = self.folded.val() + 1;
        if self.less_255.val().get_bit(8) {
            self.result.next = self.less_255.val();
        } else {
            self.result.next = self.folded.val();
        }
    }
}
