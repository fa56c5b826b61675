"""Every inverse method with its default options, over caps, strengths, baselines, references and ranks."""
from collections import Counter, defaultdict
from pathlib import Path
from statistics import median

import processes

#: The tests and the choice of thresholds used the cells of lower seeds.
FIRST_SEED = 1000


def run(_, row):
    printed, _ = processes.java("sulcus.simulate.DefaultsSweep", "sweep", str(FIRST_SEED), ".*", ".*")
    Path("sweep.tsv").write_text(printed)
    runs = defaultdict(lambda: defaultdict(list))
    for line in printed.splitlines():
        _, strength, _, _, _, method, error, verdict, _ = line.split("\t")
        runs[method][strength].append((int(error), verdict))
    row("Method", "Strong", "Weak", "Buried", "False alarms")
    row(*["---"] * 5)
    for method, strengths in runs.items():
        cells = []
        for own in strengths.values():
            count = Counter(verdict for _, verdict in own)
            cells.append(f"{count['found'] + count['false-alarm']} / {count['warned']} / {count['silent-miss']}"
                         f" ({median(error for error, _ in own):.0f} mm)")
        row(f"`{method}`", *cells, str(sum(verdict == "false-alarm" for _, verdict in strengths["strong"])))
