cores:
  fecf: {type: crc, width: 32}
