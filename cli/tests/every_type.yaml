# One core of each type
#
# These are the cores of docs/evidence.md. ci/regenerate writes this file.
cores:
  # Appends or checks a byte sum, an XOR or a Fletcher-16
  checksum: {type: checksum, algorithm: fletcher16, width: 16}
  # Appends or checks the CCSDS FECF or any CRC of up to 32 bits
  crc: {type: crc}
  # CCSDS Reed-Solomon (255,223) or (255,239), interleaved and shortened
  rs_encoder: {type: rs_encoder}
  # XORs each frame with a CCSDS pseudo-random sequence
  randomiser: {type: randomiser, sequence: tm255}
  # CCSDS K = 7 convolutional code, rates 1/2 to 7/8, with optional NRZ-M
  convolutional: {type: convolutional, rate: 3/4}
  # CCSDS turbo code, rates 1/2 to 1/6, at an information bit a clock
  turbo_encoder: {type: turbo_encoder, frame_bytes: 223, rate: 1/2}
  # Turns bytes into 1 or 2 bits a beat, for a BPSK or QPSK modulator
  serialiser: {type: serialiser, bits: 2, width: 16}
  # Frames to CADUs: FECF, Reed-Solomon or turbo, randomiser, ASM, convolutional code
  downlink: {type: downlink, frame_bytes: 220, rs: {}, randomiser: tm255, convolutional: {}}
  # Generates the chips of a T.018 spreading sequence, or of any polynomial
  lfsr: {type: lfsr, preset: t018_normal_i, width: 8}
  # Appends the BCH parity of a 406 MHz beacon's message
  bch_encoder: {type: bch_encoder, code: t018}
  # Turns a message into the burst of a second-generation 406 MHz beacon
  beacon_t018: {type: beacon_t018}
  # Turns a message into the burst of a first-generation 406 MHz beacon
  beacon_t001: {type: beacon_t001}
  # Gives a 406 MHz beacon its chip and bit strobes, and schedules its bursts
  beacon_timer: {type: beacon_timer, beacon: t018, clock_hz: 153600}
  # Encodes and decodes memory words: corrects one wrong bit, and detects two
  edac: {type: edac}
  # Block RAM on Wishbone, with error correction and a background scrubber
  scrubbed_ram: {type: scrubbed_ram, words: 256}
  # Corrects, scrubs and initialises an external memory, page by page
  mass_memory: {type: mass_memory, pages: 8, page_bytes: 256}
  # Space packets to TM or AOS frames, on up to eight virtual channels
  framer: {type: framer, format: tm, frame_bytes: 64, virtual_channels: 2, ocf: true}
  # Space packets to a modulator's symbols: framer, downlink and serialiser
  transmitter: {type: transmitter, framer: {format: aos}, downlink: {frame_bytes: 40, fecf: true, randomiser: tm255}, serialiser: {bits: 2}}
