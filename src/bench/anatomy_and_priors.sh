#!/bin/sh
# Prints the time and peak memory of a T1's way to a head model in a 2 GB heap, and of the corr metric
# on 20,484 sources in a 1 GB heap. It needs GNU time and Debian's mricron-data.
# Usage: anatomy_and_priors.sh TEST_DATA
set -eu
meshes=$1/anatomy/mni-meshes
sulcus=$(dirname "$0")/../../sulcus
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

quietly() { "$sulcus" "$@" >"$out/log" 2>&1 || { cat "$out/log"; exit 1; }; }
measure() {
  heap=$1
  shift
  SULCUS_JAVA_OPTIONS=-Xmx$heap env time -o "$out/time" -f "$1: %e s, %U s of CPU, %M kB" "$sulcus" "$@" >/dev/null 2>&1
  cat "$out/time"
}

quietly --version
measure 2g head-model --t1 /usr/share/mricron/templates/ch2.nii.gz --output "$out/colin"

quietly head-model --mni --inner-skull "$meshes/iskull_2562.surf.gii" --outer-skull "$meshes/oskull_2562.surf.gii" \
  --scalp "$meshes/scalp_2562.surf.gii" --cortex "$meshes/cortex_20484.surf.gii" --output "$out/head"
quietly simulate --study patches --head "$out/head" --bold --output "$out/data"
quietly lead-field --head "$out/head" --sensors "$out/data" --output "$out/field"
quietly fmri-activation --bold "$out/data/bold.nii" --output "$out/activation"
quietly fmri-prior --head "$out/head" --map "$out/activation" --bold "$out/data/bold.nii" --output "$out/prior"
measure 1g linear-inverse --data "$out/data" --lead-field "$out/field" --prior "$out/prior" --fmri corr --output "$out/map"
