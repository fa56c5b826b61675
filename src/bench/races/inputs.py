"""The heads, sensors and lead fields that the races share."""
import os
from pathlib import Path

import mne
import nibabel
import numpy as np

from processes import ROOT, sulcus

DATA = Path(os.environ.get("SULCUS_DATA", ROOT.parent / "shared" / "data")).resolve()
SURFACES = {"inner-skull": "iskull_2562", "outer-skull": "oskull_2562", "scalp": "scalp_2562"}
SIGMA = (0.33, 0.004125, 0.33)
HEAD_MODEL = ("head-model --mni --cortex data/anatomy/mni-meshes/cortex_8196.surf.gii "
              + " ".join(f"--{flag} data/anatomy/mni-meshes/{name}.surf.gii" for flag, name in SURFACES.items()))
MEG_FIELD = "lead-field --head head --sensors meg-ave.fif --transform meg-trans.fif --channels meg"


def make(output, line):
    if not Path(output).exists():
        sulcus(f"{line} --output {output}")


def mesh(name):
    """Vertices in mm, and triangles that face outwards."""
    points, triangles = nibabel.load(f"data/anatomy/mni-meshes/{name}.surf.gii").agg_data(("pointset", "triangle"))
    points = points.astype(float)
    inside_out = np.linalg.det(points[triangles]).sum() < 0
    return points, (triangles[:, ::-1] if inside_out else triangles).astype(int)


def normals(points, triangles):
    sums = np.zeros_like(points)
    areas = np.cross(points[triangles[:, 1]] - points[triangles[:, 0]], points[triangles[:, 2]] - points[triangles[:, 0]])
    for corner in triangles.T:
        np.add.at(sums, corner, areas / np.linalg.norm(areas, axis=1, keepdims=True))
    return sums / np.linalg.norm(sums, axis=1, keepdims=True)


def source_space(name="cortex_8196"):
    points, triangles = mesh(name)
    return mne.setup_volume_source_space(pos=dict(rr=points / 1000, nn=normals(points, triangles)))


def write_sources(path, points, directions):
    np.savetxt(path, np.hstack([points, directions]), delimiter="\t", header="x\ty\tz\tnx\tny\tnz", comments="")


def bem(layers):
    surfaces = [dict(zip(("rr", "tris"), mesh(name))) for name in list(SURFACES.values())[:layers]]
    return mne.make_bem_solution(mne.bem._surfaces_to_bem(surfaces, [1, 3, 4][:layers], SIGMA[:layers]))


def sphere():
    """The least-squares sphere of the inner skull, as a conductor for MEG."""
    points = mesh(SURFACES["inner-skull"])[0]
    centre = np.linalg.lstsq(np.c_[2 * points, np.ones(len(points))], (points ** 2).sum(1), rcond=None)[0][:3]
    to_head = np.linalg.inv(mne.read_trans("meg-trans.fif")["trans"])
    return mne.make_sphere_model(mne.transforms.apply_trans(to_head, centre / 1000), None)


def eeg_cap():
    write_cap("cap.tsv", mesh(SURFACES["scalp"])[0], -20)


def write_cap(path, points, ears):
    """128 electrodes, spread evenly over a scalp's vertices above the height of its ears."""
    points = points[points[:, 2] > ears]
    chosen = [points[points[:, 2].argmax()]]
    while len(chosen) < 128:
        chosen.append(points[np.linalg.norm(points[:, None] - chosen, axis=2).min(1).argmax()])
    Path(path).write_text(
        "name\tx\ty\tz\n" + "".join(f"E{i}\t{x}\t{y}\t{z}\n" for i, (x, y, z) in enumerate(chosen)))


def meg_study():
    """The sample subject's 306 sensors, right-ear average and noise, around the MNI head."""
    make("head", HEAD_MODEL)
    if Path("meg-trans.fif").exists():
        return
    evoked = mne.read_evokeds("data/meg-eeg-sample/test-ave.fif.gz", 1, baseline=(None, 0))
    evoked.info["bads"] = []
    evoked.pick("meg").save("meg-ave.fif", overwrite=True)
    noise = mne.read_cov("data/meg-eeg-sample/test-cov.fif")
    noise["bads"] = []
    noise.pick_channels(evoked.ch_names).save("meg-cov.fif", overwrite=True)
    mne.write_trans("meg-trans.fif", mne.read_trans(Path(mne.__file__).parent / "data/fsaverage/fsaverage-trans.fif"))


def meg_forward(conductor, cortex="cortex_8196"):
    return mne.make_forward_solution("meg-ave.fif", "meg-trans.fif", source_space(cortex), conductor, eeg=False,
                                     n_jobs=-1)


def meg_fields():
    """Sulcus's lead fields in the sphere, and the very same gains in a file for the peer."""
    meg_study()
    for orientation in "normal", "free":
        make(orientation, f"{MEG_FIELD} --meg-model sphere --orientation {orientation}")
    if not Path("meg-fwd.fif").exists():
        forward = meg_forward(sphere())
        gain = np.load("free/gain.npy").reshape(306, -1, 3) @ forward["mri_head_t"]["trans"][:3, :3].T
        forward["sol"]["data"] = forward["_orig_sol"] = gain.reshape(306, -1)
        mne.write_forward_solution("meg-fwd.fif", forward)


def relative(found, expected):
    return np.linalg.norm(found - expected) / np.linalg.norm(expected)
