//! The data of idle frames (CCSDS 132.0-B-3, section 4.1.4.6).

/// The endless sequence of D^32 + D^22 + D^2 + D + 1, a byte at a time. It starts from all ones,
/// and runs on from one idle frame to the next.
#[derive(Clone, Debug)]
pub(super) struct IdleFill {
    /// The next 32 bits, the earliest on top.
    window: u32,
}

impl Default for IdleFill {
    fn default() -> Self {
        Self { window: u32::MAX }
    }
}

impl Iterator for IdleFill {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        let byte = self.window.to_be_bytes()[0];
        for _ in 0..8 {
            // s[n + 32] = s[n + 31] ^ s[n + 30] ^ s[n + 10] ^ s[n]
            let taps = [31, 30, 10, 0].map(|tap| self.window >> (31 - tap));
            self.window = (self.window << 1) | (taps.iter().fold(0, |sum, tap| sum ^ tap) & 1);
        }
        Some(byte)
    }
}
