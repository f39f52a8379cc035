use orbitgate_kit::{Result, prelude::*};

/// Scrambles a stream by x^17 + x^12 + 1, as a G3RUH modem does.
#[block]
impl Scrambler {
    fn new() -> Self {
        Self {
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(Shape::bytes(1)),
            history: Register::new(17),
            out: Slot::new(Shape::bytes(1)),
        }
    }

    fn update() {
        /// Each bit is XORed with those sent 12 and 17 bits ago. The latest is bit 0 of the history.
        let sent = s_axis.tdata ^ history.get_bits::<8>(4) ^ history.get_bits::<8>(9);
        connect(s_axis, out, m_axis);
        out.s_axis.tdata = sent;
        if rst {
            history = 0;
        } else if s_axis.tvalid && s_axis.tready {
            history = concat(history.get_bits::<9>(0), sent);
        }
    }
}

/// The same a bit at a time. Its state runs on across frames.
#[derive(Clone, Default)]
struct Scrambled {
    sent: u32,
}

impl FrameModel for Scrambled {
    fn frame(&mut self, frame: &[u8], out: &mut Frames) {
        out.send(frame.iter().map(|&byte| {
            for bit in (0..8).rev() {
                let next = (u32::from(byte) >> bit) ^ (self.sent >> 11) ^ (self.sent >> 16);
                self.sent = (self.sent << 1) | (next & 1);
            }
            self.sent as u8
        }));
    }
}

pub fn modem() -> Result<Core> {
    let block = Core::block("g3ruh", Scrambler::new)?;
    let scrambler = block.with_frame_model(Scrambled::default())?;
    let serialiser = Core::built_in("bpsk", "{type: serialiser, bits: 1}")?;
    Core::chain("modem", [scrambler, serialiser])
}

#[test]
fn the_modem_does_what_its_models_do() -> Result {
    println!("{}", modem()?.verify(&Checks::with_evidence(40))?);
    Ok(())
}
