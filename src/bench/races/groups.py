"""A cluster test of people's maps on fsaverage's cortex."""
import json
import shutil
from pathlib import Path

import mne
import nibabel
import numpy as np
import scipy.stats

from . import inputs, rhythms
from .race import Race, require

PEOPLE, TIMES, PERMUTATIONS = 100, 200, 2000


def adjacency():
    triangles = nibabel.load("person/cortex.surf.gii").agg_data("triangle")
    used = np.loadtxt("person/positions.tsv", skiprows=1, usecols=0, dtype=int)
    return mne.spatial_tris_adjacency(triangles).tocsr()[used][:, used]


def write_people(folder, people, times):
    """Smooth noise with a weak effect in one place, in copies of a real estimate's folder. Gives group's flags."""
    if not Path("person").exists():
        rhythms.write_trials("person-epo.fif", 20)
        inputs.make("person-field", "lead-field --head fsaverage --sensors person-epo.fif")
        inputs.make("person", "linear-inverse --data person-epo.fif --lead-field person-field --time 0")
    if not Path(folder, "people.tsv").exists():
        near, random = adjacency(), np.random.default_rng(1)
        places = np.loadtxt("person/positions.tsv", skiprows=1, usecols=(1, 2, 3))
        effect = 3 * (np.linalg.norm(places - (-38, -22, 56), axis=1) < 15)[:, None] * np.hanning(times)
        made = json.loads(Path("person/sulcus.json").read_text())
        made["files"] = ["cortex.surf.gii", "positions.tsv", "times.tsv", "values.npy"] + [
            name for name in made["files"] if name.startswith(("sphere", "parts", "warp"))]
        made["inputs"] = []
        del made["results"]["scalp_unit"]
        for person in range(people):
            own = Path(folder, f"sub-{person:03}")
            own.mkdir(parents=True, exist_ok=True)
            for name in made["files"]:
                shutil.copy(Path("person", name), own)
            white = random.normal(size=(len(places), times + 2))
            np.save(own / "values.npy", near @ (near @ (white[:, 2:] + white[:, 1:-1] + white[:, :-2])) / 2 + effect)
            np.savetxt(own / "times.tsv", np.arange(times) / 200, header="time", comments="")
            (own / "sulcus.json").write_text(json.dumps(made))
        Path(folder, "people.tsv").write_text("participant_id\tage\tsex\tgroup\n" + "".join(
            f"sub-{p:03}\t{random.integers(20, 70)}\t{'fm'[p % 2]}\t{'ab'[p % 3 == 0]}\n" for p in range(people)))


def estimates(folder, people):
    return "--values signed " + " ".join(f"--estimate {folder}/sub-{person:03}" for person in range(people))


def peer():
    maps = np.array([np.load(f"people/sub-{person:03}/values.npy").T for person in range(PEOPLE)])
    t, clusters, p, _ = mne.stats.spatio_temporal_cluster_1samp_test(
        maps, scipy.stats.t.ppf(0.995, PEOPLE - 1), PERMUTATIONS, adjacency=adjacency(), seed=1, n_jobs=-1)
    np.savez("peer/clusters.npz", t=t.T, masses=[t[cluster].sum() for cluster in clusters], p=p)


def compare():
    theirs = np.load("peer/clusters.npz")
    p, masses = np.loadtxt("out/group/clusters.tsv", skiprows=1, usecols=(0, 1), delimiter="\t").T
    order = np.argsort(-abs(theirs["masses"]))[:50]
    error = max(inputs.relative(np.load("out/group/t/values.npy"), theirs["t"]), inputs.relative(masses[:50], theirs["masses"][order]))
    apart = abs(p[:50] - theirs["p"][order]).max()
    return require(error < 1e-3 and apart < 0.05, f"t and sums differ by {error:.0e}, p by up to {apart:.2f}")


RACES = [Race("cluster-test", f"Cluster test: {PEOPLE} people, fsaverage's cortex, {TIMES} times, {PERMUTATIONS} permutations",
              lambda: write_people("people", PEOPLE, TIMES),
              [f"group {estimates('people', PEOPLE)} --fwhm 0 --output out/group"], peer, compare, "5× whole",
              brief=False, peer_once=True, java_options="-Xmx1500m")]
