//! The forms in which symbols are saved, and their conversion to one: an `i8` that is positive for
//! a one, negative for a zero, and zero if nothing is known.

/// The size of a hard decision, and the mean size to which floats are scaled.
const LEVEL: i8 = 32;
/// Floats share a scale in blocks of this many.
const SCALED_TOGETHER: usize = 4096;

/// How a recording holds its symbols. Either polarity serves in all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Hard bits, eight to a byte, the first in the top bit.
    Packed,
    /// Hard bits, each the lowest bit of a byte.
    Unpacked,
    /// Soft symbols as signed bytes.
    I8,
    /// Soft symbols as unsigned bytes, with 128 for no knowledge.
    U8,
    /// Soft symbols as little-endian 32-bit floats, at any scale.
    F32,
}

impl Format {
    pub(super) const ALL: [Self; 5] = [Self::Packed, Self::I8, Self::F32, Self::U8, Self::Unpacked];

    /// The bits of a recording that one symbol takes.
    pub(super) fn bits_per_symbol(self) -> usize {
        match self {
            Self::Packed => 1,
            Self::Unpacked | Self::I8 | Self::U8 => 8,
            Self::F32 => 32,
        }
    }
}

#[derive(Debug)]
pub(super) struct Reader {
    format: Format,
    /// Floats that do not fill a block yet.
    waiting: Vec<u8>,
}

impl Reader {
    pub(super) fn new(format: Format) -> Self {
        let waiting = Vec::new();
        Self { format, waiting }
    }

    pub(super) fn push(&mut self, bytes: &[u8], out: &mut Vec<i8>) {
        match self.format {
            Format::Packed => {
                for &byte in bytes {
                    out.extend_from_slice(&UNPACKED[usize::from(byte)]);
                }
            }
            Format::Unpacked => out.extend(bytes.iter().map(|&byte| hard(byte))),
            Format::I8 => out.extend(bytes.iter().map(|&byte| byte as i8)),
            Format::U8 => out.extend(bytes.iter().map(|&byte| (byte ^ 0x80) as i8)),
            Format::F32 => {
                self.waiting.extend_from_slice(bytes);
                let blocks = self.waiting.chunks_exact(4 * SCALED_TOGETHER);
                let whole = self.waiting.len() - blocks.remainder().len();
                blocks.for_each(|block| quantise(block, out));
                self.waiting.drain(..whole);
            }
        }
    }

    pub(super) fn finish(&mut self, out: &mut Vec<i8>) {
        quantise(&std::mem::take(&mut self.waiting), out);
    }
}

const fn hard(lowest_bit: u8) -> i8 {
    if lowest_bit & 1 == 1 { LEVEL } else { -LEVEL }
}

static UNPACKED: [[i8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut index = 0;
    while index < 8 * 256 {
        table[index / 8][index % 8] = hard((index / 8) as u8 >> (7 - index % 8));
        index += 1;
    }
    table
};

/// Scales by the median size, which a few wild values cannot move.
fn quantise(block: &[u8], out: &mut Vec<i8>) {
    let floats = || block.as_chunks().0.iter().map(|&b| f32::from_le_bytes(b));
    let usable = floats().filter(|value| value.is_normal());
    // Positive floats sort as their bits do.
    let mut sizes: Vec<u32> = usable.map(|value| value.abs().to_bits()).collect();
    let median = match sizes.len() {
        0 => 1.0,
        count => f32::from_bits(*sizes.select_nth_unstable(count / 2).1),
    };
    out.extend(floats().map(|value| {
        // However small a value is, it keeps its sign. NaN becomes zero.
        let sign = i8::from(value > 0.0) - i8::from(value < 0.0);
        sign * ((value.abs() / median * f32::from(LEVEL) + 0.5) as i8).max(1)
    }));
}
