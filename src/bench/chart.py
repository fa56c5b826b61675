"""Draws the races' ratios as the bar chart of docs/speed.md."""
import json
from pathlib import Path

import matplotlib
import numpy as np

from processes import ROOT

matplotlib.use("agg")
KEPT = Path("ratios.json")
PICTURE = ROOT / "docs/images/speed.png"


def keep(name, whole, warm):
    """The ratios stay beside the inputs, so that races that are run one by one end in one chart."""
    KEPT.write_text(json.dumps({**kept(), name: (whole, warm)}))


def kept():
    return json.loads(KEPT.read_text()) if KEPT.exists() else {}


def draw(races, peer):
    from matplotlib import pyplot
    ratios = kept()
    shown = [race for race in races if race.name in ratios]
    figure, axes = pyplot.subplots(figsize=(9, 1.2 + 0.42 * len(shown)), layout="constrained")
    for k, (label, colour) in enumerate([("whole processes", "#0072b2"), ("warm, as in Fiji", "#e69f00")]):
        values = np.array([ratios[race.name][k] for race in shown])
        bars = axes.barh(np.arange(len(shown)) + 0.38 * (k - 0.5), values - 1, 0.38, left=1, color=colour, label=label)
        axes.bar_label(bars, [f"{value:.1f}" if value < 10 else f"{value:.0f}" for value in values], padding=3, fontsize=8)
    axes.set_xscale("log")
    axes.set_xticks(ticks := [0.2, 0.5, 1, 2, 5, 10, 20, 50, 100], map(str, ticks))
    axes.set_xlim(0.15, 1.6 * max(10, *(max(ratios[race.name]) for race in shown)))
    axes.set_yticks(range(len(shown)), [race.title.split(":")[0] for race in shown])
    axes.invert_yaxis()
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set_xlabel(f"Times as fast as {peer}")
    axes.legend(loc="lower right", frameon=False)
    figure.savefig(PICTURE, dpi=130)
