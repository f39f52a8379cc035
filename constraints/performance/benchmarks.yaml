# The rows of the table in docs/performance.md, in its order. After adding one, run
# `ci/performance ITS_NAME`.
#
#   job       what the table calls it
#   core      the core's keys, as in a design file; or
#   design    a design file of one core, from the top of the checkout
#   device    where it is measured; or
#   board     a built-in board, for which its self-test is built too
#   headline  it is in bold, and `cargo test` fails if its LUT count grows
#   target    at most `luts`, at least `mhz`, at least `mbps` of output
#   peers     other open cores on the same device, measured by the same method

rs:
  job: RS(255,223), dual basis
  core: "{type: rs_encoder}"
  device: ice40-hx8k
  headline: true
  target: {luts: 330, mhz: 180}
  peers:
    - name: dshekhalev/FEC 717a94a
      note: conventional basis, the caller counts symbols
      back_pressure: false
      luts: 309
      mhz: 164

rs_ecp5:
  job: RS(255,223), dual basis
  core: "{type: rs_encoder}"
  device: ecp5-25f
  target: {mhz: 220}
  peers:
    - name: dshekhalev/FEC 717a94a
      note: conventional basis, the caller counts symbols
      back_pressure: false
      mhz: 197

rs_depth5:
  job: RS(255,223), depth 5
  core: "{type: rs_encoder, interleave: 5}"
  device: ice40-hx8k
  headline: true
  target: {luts: 450, mhz: 170}
  peers:
    - name: Aunullah-Qaiser/ccsds-sat-ttc-ip 2997db2
      note: depth to 8 at run time, with ASM; counted by Yosys 0.71
      back_pressure: true
      luts: 4747

rs_depth5_ecp5:
  job: RS(255,223), depth 5
  core: "{type: rs_encoder, interleave: 5}"
  device: ecp5-25f
  peers:
    - name: Aunullah-Qaiser/ccsds-sat-ttc-ip 2997db2
      note: depth to 8 at run time, with ASM
      back_pressure: true
      mhz: 74

leo:
  job: LEO downlink (the `leo` preset)
  design: cli/presets/leo.yaml
  device: ice40-hx8k
  headline: true
  target: {luts: 650, mhz: 150}

leo_icebreaker:
  job: LEO downlink on the iCEBreaker
  design: cli/presets/leo.yaml
  board: icebreaker

downlink64:
  job: 64-bit downlink (the `high_rate` preset)
  design: cli/presets/high_rate.yaml
  device: ecp5-25f
  headline: true
  target: {mbps: 10000}

crc8:
  job: CRC-16, appending, 8 bits
  core: "{type: crc}"
  device: ice40-hx8k
  target: {luts: 60, mhz: 220}
  peers:
    - {name: open-logic 8eeced6, note: only computes, back_pressure: true, luts: 48, mhz: 205}
    - {name: verilog-lfsr c1f86d0, note: only computes, back_pressure: false, luts: 37, mhz: 314}

crc64:
  job: CRC-16, appending, 64 bits
  core: "{type: crc, width: 64}"
  device: ice40-hx8k
  target: {mhz: 160}
  peers:
    - {name: open-logic 8eeced6, note: only computes, back_pressure: true, luts: 146, mhz: 80}
    - {name: verilog-lfsr c1f86d0, note: only computes, back_pressure: false, luts: 226, mhz: 175}

randomiser:
  job: Randomiser, 8 bits
  core: "{type: randomiser, sequence: tm255}"
  device: ice40-hx8k
  target: {luts: 35, mhz: 220}
  peers:
    - {name: verilog-lfsr c1f86d0, note: only the sequence, back_pressure: false, luts: 20, mhz: 310}

convolutional:
  job: Convolutional, 16 symbols a clock
  core: "{type: convolutional}"
  device: ice40-hx8k
  target: {luts: 50, mhz: 220}
  peers:
    - name: ilyas-asmouki/EST-message-processing-unit 4920f7f
      note: 8 symbols a clock
      back_pressure: true
      luts: 61
      mhz: 191

turbo:
  job: Turbo, k = 1784, rate 1/2
  core: "{type: turbo_encoder, frame_bytes: 223, rate: 1/2}"
  device: ice40-hx8k
  target: {luts: 330, mhz: 142}
  peers:
    - name: dshekhalev/FEC 717a94a
      note: 1 symbol a clock, 2 RAMs, back-pressure on the input only
      back_pressure: false
      luts: 243
      mhz: 142

turbo_long:
  job: Turbo, k = 8920, rate 1/6
  core: "{type: turbo_encoder, frame_bytes: 1115, rate: 1/6}"
  device: ice40-hx8k

lfsr:
  job: LFSR, PRBS31, 1 chip
  core: "{type: lfsr, polynomial: x^31 + x^3 + 1}"
  device: ice40-hx8k
  target: {luts: 10, mhz: 250}
  peers:
    - name: verilog-lfsr c1f86d0
      note: no restart
      back_pressure: false
      luts: 3
      mhz: 317

lfsr_wide:
  job: LFSR, T.018, 64 chips
  core: "{type: lfsr, preset: t018_normal_i, width: 64}"
  device: ice40-hx8k

bch:
  job: BCH (250,202)
  core: "{type: bch_encoder, code: t018}"
  device: ice40-hx8k

beacon_t018:
  job: T.018 baseband, 16-bit half-sine samples
  core: "{type: beacon_t018, output: samples}"
  device: ice40-up5k

beacon_t001:
  job: T.001 baseband, 16-bit samples
  core: "{type: beacon_t001, output: samples}"
  device: ice40-up5k

beacon_timer:
  job: T.018 timer, from 12 MHz
  core: "{type: beacon_timer, beacon: t018, clock_hz: 12 MHz, sample_rate: 153600}"
  device: ice40-up5k

edac:
  job: SECDED (39,32), encoder and decoder
  core: "{type: edac}"
  device: ice40-hx8k
  target: {luts: 129, mhz: 180}
  peers:
    - name: lowRISC prim_secded
      note: not pipelined
      back_pressure: false
      luts: 129
      mhz: 142

scrubbed_ram:
  job: 256 x 32 RAM with scrubber
  core: "{type: scrubbed_ram, words: 256}"
  device: ice40-hx8k
  target: {luts: 380, mhz: 130}
  peers:
    - name: open-logic olo_ft
      note: 2 stages
      back_pressure: false
      luts: 287
      mhz: 117
    - name: PULP ecc_sram
      note: with scrubber
      back_pressure: true
      luts: 276
      mhz: 71

scrubbed_ram_ecp5:
  job: 256 x 32 RAM with scrubber
  core: "{type: scrubbed_ram, words: 256}"
  device: ecp5-25f

scrubbed_ram_classic:
  job: 256 x 32 RAM with scrubber, classic Wishbone
  core: "{type: scrubbed_ram, words: 256, bus: wishbone_classic}"
  device: ice40-hx8k

mass_memory:
  job: Mass memory, 2048 pages of 128 KiB
  core: "{type: mass_memory}"
  device: ice40-hx8k

framer:
  job: Framer, TM, 223 bytes, 1 channel
  core: "{type: framer, format: tm, frame_bytes: 223}"
  device: ice40-hx8k

framer4:
  job: Framer, TM, 1115 bytes, 4 channels, OCF
  core: "{type: framer, format: tm, frame_bytes: 1115, virtual_channels: 4, ocf: true}"
  device: ice40-hx8k

transmitter:
  job: Packets to symbols, the `packets` preset
  design: cli/presets/packets.yaml
  device: ice40-hx8k
