"""Lead fields of free sources, with nothing cached: 8196 in SPM's MNI meshes, and for OpenMEEG a grid in a coarser head."""
from pathlib import Path

import mne
import numpy as np

from . import inputs
from .race import Race, require

COARSE = "data/meg-eeg-sample/sample-1280-1280-1280-bem.fif"


def eeg_field(cap, space, conductor):
    table = np.loadtxt(cap, skiprows=1, usecols=(1, 2, 3))
    places = {f"E{i}": place / 1000 for i, place in enumerate(table)}
    info = mne.create_info(list(places), 100, "eeg")
    info.set_montage(mne.channels.make_dig_montage(places, coord_frame="head"))
    save(mne.make_forward_solution(info, None, space, conductor, n_jobs=-1))


def coarse_head():
    """OpenMEEG's equations grow so fast that it gets the 642 vertices a surface of MNE's sample subject."""
    if not Path("grid.tsv").exists():
        surfaces = {surface["id"]: surface for surface in mne.read_bem_surfaces(COARSE)}
        inputs.write_cap("coarse-cap.tsv", 1000 * surfaces[4]["rr"], 20)
        grid = mne.setup_volume_source_space(pos=10, surface={**surfaces[1], "rr": 1000 * surfaces[1]["rr"]})[0]
        inputs.write_sources("grid.tsv", 1000 * grid["rr"][grid["vertno"]], grid["nn"][grid["vertno"]])


def openmeeg_peer():
    table = np.loadtxt("grid.tsv", skiprows=1)
    eeg_field("coarse-cap.tsv", mne.setup_volume_source_space(pos=dict(rr=table[:, :3] / 1000, nn=table[:, 3:])),
              mne.make_bem_solution(mne.read_bem_surfaces(COARSE), solver="openmeeg"))


def save(forward):
    mne.write_forward_solution("peer/field-fwd.fif", forward, overwrite=True)


def compare(average_reference):
    forward = mne.read_forward_solution("peer/field-fwd.fif")
    ours = np.load("out/field/gain.npy").reshape(forward["nchan"], -1, 3)
    theirs = forward["sol"]["data"].reshape(ours.shape) @ forward["mri_head_t"]["trans"][:3, :3]
    if average_reference:
        ours, theirs = ours - ours.mean(0), theirs - theirs.mean(0)
    error = np.median(np.linalg.norm(ours - theirs, axis=(0, 2)) / np.linalg.norm(theirs, axis=(0, 2)))
    return require(error < 0.05, f"gains differ by {100 * error:.1f} % in the median")


def meg(name, title, model, conductor, target):
    return Race(name, title, inputs.meg_study,
                [f"{inputs.MEG_FIELD} --meg-model {model} --orientation free --output out/field"],
                lambda: save(inputs.meg_forward(conductor())), lambda: compare(False), target)


RACES = [
    Race("eeg-bem", "Surfaces to EEG lead field", inputs.eeg_cap,
         [f"{inputs.HEAD_MODEL} --output out/head",
          "lead-field --head out/head --sensors cap.tsv --transform identity --orientation free --output out/field"],
         lambda: eeg_field("cap.tsv", inputs.source_space(), inputs.bem(3)), lambda: compare(True), "12 whole", brief=False),
    Race("openmeeg", "EEG lead field, beside OpenMEEG", coarse_head,
         [f"head-model --bem {COARSE} --output out/head",
          "lead-field --head out/head --sensors coarse-cap.tsv --transform identity --sources grid.tsv --orientation free"
          " --output out/field"], openmeeg_peer, lambda: compare(True), brief=False, peer_once=True),
    meg("meg-sphere", "MEG lead field, sphere", "sphere", inputs.sphere, "2.5 whole"),
    meg("meg-bem", "MEG lead field, BEM", "inner-skull", lambda: inputs.bem(1), "3 whole, 10 warm"),
]
