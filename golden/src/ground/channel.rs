//! A radio channel: BPSK in white Gaussian noise, as a demodulator's soft symbols.

use fastrand::Rng;

use crate::Bits;

/// The root mean square of the soft symbols, which leaves room for peaks of 3.5 times as much.
const LEVEL: f32 = 36.0;

/// A seeded source of noise.
#[derive(Clone, Debug)]
pub struct Channel(Rng);

impl Channel {
    /// The same seed gives the same noise.
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    /// Appends what is received of `symbols` at an Es/N0 in decibels, in the receiver's
    /// [`Format::I8`](crate::ground::receiver::Format::I8). For a fade, send each piece at its own Es/N0.
    ///
    /// Signal and noise together keep one power, as they do after automatic gain control.
    pub fn send(&mut self, symbols: &Bits, es_n0_db: f64, out: &mut Vec<u8>) {
        let ratio = 2.0 * 10_f32.powf(es_n0_db as f32 / 10.0);
        let signal = LEVEL / (1.0 + 1.0 / ratio).sqrt();
        let noise = LEVEL / (1.0 + ratio).sqrt();
        let pairs = std::iter::repeat_with(|| self.normal_pair());
        let received = symbols.iter().zip(pairs.flatten());
        out.extend(received.map(|(one, normal)| {
            let value = if one { signal } else { -signal } + noise * normal;
            // Nothing rounds to zero, so a hard decision is that on the exact value.
            let size = ((value.abs() + 0.5) as i8).max(1);
            (if value > 0.0 { size } else { -size }) as u8
        }));
    }

    /// Marsaglia's polar method.
    fn normal_pair(&mut self) -> [f32; 2] {
        loop {
            let word = self.0.u64(..);
            let [x, y] = [word as i32, (word >> 32) as i32].map(|n| n as f32 / 2_f32.powi(31));
            let square = x * x + y * y;
            if square > 0.0 && square < 1.0 {
                let scale = (-2.0 * square.ln() / square).sqrt();
                return [x * scale, y * scale];
            }
        }
    }
}
