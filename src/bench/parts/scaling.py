"""Each step as a whole process, with a tenth of its sources, trials or samples, and with all of them."""
import processes
from races import decoder, inputs, recordings

BEM = "lead-field --head head --sensors cap.tsv --transform identity --orientation free --sources {}.tsv"
SPHERE = f"{inputs.MEG_FIELD} --meg-model sphere --sources {{}}.tsv"
SOURCES, TRIALS, SECONDS = (2048, 20480), (56, 561), (360, 3600)
STEPS = [
    ("EEG lead field", "sources", SOURCES, BEM.format),
    ("MEG lead field, sphere", "sources", SOURCES, SPHERE.format),
    ("dSPM", "sources", SOURCES, "linear-inverse --data meg-ave.fif --lead-field field{} --method dspm".format),
    ("eLORETA", "sources", SOURCES,
     "linear-inverse --data meg-ave.fif --lead-field field{} --method eloreta --lambda 0.1".format),
    ("Hierarchical Bayes, one window", "sources", SOURCES,
     "bayesian-inverse --data meg-ave.fif --lead-field field{} --window 0 --extent 0 --time 0.08,0.11".format),
    ("Hierarchical Bayes, 39 windows", "trials", TRIALS, decoder.currents),
    ("Sparse decoder", "trials", TRIALS, decoder.training),
    ("Filtering and cutting", "seconds", SECONDS, f"{recordings.EPOCH} --data {{}}.edf".format),
]


def prepare():
    inputs.meg_study()
    inputs.eeg_cap()
    points, triangles = inputs.mesh("cortex_20484")
    # A few vertices of this cortex lie outside the inner skull.
    points = 0.97 * (points - points.mean(0)) + points.mean(0)
    for count in SOURCES:
        rows = slice(0, SOURCES[1], SOURCES[1] // count)
        inputs.write_sources(f"{count}.tsv", points[rows], inputs.normals(points, triangles)[rows])
        inputs.make(f"field{count}", SPHERE.format(count))
    for count in TRIALS[::-1]:
        decoder.reaches(count)
    for seconds in SECONDS:
        recordings.write_edf(f"{seconds}.edf", seconds)


def run(_, row):
    prepare()
    table(STEPS, row)


def table(steps, row):
    row("Step", "Size", "Time", "Factor", "Peak memory", "Factor")
    row(*["---"] * 6)
    for title, unit, sizes, line in steps:
        lines = [[f"{line(size)} --output out/result"] for size in sizes]
        seconds, memory, _ = zip(*(processes.whole(each, "-Xmx1500m") for each in lines))
        row(title, f"{sizes[0]} → {sizes[1]} {unit}", f"{seconds[0]:.2g} → {seconds[1]:.3g} s",
            f"{seconds[1] / seconds[0]:.1f}", f"{memory[0]:.2f} → {memory[1]:.2f} GB", f"{memory[1] / memory[0]:.1f}")
