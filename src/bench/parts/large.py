"""Rhythms, finite elements and groups at a tenth of a large size and at that size, as whole processes in a heap of 1.5 GB."""
from parts import scaling
from parts.alone import COLIN
from races import groups, inputs, rhythms

#: On fsaverage's 4671 vertices, as many values as 20,000 sources have at 200 times.
TIMES = 857
TRIALS = {rhythms.TRIALS: "rhythm-epo.fif", 10 * rhythms.TRIALS: "rhythm-long-epo.fif"}


def through_filter(line):
    return lambda trials: f"{line} --data {TRIALS[trials]} --estimate rhythm-filter"


def model(people):
    return f"group {groups.estimates('many', people)} --design many/people.tsv --model 'age + sex + group' --effect group"


STEPS = [
    ("Source spectra", "trials", tuple(TRIALS), through_filter("spectrum")),
    ("Source power over time", "trials", tuple(TRIALS), through_filter("time-frequency --frequencies 6,45,1 --step 0.1")),
    ("wPLI of 68 regions", "trials", tuple(TRIALS), through_filter("connectivity --atlas rhythm-regions.tsv --band 8,13")),
    ("Finite elements in a volume", "mm apart", (10.8, 5),
     "lead-field --head colin --sensors biosemi-128 --conductor fem --sources volume --spacing {}".format),
    ("A group's model, 4 million values each", "people", (10, 100), model),
]


def run(_, row):
    rhythms.prepare()
    inputs.make("colin", f"head-model --t1 {COLIN}")
    groups.write_people("many", 100, TIMES)
    scaling.table(STEPS, row)
