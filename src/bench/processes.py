"""Runs Sulcus and the peer as processes of their own, and measures them."""
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
BUILT = ROOT / "target" / "bench"
JAVA = Path(os.environ["JAVA_HOME"], "bin") if "JAVA_HOME" in os.environ else Path()
CLASS_PATH = os.pathsep.join(map(str, [BUILT / "classes", ROOT / "target/Sulcus_.jar", ROOT / "target/lib/*", BUILT / "lib/*"]))
NO_NATIVE = "-Dsulcus.openblas=false"
#: A process is warm once it has done the same work for so many seconds.
WARM_UP = 10


class Cost(NamedTuple):
    seconds: float
    gigabytes: float
    #: The arithmetic operations that went through the matrix library.
    operations: float = 0


def median(costs):
    return Cost(*map(statistics.median, zip(*costs)))


def build():
    """Builds Sulcus, and the benchmarks' Java against its jar."""
    run([ROOT / "sulcus", "--help"])
    if not (BUILT / "lib").exists():
        run(["mvn", "-q", "-B", "-f", ROOT / "pom.xml", "dependency:copy-dependencies", f"-DoutputDirectory={BUILT}/lib",
             "-DincludeArtifactIds=jmh-core,jmh-generator-annprocess,jopt-simple,commons-math3"])
    shutil.rmtree(BUILT / "classes", ignore_errors=True)
    run([JAVA / "javac", "-nowarn", "-processor", "org.openjdk.jmh.generators.BenchmarkProcessor", "-cp", CLASS_PATH,
         "-d", BUILT / "classes", *(ROOT / "src/bench/java").rglob("*.java")])


def run(command, given="", **environment):
    """What a process prints, and what it costs. Its cache is emptied with its outputs."""
    Path("given.txt").write_text(given)
    start = time.perf_counter()
    with open("given.txt") as source, open("errors.txt", "w") as errors:
        # A child's peak memory starts at its parent's, so a small program stands between the two.
        done = subprocess.run(["time", "-f", "%M", "-o", "peak.txt", *command], stdin=source, stdout=subprocess.PIPE,
                              stderr=errors, text=True, env={**os.environ, "SULCUS_CACHE": "out/cache", **environment})
    seconds = time.perf_counter() - start
    if done.returncode:
        sys.exit(f"{shlex.join(map(str, command))} failed:\n{Path('errors.txt').read_text()}")
    return done.stdout, Cost(seconds, int(Path("peak.txt").read_text()) / 2**20)


def sulcus(line, options="", **environment):
    return run([ROOT / "sulcus", *shlex.split(line)], SULCUS_JAVA_OPTIONS=options, **environment)[1]


def whole(lines, options="", **environment):
    """The lines as the shell runs them: a process each, with its start-up."""
    shutil.rmtree("out", ignore_errors=True)
    costs = [sulcus(line, options, **environment) for line in lines]
    return Cost(sum(cost.seconds for cost in costs), max(cost.gigabytes for cost in costs))


def java(main, *arguments, options="", given=""):
    """A class of the benchmarks, in a Java that has none of the launcher's flags, as in Fiji."""
    return run([JAVA / "java", *options.split(), "-Djava.awt.headless=true", "-cp", CLASS_PATH, main, *arguments], given)


def warm(lines, runs, options, cold):
    """The lines again and again in one process. Work that took long when cold warms up as it goes, and is run once."""
    rounds = (WARM_UP, runs) if cold.seconds < 1.5 * WARM_UP else (0, 1)
    printed, cost = java("sulcus.linalg.Repeated", "out", *map(str, rounds), options=options,
                         given="\n".join("\t".join(shlex.split(line)) for line in lines))
    rounds = [line.split() for line in printed.splitlines()]
    return median([Cost(float(seconds), cost.gigabytes, float(operations)) for seconds, operations in rounds])


def peer(name):
    printed, cost = run([sys.executable, ROOT / "src/bench/run.py", "--peer", name])
    return Cost(float(printed.split()[-1]), cost.gigabytes)


def peer_with_imports(name):
    return run([sys.executable, ROOT / "src/bench/run.py", "--peer", name, "--once"])[1]
