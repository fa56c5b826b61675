#!/usr/bin/env python3
"""Measures Sulcus beside MNE-Python, OpenMEEG and scikit-learn, and prints the tables of docs/speed.md.

Run it with the Python of the peers that a lab would install:

    micromamba create -p peers -c conda-forge mne-base=1.13 mne-connectivity numba openmeeg nibabel scikit-learn joblib

It needs GNU time, for some parts xvfb and mricron-data, 12 GB of memory, 15 GB of disk, a quiet machine, and the test data, which
SULCUS_DATA names.
"""
import argparse
import importlib
import os
import sys
import time
from pathlib import Path

import mne

import chart
import processes
from races import decoder, groups, inputs, inverses, lead_fields, recordings, rhythms
from races.race import Disagreement

RACES = {race.name: race for module in (lead_fields, inverses, decoder, recordings, rhythms, groups) for race in module.RACES}
PARTS = ["kernels", "cache", "viewer", "scaling", "large", "flat", "alone", "pipeline", "study", "defaults"]
#: MNE-Python imports these only when it needs them.
LATE_IMPORTS = ["scipy.linalg", "scipy.signal", "scipy.sparse.csgraph", "scipy.spatial", "scipy.optimize",
                "scipy.stats", "sklearn.neighbors", "joblib"]


def run_peer(race, once):
    for module in [] if once else LATE_IMPORTS:
        importlib.import_module(module)
    for _ in range(1 + (race.brief and not once)):
        start = time.perf_counter()
        seconds = race.peer() or time.perf_counter() - start
    print(seconds)


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def run_race(race, runs, native_only):
    """Prints a race's row, and gives whether the answers agreed."""
    race.prepare()
    options = [race.java_options] + ([] if native_only else [f"{race.java_options} {processes.NO_NATIVE}"])
    peers, wholes, verdicts = [], [[] for _ in options], []
    for _ in range(runs):
        if not (peers and race.peer_once):
            peers.append(processes.peer(race.name))
        for costs, option in zip(wholes, options):
            costs.append(processes.whole(race.commands, option))
            if len(costs) == 1:
                try:
                    verdicts.append(race.compare())
                except Disagreement as disagreement:
                    row(race.title, f"The answers disagree: {disagreement}")
                    return False
    peer = processes.median(peers)
    rival = processes.median([processes.peer_with_imports(race.name) for _ in range(runs)]) if race.with_imports else peer
    for costs, option, verdict, title in zip(wholes, options, verdicts, [race.title, "– without OpenBLAS"]):
        whole = processes.median(costs)
        warm = processes.warm(race.commands, runs, option, whole)
        if title == race.title:
            chart.keep(race.name, rival.seconds / whole.seconds, peer.seconds / warm.seconds)
        row(title, f"{peer.seconds:.3g} s, {peer.gigabytes:.1f} GB" + race.with_imports * f"; {rival.seconds:.3g} s with imports",
            f"{whole.seconds:.3g} s, {whole.gigabytes:.1f} GB", f"{rival.seconds / whole.seconds:.1f}", f"{warm.seconds:.3g} s", f"{peer.seconds / warm.seconds:.1f}",
            f"{warm.operations / warm.seconds / 1e9:.0f}", race.target, verdict)
    return True


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"all, unless some of: {', '.join([*RACES, *PARTS])}")
    parser.add_argument("--runs", type=int, default=3, help="how many runs a median is taken of (3)")
    parser.add_argument("--native-only", action="store_true", help="leave out the runs without OpenBLAS")
    parser.add_argument("--folder", type=Path, default=processes.BUILT / "work", help="where inputs are made and kept")
    parser.add_argument("--peer", choices=RACES, help=argparse.SUPPRESS)
    parser.add_argument("--once", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    mne.set_log_level("ERROR")
    if given.peer:
        return run_peer(RACES[given.peer], given.once)
    if unknown := set(given.parts) - {*RACES, *PARTS}:
        parser.error(f"there is no part {', '.join(unknown)}")
    if not inputs.DATA.is_dir():
        parser.error(f"the test data are not in {inputs.DATA}; name their folder in SULCUS_DATA")
    (given.folder / "peer").mkdir(parents=True, exist_ok=True)
    os.chdir(given.folder)
    Path("data").unlink(missing_ok=True)
    Path("data").symlink_to(inputs.DATA)
    processes.build()
    races = [race for name, race in RACES.items() if name in (given.parts or RACES)]
    if races:
        row("Work", "Peer", "Whole processes", "Ratio", "Warm", "Ratio", "GFLOP/s", "Target", "Answers")
        row(*["---"] * 9)
    agreed = [run_race(race, given.runs, given.native_only) for race in races]
    if races:
        chart.draw(RACES.values(), f"MNE-Python {mne.__version__} and its relatives")
    for part in PARTS:
        if part in (given.parts or PARTS):
            print()
            importlib.import_module(f"parts.{part}").run(given.runs, row)
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
