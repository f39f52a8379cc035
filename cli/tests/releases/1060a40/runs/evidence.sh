# The fields that a small, sound stream core leaves empty.
echo 'cores: {ram: {type: scrubbed_ram, data_bits: 8, words: 3}}' | orbitgate verify - --coverage --prove --mutate 100 --json # cores[].status
sed 's/module scrambler/module inner/' package/scrambler/scrambler.v | cat slow.v - | orbitgate verify small.yaml --rtl - --icarus --json # cores[].status
