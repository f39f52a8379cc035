seq 9999 >numbers; head -c 8400 numbers >bytes.bin
for core in sum16 fecf crc32c crc12 tc255 half_wide three_quarters qpsk; do orbitgate run design.yaml --core $core --engine golden --frame-bytes 84 -i bytes.bin -o - | cksum; done
head -c 380 numbers | orbitgate run design.yaml --core every_key --engine golden --input-format binary -i - -o - | cksum
head -c 442 numbers | orbitgate run design.yaml --core deep_space --engine golden --input-format binary -i - -o - | cksum
head -c 440 numbers | orbitgate run --engine golden --input-format binary -i - -o - | cksum
echo '01 02, 0x03:04-ff' >frame.hex; orbitgate run small.yaml --engine golden -i frame.hex -o - | od -An -tx1
orbitgate run link.yaml --core fecf_check --engine golden -i frame.hex -o checked.bin
orbitgate schedule schedule.yaml -o packets.bin >/dev/null
for core in tm_every_key aos_every_key tm_link aos_link; do orbitgate run design.yaml --core $core --engine golden -i packets.bin -o - | cksum; done
orbitgate run link.yaml --core frames --engine golden -i packets.bin -o frames.bin
orbitgate run link.yaml --core tx --engine golden -i frames.bin -o symbols.bin
orbitgate decode link.yaml -i symbols.bin -o back.bin --keep-bad --json # good corrected corrected_bytes inverted lost bad missing
cmp frames.bin back.bin
orbitgate decode link.yaml -i symbols.bin -o back.bin --write packets --fecf --aos-insert-zone 2 --aos-ocf --json # packets.written packets.incomplete
cmp packets.bin back.bin
orbitgate decode link.yaml -i symbols.bin -o - --write cadus | cmp - symbols.bin
head -c 900 /dev/zero | orbitgate decode link.yaml -i - -o none.bin
orbitgate merge aos-layout.yaml frames.bin frames.bin -o merged.bin >/dev/null; cksum <merged.bin
