"""A thousand commands in one ImageJ. Its heap is fixed at 1 GB, so all its other memory is native."""
from pathlib import Path

import processes
from races import inputs, recordings

MACRO = f"""
dir = getArgument() + "/";
for (done = 5; done <= 1000; done += 5) {{
  run("Epoch and Average...", "data=[" + dir + "{recordings.RUNS[0]}] events=T1,T2 window=-1,4 band=8,30" + into("trials"));
  run("Dipole Layer Imaging...", "data=[" + dir + "out/trials] condition=T2" + into("layer"));
  run("Compute Lead Field...", "head=[" + dir + "head] sensors=[" + dir + "meg-ave.fif] transform=[" + dir
      + "meg-trans.fif] channels=meg meg_model=inner-skull sources=[" + dir + "few.tsv]" + into("field"));
  meg = "data=[" + dir + "meg-ave.fif] lead_field=[" + dir + "out/field]";
  run("Linear Inverse...", meg + " method=eloreta lambda=0.1" + into("linear"));
  run("Hierarchical Bayesian Inverse...", meg + " window=0 time=0.08,0.11" + into("bayes"));
  close("*");
  if (done % 100 == 0) {{
    call("java.lang.System.gc");
    print("memory", done, IJ.currentMemory(), exec("sh", "-c", "ps -o rss= -p $PPID"));
  }}
}}

function into(name) {{
  return " overwrite output=[" + dir + "out/" + name + "]";
}}
"""


def run(_, row):
    inputs.meg_study()
    points, triangles = inputs.mesh("cortex_8196")
    inputs.write_sources("few.tsv", 0.97 * points[::8], inputs.normals(points, triangles)[::8])
    Path("thousand.ijm").write_text(MACRO)
    printed, _ = processes.run(["xvfb-run", "-a", processes.ROOT / "sulcus", "imagej", "-batch", Path("thousand.ijm").resolve(),
                                Path.cwd()], SULCUS_JAVA_OPTIONS="-Xms1g -Xmx1g -XX:+AlwaysPreTouch", SULCUS_CACHE="off")
    done, heap, resident = zip(*(map(float, line.split()[1:]) for line in printed.splitlines() if line.startswith("memory")))
    if done[-1] != 1000:
        raise SystemExit(f"ImageJ stopped early:\n{printed}")
    row("Commands run", *(f"{count:.0f}" for count in done))
    row(*["---"] * (len(done) + 1))
    row("Heap in use, MB", *(f"{used / 2**20:.0f}" for used in heap))
    row("Native memory, MB", *(f"{kilobytes / 1024 - 1024:.0f}" for kilobytes in resident))
