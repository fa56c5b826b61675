#!/bin/bash
# Fits a patch to the median-nerve response of Graichen et al. (2015) at 20 ms, by both searches.
# Usage: src/bench/median_nerve.sh DATA FOLDER, where DATA is the test data's somatosensory-eeg.
set -e
sulcus=${SULCUS:-$(dirname "$0")/../../sulcus}
out=$2
mkdir -p "$out"

# The file's x runs to the nose and z up, so y is taken to run to the left.
$sulcus lead-field --head template --sensors "$1/eeg_256_channels_vert.csv" --read axes=ALS --placement triangles --output "$out/field" --overwrite
fit() {
  $sulcus cortical-patch --data "$data" --read rate=2048,start=-0.05,unit=uV,layout=rows \
    --lead-field "$out/field" --time 0.020 --nuisance 0.014 --overwrite "$@"
}
data=$1/eeg_256_channels_sep_data.csv
fit --search growth --output "$out/growth"
fit --skull-error 1.5 --electrode-error 5 --output "$out/refined"
