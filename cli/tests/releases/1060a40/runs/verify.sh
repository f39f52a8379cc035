orbitgate verify small.yaml --coverage --icarus --prove --mutate 60 --junit report.xml --json # passed seed cores[].name cores[].type cores[].status cores[].mutation.planted
grep -o '<testcase name="[a-z]*"' report.xml
orbitgate verify small.yaml --rtl package/scrambler/scrambler.v --json # cores[].status
sed s/tm255/tc255/ small.yaml | orbitgate verify - --rtl package/scrambler/scrambler.v --json # passed cores[].status cores[].failure.kind
ls build/waveforms
echo 'module scrambler(' | orbitgate verify small.yaml --rtl - --json # cores[].status
ORBITGATE_VERILATOR=./absent orbitgate verify small.yaml --json # cores[].status
orbitgate verify small.yaml --shard 2/2 --seed 2 --json # passed seed
