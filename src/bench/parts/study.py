"""batch on 10 and on 100 participants, who are three recordings under noise of their own, in a heap of 600 MB."""
import shutil
from pathlib import Path

import numpy as np

import processes
from races import inputs

BATCH = ("batch --bids bids --level all --window -1,4 --set epoch.band=8,30 --set epoch.events=T1,T2"
         " --set linear-inverse.measure=power --set linear-inverse.versus=T1 --output out")


def noisy(edf, seed):
    """A group refuses one recording that counts twice. The last signal holds the annotations."""
    whole = edf.read_bytes()
    signals = int(whole[252:256])
    counts = [int(whole[256 + 216 * signals + 8 * k:][:8]) for k in range(signals)]
    start = 256 * (signals + 1)
    records = np.frombuffer(whole, "<i2", offset=start).reshape(-1, sum(counts)).copy()
    records[:, :-counts[-1]] += np.random.default_rng(seed).integers(-2, 3, (len(records), sum(counts[:-1])), dtype="<i2")
    return whole[:start] + records.tobytes()


def run(_, row):
    # The template's equations are found once, as for a user who has run Sulcus before.
    processes.whole(["lead-field --head template --sensors 10-05 --output out"], SULCUS_CACHE="kept")
    row("Participants", "First run", "Peak memory", "Second run")
    row(*["---"] * 4)
    for count in 10, 100:
        shutil.rmtree("bids", ignore_errors=True)
        for person in range(count):
            file = Path(f"bids/sub-{person}/eeg/sub-{person}_task-fist_eeg.edf")
            file.parent.mkdir(parents=True)
            file.write_bytes(noisy(inputs.DATA / f"hand-movement-eeg/S00{1 + person % 3}R03.edf", person))
        first = processes.whole([BATCH], "-Xmx600m", SULCUS_CACHE="kept")
        second = processes.sulcus(BATCH, "-Xmx600m", SULCUS_CACHE="kept")
        row(str(count), f"{first.seconds:.0f} s", f"{first.gigabytes:.2f} GB", f"{second.seconds:.1f} s")
