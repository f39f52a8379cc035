cores:
  frames: {type: framer, format: aos, frame_bytes: 60, insert_zone_bytes: 2, ocf: true, fecf: true}
  tx: {type: downlink, frame_bytes: 60, rs: {e: 8}, randomiser: tm255}
  fecf_check: {type: crc, mode: check}
