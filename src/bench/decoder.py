"""Times the currents and the sparse decoder at the scale of Toda's paper.

186 sensors, 2579 sources and 561 trials; the decoder has 1500 sources and 11 lags, for x and y.
Usage: decoder.py FOLDER. Results that FOLDER already holds are not made again. It needs NiBabel.
Each step is a whole process with a heap of 1.5 GB; SULCUS names another launcher.
"""
import os
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SULCUS = os.environ.get("SULCUS", ROOT / "sulcus")
folder = Path(sys.argv[1]).resolve()
folder.mkdir(parents=True, exist_ok=True)


def step(output, *words):
    if (folder / output).exists():
        return
    start = time.time()
    process = subprocess.Popen([SULCUS, *words, "--output", output], cwd=folder,
                               env={**os.environ, "JAVA_TOOL_OPTIONS": "-Xmx1500m"})
    _, status, used = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{words[0]} failed")
    print(f"== {words[0]}: {time.time() - start:.0f} s, {used.ru_utime + used.ru_stime:.0f} s of CPU,"
          f" {used.ru_maxrss / 2**20:.2f} GB at most", flush=True)


def write_sources(path, count):
    """Vertices spread over the template's cortex, with their normals."""
    import nibabel
    import numpy as np
    cortex = nibabel.load(ROOT / "src/main/resources/sulcus/template/cortex.surf.gii")
    points, triangles = cortex.agg_data(("pointset", "triangle"))
    normals = np.zeros_like(points)
    areas = np.cross(points[triangles[:, 1]] - points[triangles[:, 0]], points[triangles[:, 2]] - points[triangles[:, 0]])
    for corner in triangles.T:
        np.add.at(normals, corner, areas)
    rows = np.hstack([points, normals / np.linalg.norm(normals, axis=1, keepdims=True)])
    np.savetxt(path, rows[np.linspace(0, len(rows) - 1, count).astype(int)], delimiter="\t",
               header="x\ty\tz\tnx\tny\tnz", comments="")


write_sources(folder / "sources.tsv", 2579)
step("trials", "simulate", "--study", "reaching", "--trials", "561")
step("field", "lead-field", "--head", "template", "--sensors", "trials", "--transform", "trials",
     "--sources", "sources.tsv")
step("prior", "fmri-prior", "--head", "template", "--map", "trials/fmri.nii.gz", "--threshold", "3.5",
     "--lead-field", "field")
step("currents", "bayesian-inverse", "--data", "trials", "--lead-field", "field", "--prior", "prior",
     "--baseline", "-1,-0.5", "--artifacts", "standard",
     "--bad", ",".join(f"MEG {5 + 9 * i:03}" for i in range(22)))
step("decoder", "train-decoder", "--data", "currents", "--target", "x,y", "--time", "-0.5,1")
