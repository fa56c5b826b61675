"""batch on 10 and on 100 participants, who share three recordings, in a heap of 600 MB."""
import shutil
from pathlib import Path

import processes
from races import inputs

BATCH = ("batch --bids bids --level all --window -1,4 --set epoch.band=8,30 --set epoch.events=T1,T2"
         " --set linear-inverse.measure=power --set linear-inverse.versus=T1 --output out")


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
            file.symlink_to(inputs.DATA / f"hand-movement-eeg/S00{1 + person % 3}R03.edf")
        first = processes.whole([BATCH], "-Xmx600m", SULCUS_CACHE="kept")
        second = processes.sulcus(BATCH, "-Xmx600m", SULCUS_CACHE="kept")
        row(str(count), f"{first.seconds:.0f} s", f"{first.gigabytes:.2f} GB", f"{second.seconds:.1f} s")
