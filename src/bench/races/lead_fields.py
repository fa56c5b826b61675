"""Lead fields of 8196 free sources in SPM's MNI meshes, with nothing cached."""
import mne
import numpy as np

from . import inputs
from .race import Race, require


def eeg_peer():
    table = np.loadtxt("cap.tsv", skiprows=1, usecols=(1, 2, 3))
    places = {f"E{i}": place / 1000 for i, place in enumerate(table)}
    info = mne.create_info(list(places), 100, "eeg")
    info.set_montage(mne.channels.make_dig_montage(places, coord_frame="head"))
    save(mne.make_forward_solution(info, None, inputs.source_space(), inputs.bem(3), n_jobs=-1))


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
         eeg_peer, lambda: compare(True), "12 whole", brief=False),
    meg("meg-sphere", "MEG lead field, sphere", "sphere", inputs.sphere, "2.5 whole"),
    meg("meg-bem", "MEG lead field, BEM", "inner-skull", lambda: inputs.bem(1), "3 whole, 10 warm"),
]
