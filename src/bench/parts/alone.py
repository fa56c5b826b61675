"""Long steps that no peer does, as whole processes in a heap of 2 GB. Colin27 is Debian's mricron-data."""
import processes
from races import inputs

COLIN = "/usr/share/mricron/templates/ch2.nii.gz"
STEPS = {
    "`segment`, Colin27 at 1 mm": f"segment --t1 {COLIN}",
    "`head-model`, the same scan": f"head-model --t1 {COLIN}",
    "`linear-inverse --fmri corr`, 20,484 sources, 128 electrodes":
        "linear-inverse --data patches --lead-field fine-field --prior coupled --fmri corr",
    "`cortical-patch --search growth`, the paper's sulcus":
        "cortical-patch --data sulcus --lead-field sulcus/lead-field --condition large --time 0.02 --search growth",
    "`cortical-patch`, refined, 40,960 triangles, 128 electrodes": "cortical-patch --data patch --lead-field triangles",
}


def run(runs, row):
    inputs.make("fine", inputs.HEAD_MODEL.replace("8196", "20484"))
    inputs.make("patches", "simulate --study patches --head fine --bold")
    inputs.make("fine-field", "lead-field --head fine --sensors patches")
    inputs.make("activation", "fmri-activation --bold patches/bold.nii")
    inputs.make("coupled", "fmri-prior --head fine --map activation --bold patches/bold.nii")
    inputs.make("sulcus", "simulate --study sulcus-patch --noise-level 0.025")
    inputs.make("patch", "simulate --study patches --head fine --patches 1 --noise-level 0.05")
    inputs.make("triangles", "lead-field --head fine --sensors patch --placement triangles")
    row("Step", "Whole process")
    row("---", "---")
    for title, line in STEPS.items():
        cost = processes.median([processes.whole([f"{line} --output out/result"], "-Xmx2g") for _ in range(runs)])
        row(title, f"{cost.seconds:.3g} s, {cost.gigabytes:.1f} GB")
