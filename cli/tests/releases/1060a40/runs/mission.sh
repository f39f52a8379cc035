# The release's own page is in the way, and is replaced.
orbitgate mission scenario.yaml --seed 3 --json # seed seconds packets altered fates frames
orbitgate mission --example >/dev/null
