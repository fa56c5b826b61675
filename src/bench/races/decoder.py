"""A decoder at the scale of Toda's paper: 186 sensors, 561 trials, 1500 of 2579 sources, 11 lags, x and y.

The peer's lagged design takes 5 GB, and its fit as much again. It is made beforehand, which is not counted.
"""
import shutil
import time
from pathlib import Path

import mne
import nibabel
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from sklearn.linear_model import Ridge

from processes import ROOT, sulcus

from . import inputs
from .race import Race, require

LAGS, BIN, STRONGEST, SPAN = 11, 4, 1500, (-0.5, 0.995)
TIME = f"--time {SPAN[0]},{SPAN[1]}"


def reaches(count):
    """Makes trials, and their currents under the hierarchical Bayesian filter."""
    if not Path("2579.tsv").exists():
        cortex = nibabel.load(ROOT / "src/main/resources/sulcus/template/cortex.surf.gii")
        points, triangles = cortex.agg_data(("pointset", "triangle"))
        rows = np.linspace(0, len(points) - 1, 2579).astype(int)
        inputs.write_sources("2579.tsv", points[rows], inputs.normals(points, triangles)[rows])
    trials = f"reaches{count}"
    inputs.make(trials, f"simulate --study reaching --trials {count}")
    inputs.make("helmet", f"lead-field --head template --sensors {trials} --transform {trials} --sources 2579.tsv")
    inputs.make("prior", f"fmri-prior --head template --map {trials}/fmri.nii.gz --threshold 3.5 --lead-field helmet")
    inputs.make(f"currents{count}", currents(count))


def currents(count):
    return (f'bayesian-inverse --data reaches{count} --lead-field helmet --prior prior --baseline -1,-0.5 --extent 0'
            f' --artifacts standard --bad "{",".join(f"MEG {5 + 9 * i:03}" for i in range(22))}"')


def training(count):
    return f"train-decoder --data currents{count} --target x,y {TIME}"


def binned(trials):
    """Trials x bins x sources, and the targets at each bin's last sample."""
    inputs.make("single", f"apply-filter --estimate currents561 --data {trials} {TIME} --trials")
    values = np.load("single/trials.npy", mmap_mode="r")
    means = np.array([trial.reshape(len(trial), -1, BIN).mean(2).T for trial in values])
    del values
    shutil.rmtree("single")
    targets = mne.read_epochs(f"{trials}/trials-epo.fif").crop(*SPAN).get_data(["x", "y"])
    return means, targets[:, :, BIN * LAGS - 1::BIN].transpose(0, 2, 1).reshape(-1, 2)


def prepare():
    reaches(561)
    inputs.make("unseen", "simulate --study reaching --trials 80 --seed 2")
    if not Path("design.npz").exists():
        (seen, targets), (unseen, truth) = binned("reaches561"), binned("unseen")
        strongest = np.argsort(seen.var((0, 1)))[-STRONGEST:]
        scale = seen[:, :, strongest].std()
        np.savez("design.npz", seen=seen[:, :, strongest] / scale, unseen=unseen[:, :, strongest] / scale,
                 targets=targets, truth=truth)


def lagged(means):
    return sliding_window_view(means, LAGS, axis=1).reshape(-1, LAGS * means.shape[2])


def peer():
    files = np.load("design.npz")
    design, targets = lagged(files["seen"]), files["targets"]
    start = time.perf_counter()
    ridge = Ridge(alpha=len(design), copy_X=False).fit(design, targets)
    seconds = time.perf_counter() - start
    np.save("peer/decoded.npy", ridge.predict(lagged(files["unseen"])))
    return seconds


def compare():
    sulcus(f"decode --decoder out/decoder --data unseen {TIME} --output out/path --overwrite")
    path = np.genfromtxt("out/path/trajectory.tsv", names=True, delimiter="\t")
    truth, decoded = np.load("design.npz")["truth"], np.load("peer/decoded.npy")
    ours = np.mean([np.corrcoef(path[name], path[f"{name}_measured"])[0, 1] for name in "xy"])
    theirs = np.mean([np.corrcoef(decoded[:, k], truth[:, k])[0, 1] for k in range(2)])
    return require(ours > theirs - 0.02, f"r = {ours:.3f} against {theirs:.3f} on new trials")


RACES = [Race("decoder", "Sparse decoder; one Ridge fit", prepare, [f"{training(561)} --output out/decoder"],
              peer, compare, "1× whole, 2 GB", brief=False, java_options="-Xmx1500m")]
