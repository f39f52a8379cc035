orbitgate schedule schedule.yaml -o packets.bin --storage-only --json # second rate commands positions storage_only log worst_case
cksum <packets.bin
orbitgate schedule --example | orbitgate schedule - --seconds 3 >/dev/null
(cat schedule.yaml; echo '  - {at: 12, cancel: {position: 1}}') | orbitgate schedule - --json
sed 's/second: 3000/second: 100/' schedule.yaml | orbitgate schedule - --json
