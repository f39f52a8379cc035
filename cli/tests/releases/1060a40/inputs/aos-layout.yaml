{preset: aos, record_bytes: 60, virtual_channel: 0}
