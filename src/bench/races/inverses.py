"""Inverse methods on 306 MEG sensors and 8196 sources, from the same gains."""
from pathlib import Path

import mne
import numpy as np
from mne.inverse_sparse import gamma_map
from mne.minimum_norm import apply_inverse, make_inverse_operator

from . import inputs
from .race import Race, require

LAMBDA = 1 / 9
DRAWS, SAMPLES, TRIALS, SNR = 3, 20, 40, 3
TARGETS = {("dSPM", "normal"): "1 whole, 5 warm", ("eLORETA", "free"): "2.5 whole, 6 warm"}


def linear(method, orientation):
    def peer():
        evoked = mne.read_evokeds("meg-ave.fif", 0)
        operator = make_inverse_operator(
            evoked.info, mne.read_forward_solution("meg-fwd.fif"), mne.read_cov("meg-cov.fif"),
            loose=float(orientation == "free"), fixed=orientation == "normal", depth=None)
        # With force_equal off, eLORETA has a 3 x 3 weight for a free source, as published.
        extra = dict(force_equal=False) if method == "eLORETA" else None
        np.save("peer/values.npy", apply_inverse(evoked, operator, LAMBDA, method, method_params=extra).data)

    def compare():
        error = inputs.relative(np.load("out/map/values.npy"), np.load("peer/values.npy"))
        return require(error < 0.01, f"maps differ by {error:.0e}")

    return Race(f"{method.lower()}-{orientation}", f"{method}, {orientation} orientation", inputs.meg_fields,
                [f"linear-inverse --data meg-ave.fif --lead-field {orientation} --method {method.lower()}"
                 f" --lambda {LAMBDA} --output out/map"], peer, compare, TARGETS.get((method, orientation), ""))


def simulate():
    """Two patches of a finer cortex in the BEM, under the recording's noise. The inverses have the sphere."""
    inputs.meg_fields()
    if Path("truth.npy").exists():
        return
    points, triangles = inputs.mesh("cortex_20484")
    forward = mne.convert_forward_solution(inputs.meg_forward(inputs.bem(1), "cortex_20484"), force_fixed=True)
    points, gain = points[forward["src"][0]["vertno"]], forward["sol"]["data"]
    template, noise = mne.read_evokeds("meg-ave.fif", 0), mne.read_cov("meg-cov.fif")
    whitener = mne.cov.compute_whitener(noise, template.info, pca=True)[0]
    strength = np.linalg.norm(whitener @ gain, axis=0)
    with template.info._unlock():
        template.info["sfreq"] = 200
    random, truth = np.random.default_rng(1), []
    times = np.arange(SAMPLES) / 200
    for draw in range(DRAWS):
        seeds = points[random.choice(np.flatnonzero(strength > np.median(strength)), 2, replace=False)]
        fields = np.array([gain[:, np.linalg.norm(points - seed, axis=1) < 4].sum(1) for seed in seeds]).T
        signal = fields / np.linalg.norm(whitener @ fields, axis=0) @ np.sin(2 * np.pi * np.outer([10, 17], times))
        signal *= SNR / np.sqrt(TRIALS * np.mean((whitener @ signal) ** 2))
        data = signal + random.multivariate_normal(np.zeros(306), noise.data / TRIALS, SAMPLES, method="eigh").T
        mne.EvokedArray(data, template.info, comment="patches", nave=TRIALS).save(f"draw{draw}-ave.fif", overwrite=True)
        truth.append(seeds)
    np.save("truth.npy", truth)


def bayes_peer():
    for draw in range(DRAWS):
        evoked, noise = mne.read_evokeds(f"draw{draw}-ave.fif", 0), mne.read_cov("meg-cov.fif")
        forward = mne.convert_forward_solution(mne.read_forward_solution("meg-fwd.fif"), force_fixed=True)
        # gamma_map whitens by a single trial's noise, so an average's variance is 1 / trials.
        found = gamma_map(evoked, forward, noise, alpha=1 / TRIALS, loose=0.0, depth=None)
        values = np.zeros((forward["nsource"], SAMPLES))
        values[found.vertices[0]] = found.data
        np.save(f"peer/values{draw}.npy", values)


def compare_bayes():
    points = inputs.mesh("cortex_8196")[0]

    def error(pattern):
        """The distance of the power from the nearest patch, and of each patch from the peak on its side."""
        spreads, misses = [], []
        for draw, seeds in enumerate(np.load("truth.npy")):
            power = (np.load(pattern.format(draw)) ** 2).sum(1)
            distances = np.linalg.norm(points[:, None] - seeds, axis=2)
            spreads.append(np.average(distances.min(1), weights=power))
            misses += [distances[(power * (distances.argmin(1) == k)).argmax(), k] for k in range(len(seeds))]
        return np.mean(misses), np.mean(spreads)

    ours, theirs = error("out/map{}/values.npy"), error("peer/values{}.npy")
    return require(ours[0] <= theirs[0] + 1e-9,
                   f"peak error {ours[0]:.1f} against {theirs[0]:.1f} mm; spread {ours[1]:.1f} against {theirs[1]:.1f} mm")


RACES = [linear(method, orientation) for method in ("dSPM", "eLORETA") for orientation in ("normal", "free")] + [
    Race("bayes", f"Hierarchical Bayes: one window, {DRAWS} draws", simulate,
         [f"bayesian-inverse --data draw{draw}-ave.fif --noise meg-cov.fif --lead-field normal --window 0 --extent 0"
          f" --output out/map{draw}" for draw in range(DRAWS)], bayes_peer, compare_bayes, "5× warm",
         brief=False, peer_once=True)]
