version: 1
seconds: 12
packet_bytes: 100
memory_bytes: 0x10000
dump_apid: 0x700
log_entries: 3
link: {cadu_bytes: 128, low_bits_per_second: 3000, high_bits_per_second: 50000}
groups:
  default:
    packets: {a: 0x101, b: 0x102, C.1: {apid: 0x103, contents: [{address: 0x20, bytes: 4}, {address: 0x1234, bytes: 9}]}}
    sequence: [a, C.1, a]
  extended: {packets: {log: 0x201}}
  attitude: {packets: {star: 0x301, gyro: 0x302}}
  payload: {packets: {camera: 0x401}}
positions: [default, extended, payload, none]
rate: high
storage_only:
  orbit: {apid: 0x501, contents: [{address: 0x40, bytes: 2}], period: 4, delay: 1}
log: {logging_level: 2, occurrence_level: 4}
events:
  - {at: 1, id: 1, level: 1}
  - {at: 1, id: 2, level: 3, times: 5}
  - {at: 1, id: 3, level: 4, times: 3}
  - {at: 9, id: 4, level: 1, times: 2}
commands:
  - {at: 2, assign: {position: 4, group: attitude}}
  - {at: 3, sequence: {group: default, packets: [b, a]}}
  - {at: 3, dwell: {position: 2, packet: gyro, seconds: 2}}
  - {at: 4, dump: {position: 3, id: 7, address: 0x8000, packets: 5}}
  - {at: 5, define: {name: probe, apid: 0x601, contents: [{address: 0x50, bytes: 8}], period: 2, delay: 1}}
  - {at: 5, define: {name: diary, apid: 0x602, period: 3, storage_only: true}}
  - {at: 6, cancel: {position: 3}}
  - {at: 8, log: {logging_level: 0, occurrence_level: 1}}
  - {at: 9, remove: {packet: probe}}
  - {at: 11, rate: low}
