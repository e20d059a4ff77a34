#!/usr/bin/env bash
# Runs the digraphs of the paper's table 2 in Gecode, and prints a CSV for `treesolve bench --merge`.
# ORDERS, DENSITIES, INSTANCES and ALGORITHM change the grid; TREESOLVE and MODULES name the programs.
set -euo pipefail

target=$(dirname "$0")/../../target
treesolve=${TREESOLVE:-$target/release/treesolve}
modules=${MODULES:-$target/gecode/modules}
algorithm=${ALGORITHM:-pluggable}

echo instance,order,density,seed,propagator,interface,timeout,status,decisions,seconds,interface_seconds,constraint_seconds,graph_seconds
for ((seed = 0; seed < ${INSTANCES:-50}; seed++)); do
  for order in ${ORDERS:-25 50 75 100 150 200}; do
    for density in ${DENSITIES:-0.05 0.2 0.4 0.5 0.6 0.8 0.95}; do
      run=$("$treesolve" generate --order "$order" --density "$density" --seed $seed | "$modules" "$algorithm")
      echo "n$order-d$density-s$seed,$order,$density,0,$algorithm,gecode,inf,solved,$run"
    done
  done
done
