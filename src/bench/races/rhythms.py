"""Source power over time and frequency, and links between 68 regions, under 64 electrodes. The second needs mne-connectivity."""
from pathlib import Path

import mne
import numpy as np
from mne.minimum_norm import apply_inverse_epochs, make_inverse_operator, source_induced_power

from . import inputs
from .race import Race, require

RATE, TRIALS, REGIONS, LAMBDA = 200, 200, 68, 1 / 9
FREQUENCIES = np.arange(6., 46)


def write_trials(path, count):
    info = mne.create_info(mne.channels.make_standard_montage("biosemi64").ch_names, RATE, "eeg")
    noise = np.random.default_rng(1).normal(size=(count, 64, 2 * RATE)) * 1e-5
    mne.EpochsArray(noise, info, tmin=-0.5).save(path, overwrite=True)


def prepare():
    """Sulcus's filter, and the very same gains in a file for the peer."""
    inputs.make("fine", inputs.HEAD_MODEL.replace("8196", "20484"))
    if Path("rhythm-fwd.fif").exists():
        return
    write_trials("rhythm-epo.fif", TRIALS)
    write_trials("rhythm-long-epo.fif", 10 * TRIALS)
    info = mne.read_epochs("rhythm-epo.fif").set_montage("biosemi64").info
    mne.make_ad_hoc_cov(info).save("rhythm-cov.fif", overwrite=True)
    inputs.make("rhythm-field", "lead-field --head fine --sensors rhythm-epo.fif")
    inputs.make("rhythm-filter", "linear-inverse --data rhythm-epo.fif --noise rhythm-cov.fif --lead-field rhythm-field"
                                 f" --method mne --lambda {LAMBDA} --time 0")
    table = np.loadtxt("rhythm-field/positions.tsv", skiprows=1)
    space = mne.setup_volume_source_space(pos=dict(rr=table[:, 1:4] / 4000, nn=table[:, 4:]))
    forward = mne.make_forward_solution(info, None, space, mne.make_sphere_model())
    gain = np.load("rhythm-field/gain.npy")[:, :, None] * table[:, 4:]
    forward["sol"]["data"] = forward["_orig_sol"] = gain.reshape(64, -1)
    centres = table[np.random.default_rng(2).choice(len(table), REGIONS, replace=False), 1:4]
    owners = np.linalg.norm(table[:, None, 1:4] - centres, axis=2).argmin(1)
    np.save("rhythm-owners.npy", owners)
    Path("rhythm-regions.tsv").write_text("index\tregion\n" + "".join(
        f"{int(table[s, 0])}\tR{owners[s]}\n" for s in np.argsort(owners, kind="stable")))
    mne.write_forward_solution("rhythm-fwd.fif", forward)


def trials_and_operator():
    epochs = mne.read_epochs("rhythm-epo.fif").set_montage("biosemi64").set_eeg_reference(projection=True)
    return epochs, make_inverse_operator(epochs.info, mne.read_forward_solution("rhythm-fwd.fif"),
                                         mne.read_cov("rhythm-cov.fif"), fixed=True, depth=None)


def power_peer():
    epochs, operator = trials_and_operator()
    np.save("peer/values.npy", source_induced_power(
        epochs, operator, FREQUENCIES, lambda2=LAMBDA, method="MNE", n_cycles=FREQUENCIES / 2, decim=20, use_fft=True,
        zero_mean=True, return_plv=False))


def links_peer():
    from mne_connectivity import spectral_connectivity_epochs
    epochs, operator = trials_and_operator()
    # A region's course must be the same first component, so its weights are found once, from the band's covariance.
    kernel = mne.minimum_norm.apply_inverse(
        mne.EvokedArray(np.eye(64), epochs.info), operator, LAMBDA, "MNE").data
    data = epochs.get_data()
    moment = mne.time_frequency.csd_array_fourier(data, RATE, fmin=7.9, fmax=13.1).sum().get_data().real
    root, owners = np.linalg.cholesky(moment), np.load("rhythm-owners.npy")
    rows = [np.flatnonzero(owners == region) for region in range(REGIONS)]
    weights = [np.linalg.svd(kernel[own] @ root, full_matrices=False)[0][:, 0] for own in rows]
    courses = [[each @ trial.data[own] for each, own in zip(weights, rows)]
               for trial in apply_inverse_epochs(epochs, operator, LAMBDA, "MNE", return_generator=True)]
    lower = spectral_connectivity_epochs(np.array(courses), method="wpli", sfreq=RATE, fmin=8, fmax=13,
                                         faverage=True).get_data("dense")[:, :, 0]
    np.save("peer/values.npy", lower + lower.T)


def compare(limit):
    def both():
        error = inputs.relative(np.load("out/map/values.npy"), np.load("peer/values.npy"))
        return require(error < limit, f"differ by {error:.0e}")
    return both


SHARED = "--data rhythm-epo.fif --estimate rhythm-filter --output out/map"
RACES = [
    Race("source-power", "Source power: 20,484 sources, 40 frequencies, 200 trials, 20 times", prepare,
         [f"time-frequency --frequencies 6,45,1 --step 0.1 {SHARED}"], power_peer, compare(1e-4), "5× warm, in 2 GB",
         brief=False, peer_once=True, java_options="-Xmx2g"),
    Race("links", "wPLI of 68 regions: 200 trials; only Sulcus draws 1000 surrogates", prepare,
         [f"connectivity --atlas rhythm-regions.tsv --band 8,13 {SHARED}"], links_peer, compare(1e-2), "5× warm, in 2 GB",
         java_options="-Xmx2g")]
