orbitgate synth small.yaml --board ice40-board.yaml --seeds 1 --json # passed device part board cores[].name cores[].type cores[].fits cores[].port_access cores[].self_test.bitstream cores[].self_test.clock_mhz
cd build/scrambler-ice40-board; ls; cat scrambler__self_test.pcf
cat build/scrambler-ice40-board/report.json
ln -s "$CHECKOUT/cli/tests/cli/stand_ins/full-nextpnr" nextpnr-ice40
PATH=.:$PATH orbitgate synth small.yaml --device up5k --seeds 1 --clock 900 --json # passed clock_mhz cores[].fits cores[].shortage.available
