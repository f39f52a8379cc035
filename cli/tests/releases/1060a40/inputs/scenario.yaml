# One station hears every frame and the other none, so no count depends on the noise.
version: 1
seconds: 12
cores:
  memory: {type: mass_memory, pages: 4, page_bytes: 1024}
  tx: {type: downlink, frame_bytes: 128, fecf: true, randomiser: tm255}
clocks_per_second: 500
upsets_per_second: 0.5
schedule:
  packet_bytes: 118
  groups: {default: {packets: {a: 1}}}
  storage_only: {orbit: {apid: 2, period: 4}}
passes: [{at: 8, seconds: 1}]
stations:
  clear: {eb_n0: 30}
  faded: {eb_n0: 30, fades: [{at: 0.5, seconds: 16, depth: 80}]}
merge_risk: 0.001
