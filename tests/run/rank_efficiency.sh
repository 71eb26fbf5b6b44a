#!/usr/bin/env bash
# Times a grid with a run file on one rank and on two, and checks that the results are the same.
# Needs two idle cores. The arguments, if any, replace the grid.
set -euo pipefail
root=$(dirname "$(readlink -f "$0")")/../..
"$root/tools/run" --version >/dev/null
program=${POLYAKOV_BUILD_DIR:-$root/build}/polyakov
if (($# == 0)); then
  set -- --along lambda10=-0.25:0.33:20 --along lambda21=-0.22:0.16:10 --size 8 --sweeps 1250
fi
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

milliseconds=()
for ranks in 1 2; do
  start=$(date +%s%3N)
  mpirun --allow-run-as-root --oversubscribe --bind-to none -n $ranks \
    --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo \
    "$program" mc "$@" --threads 1 --json --out "$folder/$ranks.h5" >"$folder/$ranks.json"
  milliseconds[ranks]=$(($(date +%s%3N) - start))
done
cmp "$folder/1.json" "$folder/2.json"
echo "same results; one rank ${milliseconds[1]} ms, two ranks ${milliseconds[2]} ms," \
  "efficiency $((50 * milliseconds[1] / milliseconds[2])) %"
