# Basebands for 406 MHz beacons of both generations, each with its timer
# A radiated burst can start a real rescue. Simulate it, or keep it in a cable.
version: 1
cores:
  t018_baseband:
    type: beacon_t018
    output: samples           # or symbols: one pair of chips a beat
    sample_rate: 153600       # a multiple of 76800
    sample_width: 12          # bits of I and of Q
    pulse_shape: half_sine    # or rectangular
    invert_q: false
  t018_timer:
    type: beacon_timer
    beacon: t018              # or t018_two_way, t018_elt_dt
    clock_hz: 12 MHz
    sample_rate: 153600       # adds sample_strobe, for the baseband's m_axis_tready
  t001_baseband:
    type: beacon_t001
    output: symbols           # one half bit a beat, for a phase modulator; or samples
  t001_timer:
    type: beacon_timer
    beacon: t001              # or t001_elt, t001_rls, t001_elt_dt
    clock_hz: 12 MHz
