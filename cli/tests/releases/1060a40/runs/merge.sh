orbitgate merge layout.yaml north.hex south.hex -o merged.bin --json # frames good bad repaired missing steps risk marks stations[].records stations[].bad_sync stations[].unselected stations[].clock_offset
# Either station's time of reception may be taken.
od -An -v -tx1 -w24 merged.bin | cut -c8- | tr -d ' '
cut -d, -f1-5 merged.bin.marks.csv
orbitgate merge layout.yaml north.hex south.hex -o - --repairs none --risk 0.01 --marks marks.csv | wc -c
