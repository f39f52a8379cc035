# The core that the LiteX and cocotb examples use.
cores:
  leo_tx:
    type: downlink
    frame_bytes: 220
    rs: {e: 16, basis: dual, interleave: 1}
    randomiser: tm255
    convolutional: {rate: 1/2}
