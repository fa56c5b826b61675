"""From a raw T1, a BOLD run and raw EEG to labelled, fMRI-weighted maps with a report, by one macro in ImageJ."""
import json
import shutil
from pathlib import Path

import processes
from parts.alone import COLIN
from races import inputs


def run(runs, row):
    """Simulated: a BOLD run with both hand areas active, and the EEG of finger taps, of which the right hand's are imaged."""
    inputs.make("colin", f"head-model --t1 {COLIN}")
    inputs.make("hands", "simulate --study patches --head colin --places -40,-22,60,42,-22,58 --noise-level 0.2 --bold")
    inputs.make("taps", "simulate --study finger-movements")
    inputs.make("taps.edf", "convert --input taps")
    given = [Path(name).resolve() for name in ("out", COLIN, "hands/bold.nii")] + ["", "", "", "", Path("taps.edf").resolve(), "right"]
    costs = []
    for _ in range(runs):
        shutil.rmtree("out", ignore_errors=True)
        printed, cost = processes.run(["xvfb-run", "-a", processes.ROOT / "sulcus", "imagej", "-batch",
                                       processes.ROOT / "macros/fMRI_Weighted_Inverse.ijm", ";".join(map(str, given))],
                                      SULCUS_JAVA_OPTIONS="-Xmx1400m")
        if not Path("out/report.html").exists():
            raise SystemExit(f"ImageJ stopped early:\n{printed}")
        costs.append(cost)
    cost = processes.median(costs)
    row("T1, BOLD and EEG to a report", f"{cost.seconds:.0f} s, {cost.gigabytes:.1f} GB",
        "the peak is in " + json.loads(Path("out/diag/sulcus.json").read_text())["results"]["peak_region"])
