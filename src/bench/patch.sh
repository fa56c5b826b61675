#!/bin/bash
# CPU time of cortical-patch: growth on the paper's sulcus, and refined on a cortex of 40,000 triangles.
# Usage: src/bench/patch.sh FOLDER HEAD, where HEAD is a head-model result with such a cortex,
# as from head-model --t1 SCAN --vertices 20000.
set -e
sulcus=${SULCUS:-$(dirname "$0")/../../sulcus}
out=$1
TIMEFORMAT='%U s user, %S s system, %R s elapsed'
mkdir -p "$out"

$sulcus simulate --study sulcus-patch --noise-level 0.025 --output "$out/sulcus" --overwrite
echo "growth on the paper's sulcus"
time $sulcus cortical-patch --data "$out/sulcus" --lead-field "$out/sulcus/lead-field" --condition large \
  --time 0.02 --search growth --output "$out/growth" --overwrite

$sulcus simulate --study patches --head "$2" --patches 1 --noise-level 0.05 --output "$out/data" --overwrite
$sulcus lead-field --head "$2" --sensors "$out/data" --placement triangles --output "$out/field" --overwrite
echo "refined on the cortex"
time $sulcus cortical-patch --data "$out/data" --lead-field "$out/field" --output "$out/refined" --overwrite
