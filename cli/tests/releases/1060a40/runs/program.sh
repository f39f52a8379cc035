orbitgate --version >/dev/null
orbitgate list | awk '/^  /{print $1}' | sort -u
for preset in leo high_rate cubesat packets deep_space stages integrity beacon spreading memory; do orbitgate init $preset | sed -n 's/^  \([a-z0-9_]*\):.*/\1/p'; done
orbitgate completions bash >/dev/null
orbitgate no-such-command
orbitgate generate --no-such-option
orbitgate generate absent.yaml
orbitgate generate layout.yaml
CXX=./absent orbitgate verify small.yaml >/dev/null
