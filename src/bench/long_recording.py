"""Filters and epochs an hour of 128 channels at 1 kHz, in Sulcus and in MNE-Python.

Run it with Debian's Python; it needs 3 GB of disk and 12 GB of memory, for the peer.
Sulcus counts as a whole process in a 1 GB heap. MNE-Python's imports are not counted.
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import mne
import numpy as np

CHANNELS, RATE, SECONDS, RUNS = 128, 1000, 3600, 3
SULCUS = Path(__file__).resolve().parents[2] / "sulcus"
mne.set_log_level("ERROR")


def write_edf(path):
    """Noise, with the events a and b in turn every two seconds."""
    signals = [(f"E{i + 1}", "", "uV", -3276.8, 3276.7, -32768, 32767, "", RATE, "") for i in range(CHANNELS)]
    signals.append(("EDF Annotations", "", "", -1, 1, -32768, 32767, "", 16, ""))
    header = (f"{0:<8}{'X X X X':80}{'Startdate X X X X':80}01.01.8500.00.00"
              f"{256 * (len(signals) + 1):<8}{'EDF+C':44}{SECONDS:<8}{1:<8}{len(signals):<4}")
    for field, width in enumerate((16, 80, 8, 8, 8, 8, 8, 80, 8, 32)):
        header += "".join(f"{signal[field]:<{width}}" for signal in signals)
    random = np.random.default_rng(1)
    with open(path, "wb") as file:
        file.write(header.encode())
        for second in range(SECONDS):
            file.write(random.integers(-300, 300, CHANNELS * RATE, dtype="<i2").tobytes())
            notes = f"+{second}\x14\x14\0"
            if second % 2 == 0 and 2 <= second < SECONDS - 2:
                notes += f"+{second}\x14{'ab'[second // 2 % 2]}\x14\0"
            file.write(notes.encode().ljust(32, b"\0"))


def peer(folder):
    start = time.perf_counter()
    raw = mne.io.read_raw_edf(folder / "hour.edf", preload=True).filter(1, 40, n_jobs=-1)
    events, names = mne.events_from_annotations(raw)
    epochs = mne.Epochs(raw, events, names, -0.2, 0.8, baseline=(-0.2, 0), preload=True)
    epochs.save(folder / "peer-epo.fif", overwrite=True)
    mne.write_evokeds(folder / "peer-ave.fif", [epochs[name].average() for name in names], overwrite=True)
    mne.compute_covariance(epochs, tmax=0).save(folder / "peer-cov.fif", overwrite=True)
    print(time.perf_counter() - start)


def measure(command, **environment):
    """The seconds that a process prints, or else takes, and its peak memory in GB."""
    start = time.perf_counter()
    process = subprocess.Popen(command, env={**os.environ, **environment}, stdout=subprocess.PIPE, text=True)
    printed = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed")
    return float(printed) if "--peer" in command else time.perf_counter() - start, usage.ru_maxrss / 2**20


def main():
    subprocess.run([SULCUS, "--version"], check=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_edf(folder / "hour.edf")
        ours, theirs = [], []
        for _ in range(RUNS):
            ours.append(measure(
                [SULCUS, "epoch", "--data", folder / "hour.edf", "--band", "1,40", "--window", "-0.2,0.8",
                 "--baseline", "-0.2,0", "--output", folder / "out", "--overwrite"], SULCUS_JAVA_OPTIONS="-Xmx1g"))
            theirs.append(measure([sys.executable, __file__, "--peer", folder]))
        found, expected = (mne.read_evokeds(folder / file, "a").data for file in ("out/average-ave.fif", "peer-ave.fif"))
        np.testing.assert_allclose(found, expected, atol=1e-5 * np.abs(expected).max())
    seconds, memory = ([statistics.median(run[k] for run in runs) for runs in (ours, theirs)] for k in (0, 1))
    print(f"Sulcus      {seconds[0]:5.1f} s  {memory[0]:4.1f} GB")
    print(f"MNE-Python  {seconds[1]:5.1f} s  {memory[1]:4.1f} GB")
    print(f"Ratio       {seconds[1] / seconds[0]:5.1f}    {memory[1] / memory[0]:4.1f}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--peer"]:
        peer(Path(sys.argv[2]))
    else:
        main()
