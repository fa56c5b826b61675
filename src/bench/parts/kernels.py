"""The heavy loops under JMH, beside the machine's limit: the rate of a large product in NumPy's OpenBLAS."""
import json
import time
from pathlib import Path

import numpy as np

import processes


def limit(kind, size=3000):
    matrix = np.random.default_rng(1).normal(size=(2, size, size)).astype(kind)
    rates = []
    for _ in range(5):
        start = time.perf_counter()
        matrix[0] @ matrix[1]
        rates.append(2 * size ** 3 / (time.perf_counter() - start) / 1e9)
    return max(rates)


def run(runs, row):
    limits = {"double": limit("f8"), "single": limit("f4")}
    print(f"The machine's limit is {limits['double']:.0f} GFLOP/s, and {limits['single']:.0f} in single precision.\n")
    processes.java("org.openjdk.jmh.Main", "Benchmark", "-i", str(runs), "-rf", "json", "-rff", "kernels.json")
    row("Kernel", "Library", "GFLOP/s", "Share of the limit")
    row(*["---"] * 4)
    for result in json.loads(Path("kernels.json").read_text()):
        name = result["benchmark"].split(".")[-1]
        rate = np.median(result["primaryMetric"]["rawData"])
        row(name, result.get("params", {}).get("library", "Java"), f"{rate:.0f}",
            f"{100 * rate / limits['single' if name.endswith('InSingle') else 'double']:.0f} %")
