"""Prints how far the BEM of Sulcus, MNE-Python and OpenMEEG are from the exact series on three spheres.

Run it with a Python that has conda-forge's mne-base, nibabel and openmeeg.
MNE-Python needs two minutes and 2 GB for the finer meshes. OpenMEEG needs one for the coarser, and gets only those.
A figure is the median over sources of |G - exact| / |exact|, on average-referenced free gains.
"""
import subprocess
import tempfile
from pathlib import Path

import mne
import nibabel
import numpy as np
from numpy.polynomial import legendre

RADII, SIGMA = 92 * np.array([0.87, 0.92, 1]), (0.33, 0.33 / 80, 0.33)
SHELLS, PER_SHELL, TERMS = (1, 20, 40, 60, 70, 75, 78), 50, 300
SURFACES = ("inner-skull", "outer-skull", "scalp")
SULCUS = Path(__file__).resolve().parents[2] / "sulcus"
mne.set_log_level("ERROR")


def directions(count, seed):
    points = np.random.default_rng(seed).normal(size=(count, 3))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def series(electrodes, sources):
    """The closed form for three shells, of which the first and the last conduct alike."""
    n = np.arange(1, TERMS + 1)
    ratio = SIGMA[1] / SIGMA[0]
    inner, outer = (RADII[:2, None] / RADII[2]) ** (2 * n + 1)
    divisor = (((n + 1) * ratio + n) * (n * ratio / (n + 1) + 1)
               + (1 - ratio) * ((n + 1) * ratio + n) * (inner - outer) - n * (1 - ratio) ** 2 * inner / outer)
    factors = ratio * (2 * n + 1) ** 3 / (divisor * (n + 1) * n)
    ways, columns = electrodes / RADII[2], []
    for source in sources:
        axis = source / np.linalg.norm(source)
        weights = factors * (np.linalg.norm(source) / RADII[2]) ** (n - 1)
        cosines = ways @ axis
        radial = legendre.legval(cosines, np.r_[0, weights * n])
        tangential = legendre.legval(cosines, legendre.legder(np.r_[0, weights]))
        columns.append(np.outer(radial, axis) + tangential[:, None] * (ways - np.outer(cosines, axis)))
    return np.hstack(columns) * 1e6 / (4 * np.pi * SIGMA[0] * RADII[2] ** 2)


def peer(ball, electrodes, sources, solver):
    surfaces = [dict(rr=ball["rr"] * radius, tris=ball["tris"].copy()) for radius in RADII]
    solution = mne.make_bem_solution(mne.bem._surfaces_to_bem(surfaces, [1, 3, 4], SIGMA), solver=solver)
    places = {f"E{i}": place / 1000 for i, place in enumerate(electrodes)}
    info = mne.create_info(list(places), 100, "eeg")
    info.set_montage(mne.channels.make_dig_montage(places, coord_frame="head"))
    space = mne.setup_volume_source_space(pos=dict(rr=sources / 1000, nn=0 * sources + [0, 0, 1]))
    return mne.make_forward_solution(info, None, space, solution)["sol"]["data"]


def sulcus(folder, ball, electrodes, sources):
    head = ["head-model", "--conductivities", ",".join(map(str, SIGMA)), "--output", folder / "head"]
    for name, radius in zip(SURFACES, RADII):
        arrays = [nibabel.gifti.GiftiDataArray((ball["rr"] * radius).astype("f4"), "pointset"),
                  nibabel.gifti.GiftiDataArray(ball["tris"].astype("i4"), "triangle")]
        nibabel.save(nibabel.GiftiImage(darrays=arrays), folder / f"{name}.surf.gii")
        head += [f"--{name}", folder / f"{name}.surf.gii"]
    (folder / "electrodes.tsv").write_text(
        "name\tx\ty\tz\n" + "".join(f"E{i}\t{x}\t{y}\t{z}\n" for i, (x, y, z) in enumerate(electrodes)))
    (folder / "sources.tsv").write_text(
        "x\ty\tz\tnx\tny\tnz\n" + "".join(f"{x}\t{y}\t{z}\t0\t0\t1\n" for x, y, z in sources))
    field = ["lead-field", "--head", folder / "head", "--sensors", folder / "electrodes.tsv", "--transform", "identity",
             "--sources", folder / "sources.tsv", "--orientation", "free", "--output", folder / "field"]
    for command in head, field:
        subprocess.run([SULCUS, *command], check=True, stdout=subprocess.DEVNULL)
    return np.load(folder / "field" / "gain.npy")


def errors(gain, exact):
    def sizes(matrix):
        return np.sqrt(((matrix - matrix.mean(0)) ** 2).reshape(len(matrix), len(SHELLS), PER_SHELL, 3).sum((0, 3)))
    return 100 * np.median(sizes(gain - exact) / sizes(exact), axis=1)


def main():
    electrodes = RADII[2] * directions(128, 1)
    sources = np.vstack([radius * directions(PER_SHELL, 2) for radius in SHELLS])
    exact = series(electrodes, sources)
    print(f"{'mm below the inner skull':26}" + "".join(f"{RADII[0] - radius:7.0f}" for radius in SHELLS))
    for grade in 3, 4:
        ball = mne.surface._get_ico_surface(grade)
        ball["rr"] /= np.linalg.norm(ball["rr"], axis=1, keepdims=True)
        with tempfile.TemporaryDirectory() as folder:
            ours = sulcus(Path(folder), ball, electrodes, sources)
        for name, solver in [("Sulcus", None), ("MNE-Python", "mne")] + [("OpenMEEG", "openmeeg")] * (grade == 3):
            gain = peer(ball, electrodes, sources, solver) if solver else ours
            label = f"{name}, {len(ball['rr'])}, %"
            print(f"{label:26}" + "".join(f"{error:7.2f}" for error in errors(gain, exact)), flush=True)


if __name__ == "__main__":
    main()
