# The first example of each type, for the evidence that ci/nightly gathers and
# docs/evidence.md reports. ci/regenerate writes this file.
cores:
  checksum: {type: checksum, algorithm: fletcher16, width: 16}
  crc: {type: crc}
  rs_encoder: {type: rs_encoder}
  randomiser: {type: randomiser, sequence: tm255}
  convolutional: {type: convolutional, rate: 3/4}
  turbo_encoder: {type: turbo_encoder, frame_bytes: 223, rate: 1/2}
  serialiser: {type: serialiser, bits: 2, width: 16}
  downlink: {type: downlink, frame_bytes: 220, rs: {}, randomiser: tm255, convolutional: {}}
  lfsr: {type: lfsr, preset: t018_normal_i, width: 8}
  bch_encoder: {type: bch_encoder, code: t018}
  beacon_t018: {type: beacon_t018}
  beacon_t001: {type: beacon_t001}
  beacon_timer: {type: beacon_timer, beacon: t018, clock_hz: 153600}
  edac: {type: edac}
  scrubbed_ram: {type: scrubbed_ram, words: 256}
  mass_memory: {type: mass_memory, pages: 8, page_bytes: 256}
  framer: {type: framer, format: tm, frame_bytes: 64, virtual_channels: 2, ocf: true}
  transmitter: {type: transmitter, framer: {format: aos}, downlink: {frame_bytes: 40, fecf: true, randomiser: tm255}, serialiser: {bits: 2}}
