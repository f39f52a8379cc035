cores:
  sum8: {type: checksum, algorithm: sum8}
  sum16: {type: checksum, algorithm: sum16, width: 24}
  sum16_check: {type: checksum, algorithm: sum16, mode: check}
  xor8: {type: checksum, algorithm: xor8, mode: check, width: 64}
  fletcher: {type: checksum, algorithm: fletcher16}
  fletcher_wide: {type: checksum, algorithm: fletcher16, mode: check, width: 56}
  fecf: {type: crc}
  fecf_wide: {type: crc, width: 64}
  crc32: {type: crc, preset: crc32, width: 24}
  crc32_check: {type: crc, preset: crc32, mode: check, width: 16}
  crc1: {type: crc, bits: 1, polynomial: 0x1, width: 40}
  crc12: {type: crc, bits: 12, polynomial: 0x80F, reflect_out: true, mode: check}
  rs: {type: rs_encoder}
  rs_deep: {type: rs_encoder, e: 8, basis: conventional, interleave: 5}
  rs_wide: {type: rs_encoder, interleave: 8, width: 32}
  tm255: {type: randomiser, sequence: tm255}
  tm131071: {type: randomiser, sequence: tm131071, width: 16}
  tc255: {type: randomiser, sequence: tc255, width: 64}
  half: {type: convolutional}
  half_wide: {type: convolutional, invert_g2: false, nrzm: true, width: 24}
  two_thirds: {type: convolutional, rate: 2/3}
  three_quarters: {type: convolutional, rate: 3/4, order: g2_first, width: 24}
  seven_eighths: {type: convolutional, rate: 7/8, nrzm: true, width: 64}
  bpsk: {type: serialiser, bits: 1}
  qpsk: {type: serialiser, bits: 2, width: 32}
  leo_tx: {type: downlink, frame_bytes: 220, rs: {}, randomiser: tm255, convolutional: {}}
  fast_tx:
    {type: downlink, frame_bytes: 1784, fecf: true, rs: {interleave: 8}, randomiser: tm131071, width: 64}
  one_byte: {type: downlink, frame_bytes: 1, randomiser: none, asm: EB}
  one_beat: {type: downlink, frame_bytes: 3, fecf: true, randomiser: none, width: 64}
  with_tail: {type: downlink, frame_bytes: 12, fecf: true, randomiser: tm255, width: 24}
  tail_only: {type: downlink, frame_bytes: 9, randomiser: none, width: 40, convolutional: {rate: 5/6}}
  turbo: {type: turbo_encoder, frame_bytes: 223, rate: 1/2}
  turbo_third: {type: downlink, frame_bytes: 223, fecf: true, turbo: {rate: 1/3}, randomiser: tm255, width: 16}
  turbo_sixth: {type: downlink, frame_bytes: 446, turbo: {rate: 1/6}, randomiser: none, width: 24}
  chips: {type: lfsr, preset: t018_normal_q}
  chips_short: {type: lfsr, polynomial: x + 1, width: 12}
  chips_dense: {type: lfsr, polynomial: 0x1AD93D23594C935A9, seed: 0x1, width: 64}
  bch: {type: bch_encoder, code: t018}
  bch1: {type: bch_encoder, code: t001_bch1}
  bch2: {type: bch_encoder, code: t001_bch2}
  t018: {type: beacon_t018}
  t018_half_sine: {type: beacon_t018, output: samples, sample_rate: 230400}
  t018_square: {type: beacon_t018, output: samples, sample_rate: 76800, sample_width: 4, pulse_shape: rectangular, invert_q: true}
  t001: {type: beacon_t001}
  t001_orbitography: {type: beacon_t001, bch2: false}
  t001_samples: {type: beacon_t001, output: samples, sample_rate: 16000, sample_width: 12}
  t018_timer: {type: beacon_timer, beacon: t018, clock_hz: 12 MHz, sample_rate: 153600}
  t001_timer: {type: beacon_timer, beacon: t001, clock_hz: 800}
  elt_timer: {type: beacon_timer, beacon: t001_elt, clock_hz: 800}
  tracking_timer: {type: beacon_timer, beacon: t001_elt_dt, clock_hz: 32768}
  ecc: {type: edac}
  ecc_wide: {type: edac, data_bits: 64, pipeline: 0}
  ecc_narrow: {type: edac, data_bits: 8, pipeline: 2}
  cache: {type: scrubbed_ram, words: 256}
  one_word: {type: scrubbed_ram, data_bits: 8, words: 1, scrub_interval: 20, clear_on_reset: true}
  recorder: {type: mass_memory}
  classic_ram: {type: scrubbed_ram, words: 12, bus: wishbone_classic}
  classic_recorder: {type: mass_memory, pages: 3, page_bytes: 16, bus: wishbone_classic}
  one_page: {type: mass_memory, data_bits: 64, pages: 1, page_bytes: 16, scrub_on_reset: true}
  three_pages: {type: mass_memory, data_bits: 16, pages: 3, page_bytes: 16, scrub_on_reset: true}
  tm_frames: {type: framer, format: tm, frame_bytes: 13}
  tm_everything:
    {type: framer, format: tm, frame_bytes: 90, virtual_channels: [3, 7, 0], timeout_frames: 1, ocf: true,
     secondary_header_bytes: 63, fecf: true}
  aos_frames:
    {type: framer, format: aos, issue: 5, frame_bytes: 44, virtual_channels: 8, order: priority, insert_zone_bytes: 2}
  packets_to_symbols:
    type: transmitter
    framer: {format: aos, virtual_channels: 2}
    downlink: {frame_bytes: 20, fecf: true, randomiser: tm255, convolutional: {rate: 3/4}}
    serialiser: {bits: 2}
