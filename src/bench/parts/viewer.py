"""The cortex viewer's frames, drawn off screen in a heap of 1 GB."""
import processes
from races import inputs


def run(_, row):
    inputs.meg_fields()
    inputs.make("motor", "fmri-prior --head head --map data/fmri/image_10426.nii.gz --space mni")
    for method in "weighted", "dspm":
        inputs.make(f"tuned-{method}",
                    f"linear-inverse --data meg-ave.fif --lead-field normal --prior motor --method {method}")
    row("In the viewer", "Median")
    row("---", "---")
    printed, _ = processes.java("sulcus.imagej.ViewerBenchmark", "data/anatomy/mni-meshes/cortex_20484.surf.gii",
                                "tuned-weighted", "tuned-dspm", options="-Xmx1g")
    for line in printed.splitlines():
        row(*line.split("\t"))
