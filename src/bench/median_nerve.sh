#!/bin/bash
# Fits one patch, then two, to the median-nerve response of Graichen et al. (2015) at 20 ms.
# Usage: src/bench/median_nerve.sh DATA FOLDER, where DATA is the test data's somatosensory-eeg.
set -e
sulcus=${SULCUS:-$(dirname "$0")/../../sulcus}
out=$2
mkdir -p "$out"

# The file's x runs to the nose and z up, so y is taken to run to the left.
$sulcus lead-field --head template --sensors "$1/eeg_256_channels_vert.csv" --read axes=ALS --placement triangles --output "$out/field" --overwrite
for patches in 1 2; do
  $sulcus cortical-patch --data "$1/eeg_256_channels_sep_data.csv" --read rate=2048,start=-0.05,unit=uV,layout=rows \
    --lead-field "$out/field" --time 0.020 --patches $patches --skull-error 1.5 --electrode-error 5 \
    --output "$out/patches-$patches" --overwrite
done
