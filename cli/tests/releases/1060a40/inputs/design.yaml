# Every type, key and word, with each shape of ports and the ends of the ranges.
version: 1
cores:
  sum8: {type: checksum, algorithm: sum8}
  sum16: {type: checksum, algorithm: sum16, mode: append, width: 24}
  xor8: {type: checksum, algorithm: xor8, mode: check, width: 64}
  fletcher: {type: checksum, algorithm: fletcher16, mode: check}

  fecf: {type: crc}
  fecf_wide: &wide {type: crc, preset: ccsds, width: 16}
  fecf_check: {<<: *wide, mode: check}
  crc8: {type: crc, preset: crc8, mode: check}
  xmodem: {type: crc, preset: xmodem}
  kermit: {type: crc, preset: kermit}
  x25: {type: crc, preset: x25}
  modbus: {type: crc, preset: modbus}
  crc32: {type: crc, preset: crc32, width: 32}
  crc32c: {type: crc, preset: crc32c}
  mpeg2: {type: crc, preset: mpeg2}
  crc1: {type: crc, bits: 1, polynomial: 0x1, reflect: true, width: 40}
  crc12: {type: crc, bits: 12, polynomial: 0x80F, init: 0x123, reflect_in: false, reflect_out: true, xor_out: 0x456}

  rs: {type: rs_encoder}
  rs_2: {type: rs_encoder, e: 8, basis: conventional, interleave: 2, width: 16}
  rs_3: {type: rs_encoder, e: 16, basis: dual, interleave: 3}
  rs_4: {type: rs_encoder, e: 8, interleave: 4}
  rs_5: {type: rs_encoder, e: 8, interleave: 5}
  rs_8: {type: rs_encoder, e: 8, interleave: 8, width: 64}

  scrambler: {type: randomiser, sequence: tm255}
  tm131071: {type: randomiser, sequence: tm131071, width: 48}
  tc255: {Type: Randomizer, SEQUENCE: TC255, width: 0x38}

  half: {type: convolutional}
  half_wide: {type: convolutional, rate: 1/2, invert_g2: no, nrzm: on, width: 24}
  two_thirds: {type: convolutional, rate: 2/3}
  three_quarters: {type: convolutional, rate: 3/4, width: 16}
  five_sixths: {type: convolutional, rate: 5/6}
  seven_eighths: {type: convolutional, rate: 7/8, width: 64}

  turbo_2: {type: turbo_encoder, frame_bytes: 223, rate: 1/2, width: 8}
  turbo_3: {type: turbo_encoder, frame_bytes: 446, rate: 1/3}
  turbo_4: {type: turbo_encoder, frame_bytes: 892, rate: 1/4}
  turbo_6: {type: turbo_encoder, frame_bytes: 1115, rate: 1/6}

  bpsk: {type: serialiser, bits: 1}
  qpsk: {type: serializer, bits: 2, width: 32}

  leo_tx: {type: downlink, frame_bytes: 220, rs: {}, randomiser: tm255, convolutional: {}}
  every_key:
    type: downlink
    frame_bytes: 40
    fecf: true
    rs: {e: 8, basis: conventional, interleave: 2}
    turbo: none
    randomiser: tm131071
    asm: 00 1E 10 FA
    nrzm: true
    convolutional: {rate: 3/4, invert_g2: false}
    width: 16
  shortest: {type: downlink, frame_bytes: 1, rs: none, randomiser: none, asm: EB, convolutional: none}
  longest: {type: downlink, frame_bytes: 65535, randomiser: tc255, width: 64}
  odd_width: {type: downlink, frame_bytes: 12, fecf: true, randomiser: tm255, width: 24}
  deep_space: {type: downlink, frame_bytes: 223, fecf: true, turbo: {rate: 1/3}, randomiser: tm255}
  deep_space_wide: {type: downlink, frame_bytes: 223, turbo: {rate: 1/2}, randomiser: none, width: 16}

  chips_i: {type: lfsr, preset: t018_normal_i}
  chips_q: {type: lfsr, preset: t018_normal_q, width: 8}
  test_i: {type: lfsr, preset: t018_self_test_i, width: 7}
  test_q: {type: lfsr, preset: t018_self_test_q, width: 64}
  by_terms: {type: lfsr, polynomial: x^23 + x^18 + 1, seed: 0x5}
  by_powers: {type: lfsr, polynomial: [64, 63, 61, 60, 0]}
  by_hex: {type: lfsr, polynomial: 0x3}

  bch: {type: bch_encoder, code: t018}
  bch1: {type: bch_encoder, code: t001_bch1}
  bch2: {type: bch_encoder, code: t001_bch2}

  t018: {type: beacon_t018}
  t018_samples: {type: beacon_t018, output: samples}
  t018_square: {type: beacon_t018, output: samples, sample_rate: 76800, sample_width: 4, pulse_shape: rectangular, invert_q: true}
  t018_fastest: {type: beacon_t018, output: samples, sample_rate: 2457600, sample_width: 9, pulse_shape: half_sine}
  t001: {type: beacon_t001, output: symbols}
  t001_samples: {type: beacon_t001, output: samples}
  t001_slowest: {type: beacon_t001, output: samples, sample_rate: 16000, sample_width: 4}
  t001_fastest: {type: beacon_t001, output: samples, sample_rate: 384000, sample_width: 12}

  t018_timer: {type: beacon_timer, beacon: t018, clock_hz: 12 MHz}
  two_way_timer: {type: beacon_timer, beacon: t018_two_way, clock_hz: 12e6, clock_ppm: 2, sample_rate: 153600}
  t018_dt_timer: {type: beacon_timer, beacon: t018_elt_dt, clock_hz: 1000000000}
  t001_timer: {type: beacon_timer, beacon: t001, clock_hz: 800}
  rls_timer: {type: beacon_timer, beacon: t001_rls, clock_hz: 12 MHz, sample_rate: 48000}
  t001_dt_timer: {type: beacon_timer, beacon: t001_elt_dt, clock_hz: 32768}

  ecc: {type: edac}
  ecc_8: {type: edac, data_bits: 8, pipeline: 2}
  ecc_16: {type: edac, data_bits: 16, pipeline: true}
  ecc_64: {type: edac, data_bits: 64, pipeline: 0}

  ram: {type: scrubbed_ram, words: 1000}
  ram_8: {type: scrubbed_ram, data_bits: 8, words: 1, scrub_interval: 20, clear_on_reset: true}
  ram_16: {type: scrubbed_ram, data_bits: 16, words: 256}
  ram_64: {type: scrubbed_ram, data_bits: 64, words: 1048576, scrub_interval: 16777216}

  recorder: {type: mass_memory}
  recorder_8: {type: mass_memory, data_bits: 8, pages: 65536, page_bytes: 2}
  recorder_16: {type: mass_memory, data_bits: 16, pages: 3, page_bytes: 16, scrub_on_reset: true}
  recorder_64: {type: mass_memory, data_bits: 64, pages: 1, page_bytes: 1048576}

  tm: {type: framer, format: tm, frame_bytes: 13}
  tm_every_key:
    {type: framer, format: tm, frame_bytes: 90, spacecraft_id: 1023, virtual_channels: [3, 7, 0], idle_channel: 5,
     order: priority, timeout_frames: 1, ocf: true, secondary_header_bytes: 63, fecf: true}
  aos: {type: framer, format: aos, frame_bytes: 2048, virtual_channels: 8, timeout_frames: 65535}
  aos_every_key:
    {type: framer, format: aos, frame_bytes: 44, spacecraft_id: 255, virtual_channels: [62, 1], order: fair,
     timeout_frames: 2, ocf: true, insert_zone_bytes: 2, fecf: true}

  tm_link:
    type: transmitter
    framer: {format: tm, spacecraft_id: 0x2A5, secondary_header_bytes: 3, ocf: true}
    downlink: {frame_bytes: 64, randomiser: none}
    serialiser: {bits: 1}
  aos_link:
    type: transmitter
    framer: {format: aos, virtual_channels: 2, insert_zone_bytes: 1}
    downlink: {frame_bytes: 40, fecf: true, rs: {e: 8}, randomiser: tm255, convolutional: {rate: 7/8}}
    serialiser: {bits: 2}

  # Names that a later port or reserved word might claim.
  mode: {type: downlink, frame_bytes: 8, randomiser: none}
  aclk: {type: crc}
  host_cti: {type: scrubbed_ram, words: 4}
  s_axi_awaddr: {type: mass_memory, pages: 2, page_bytes: 16}
  _A_name_of_sixty_four_characters_which_is_the_longest_allowed_64: {type: crc}
