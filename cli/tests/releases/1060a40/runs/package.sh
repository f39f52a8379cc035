# The release's package is known as Orbitgate's own, so it is replaced unasked until it is edited.
cp -r package edited; echo >>edited/scrambler/scrambler.sdc
orbitgate generate small.yaml -o edited
orbitgate generate small.yaml -o edited --force >/dev/null
sed s/tm255/tc255/ small.yaml | orbitgate generate - -o package --check >/dev/null
sed s/tm255/tc255/ small.yaml | orbitgate generate - -o package --clock 50 >/dev/null
sed s/tm255/tc255/ small.yaml | orbitgate generate - -o package --clock 50 --check >/dev/null
ls package/scrambler
cat package/scrambler/manifest.json # generator core type clock_mhz
orbitgate generate design.yaml --core recorder_16 --core fecf >/dev/null; ls build/*
awk '/^#define/{print $2, $3}' build/recorder_16/recorder_16_registers.h
