"""From EDF files to trials, and on to a cortical image."""
from pathlib import Path

import mne
import numpy as np
from mne.minimum_norm import apply_inverse, make_inverse_operator

from . import inputs
from .race import Race, require

CHANNELS, RATE, LAMBDA = 128, 1000, 1 / 9
RUNS = [f"data/hand-movement-eeg/S001R{run:02}.edf" for run in (3, 7, 11)]
IMAGING = [
    f"epoch {' '.join(f'--data {run}' for run in RUNS)} --events T1,T2 --window -1,4 --band 8,30 --output out/trials",
    f"dipole-layer --data out/trials --condition T2 --gamma {LAMBDA} --output out/image"]
EPOCH = "epoch --band 1,40 --window -0.2,0.8 --baseline -0.2,0"


def geometry():
    """The peer takes the electrodes, the sphere and the layer from a first run of Sulcus."""
    inputs.make("trials", IMAGING[0].split(" --output")[0])
    inputs.make("layer", f"dipole-layer --data trials --condition T2 --gamma {LAMBDA}")


def image_peer():
    runs = [mne.io.read_raw_edf(run, preload=True).filter(8, 30) for run in RUNS]
    raw = mne.concatenate_raws(runs)
    places = np.loadtxt("layer/electrodes.tsv", delimiter="\t", skiprows=1, usecols=(1, 2, 3)) / 1000
    layer = np.loadtxt("layer/positions.tsv", skiprows=1)
    raw.set_montage(mne.channels.make_dig_montage(dict(zip(raw.ch_names, places)), coord_frame="head"))
    raw.set_eeg_reference(projection=True)
    events, names = mne.events_from_annotations(raw, dict(T1=1, T2=2))
    epochs = mne.Epochs(raw, events, names, -1, 4, baseline=(None, -1 / 160), preload=True)
    averages = [epochs[name].average() for name in names]
    noise = mne.compute_covariance(epochs, tmax=-1 / 160)
    epochs.save("peer/trials-epo.fif", overwrite=True)
    mne.write_evokeds("peer/average-ave.fif", averages, overwrite=True)
    noise.save("peer/noise-cov.fif", overwrite=True)
    centre = layer[:, 1:4].mean(0) / 1000
    sphere = mne.make_sphere_model(centre, np.linalg.norm(places - centre, axis=1).mean(), raw.info,
                                   (0.87, 0.92, 1), inputs.SIGMA)
    space = mne.setup_volume_source_space(pos=dict(rr=layer[:, 1:4] / 1000, nn=layer[:, 4:7]))
    forward = mne.make_forward_solution(raw.info, None, space, sphere)
    operator = make_inverse_operator(raw.info, forward, noise, loose=0.0, fixed=True, depth=None)
    np.save("peer/values.npy", apply_inverse(averages[1], operator, LAMBDA, "MNE").data)


def compare_images():
    agreement = np.corrcoef(np.load("out/image/values.npy").ravel(), np.load("peer/values.npy").ravel())[0, 1]
    return require(agreement > 0.98, f"images correlate at {agreement:.4f}")


def write_edf(path, seconds):
    """Noise, with the events a and b in turn every two seconds."""
    if Path(path).exists():
        return
    signals = [(f"E{i + 1}", "", "uV", -3276.8, 3276.7, -32768, 32767, "", RATE, "") for i in range(CHANNELS)]
    signals.append(("EDF Annotations", "", "", -1, 1, -32768, 32767, "", 16, ""))
    header = (f"{0:<8}{'X X X X':80}{'Startdate X X X X':80}01.01.8500.00.00"
              f"{256 * (len(signals) + 1):<8}{'EDF+C':44}{seconds:<8}{1:<8}{len(signals):<4}")
    for field, width in enumerate((16, 80, 8, 8, 8, 8, 8, 80, 8, 32)):
        header += "".join(f"{signal[field]:<{width}}" for signal in signals)
    random = np.random.default_rng(1)
    with open(path, "wb") as file:
        file.write(header.encode())
        for second in range(seconds):
            file.write(random.integers(-300, 300, CHANNELS * RATE, dtype="<i2").tobytes())
            notes = f"+{second}\x14\x14\0"
            if second % 2 == 0 and 2 <= second < seconds - 2:
                notes += f"+{second}\x14{'ab'[second // 2 % 2]}\x14\0"
            file.write(notes.encode().ljust(32, b"\0"))


def hour_peer():
    raw = mne.io.read_raw_edf("3600.edf", preload=True).filter(1, 40, n_jobs=-1)
    events, names = mne.events_from_annotations(raw)
    epochs = mne.Epochs(raw, events, names, -0.2, 0.8, baseline=(-0.2, 0), preload=True)
    epochs.save("peer/trials-epo.fif", overwrite=True)
    mne.write_evokeds("peer/average-ave.fif", [epochs[name].average() for name in names], overwrite=True)
    mne.compute_covariance(epochs, tmax=0).save("peer/noise-cov.fif", overwrite=True)


def compare_averages():
    error = inputs.relative(*(mne.read_evokeds(f"{side}/average-ave.fif", "a").data for side in ("out/trials", "peer")))
    return require(error < 1e-5, f"averages differ by {error:.0e}")


RACES = [
    Race("edf-image", "EDF to cortical image, sphere", geometry, IMAGING, image_peer, compare_images,
         "1 whole, with imports; 4 warm", with_imports=True),
    Race("hour", "An hour of 128 channels to trials", lambda: write_edf("3600.edf", 3600),
         [f"{EPOCH} --data 3600.edf --output out/trials"], hour_peer, compare_averages, brief=False,
         java_options="-Xmx1g"),
]
