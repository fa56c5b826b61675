#!/bin/sh
# The twelve people as a BIDS study: their hand areas, as in docs/groups.md, and their power over time and frequency as they
# close the right fist, as in docs/time-frequency.md.
# Usage: twelve_people.sh DATA FOLDER, where DATA holds PhysioNet's EDF files and FOLDER is new.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
for file in "$1"/S*R03.edf "$1"/S*R07.edf "$1"/S*R11.edf; do
  name=$(basename "$file" .edf)
  person=sub-${name%R*}
  mkdir -p "$2/study/$person/eeg"
  cp "$file" "$2/study/$person/eeg/${person}_task-fist_run-${name#*R}_eeg.edf"
done
"$root/sulcus" batch --bids "$2/study" --output "$2/hands" --level all --model condition --window -1,4 \
  --set epoch.events=rest=T0,left=T1,right=T2 --set epoch.band=8,30 \
  --set lead-field.head=fsaverage --set lead-field.orientation=free \
  --set linear-inverse.measure=log-power --set linear-inverse.time=0.5,4 --set linear-inverse.versus=rest
echo "The pictures are group.png and cluster-people.png in $2/hands/group/task-fist_eeg_effect-condition, and the first of $2/hands/study.html."
"$root/sulcus" batch --bids "$2/study" --level all --window -1.5,6.5 --set epoch.events=right=T2 --set epoch.band=5,40 \
  --set lead-field.head=fsaverage --set lead-field.orientation=free \
  --set linear-inverse.measure=log-power --set linear-inverse.time=0.5,4 \
  --set time-frequency.baseline=auto --set time-frequency.frequencies=8,30,2 --set time-frequency.step=0.125 --output "$2/results"
echo "The picture is $2/results/group/task-fist_eeg_timefrequency_desc-right/time-frequency.png."
