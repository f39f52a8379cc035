# LiteX's masters speak classic Wishbone.
cores:
  workspace: {type: scrubbed_ram, words: 256, bus: wishbone_classic}
