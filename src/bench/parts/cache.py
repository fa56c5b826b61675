"""Another cap and other sources in a head whose equations are in the cache."""
import shutil
from pathlib import Path

import numpy as np

import processes
from races import inputs


def run(runs, row):
    inputs.make("head", inputs.HEAD_MODEL)
    inputs.eeg_cap()
    Path("half.tsv").write_text("".join(Path("cap.tsv").read_text().splitlines(True)[:65]))
    field = "lead-field --head head --transform identity --output out/field --sensors"
    shutil.rmtree("kept", ignore_errors=True)
    processes.whole([f"{field} half.tsv --placement triangles"], SULCUS_CACHE="kept")
    row("EEG lead field, normal orientation", "Whole process")
    row("---", "---")
    gains = []
    for title, cache in ("New head", "out/cache"), ("Head seen before, with another cap and other sources", "kept"):
        cost = processes.median([processes.whole([f"{field} cap.tsv"], SULCUS_CACHE=cache) for _ in range(runs)])
        gains.append(np.load("out/field/gain.npy"))
        row(title, f"{cost.seconds:.1f} s")
    np.testing.assert_array_equal(*gains)
