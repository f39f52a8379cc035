orbitgate ber link.yaml --from 0 --to 1 --step 0.5 --bits 1e3 --seed 2 --json # cores[].name cores[].points[].eb_n0_db
ls ber.svg
