cores:
  scrambler: {type: randomiser, sequence: tm255}
