orbitgate beacon encode t018.yaml --json # standard self_test hex id core_input
orbitgate beacon encode t001.yaml --json # standard self_test hex id core_input
while read -r description; do orbitgate beacon encode - <<<"$description"; done <messages.txt | tee messages.hex
orbitgate beacon decode messages.hex --json # standard self_test id parity
orbitgate beacon encode t018.yaml | orbitgate beacon decode - --json # hex parity fields.country fields.mmsi
orbitgate beacon decode d6 e680 4002 2020 0965 5250 --json # hex id parity corrected
orbitgate beacon decode ADCD00800440401 --json # id parity
orbitgate beacon decode 9C749C3C23DE00000000123 --json # id
orbitgate beacon decode 56E6804F022F20F96552F0 --json # parity
orbitgate beacon example t001 | orbitgate beacon encode - >/dev/null
orbitgate beacon burst t001.yaml --design design.yaml --core t001_slowest --engine golden -o burst >/dev/null; wc -c <burst.sigmf-data
cat burst.sigmf-meta # global.core:datatype global.core:sample_rate
orbitgate beacon burst --hex 56E6804002202009655250 --engine golden --format WAV -o - | wc -c
