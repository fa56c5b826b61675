// Uses the commands for rhythms, the figures, a group's model and MNE-Python's forward files. Its argument is a folder that holds the first release's "inputs".
folder = getArgument() + "/";
setBatchMode(true);

function at(name) {
    return "[" + folder + name + "]";
}

function step(label, options, output) {
    run(label, options + " output=" + at("results/" + output));
    close("*");
}

taps = at("inputs/taps.edf");
step("Epoch and Average...", "data=" + taps + " every=2", "../rest");
rest = "data=" + at("rest") + " only=C3,Cz,C4,Pz";
step("Power Spectrum...", rest + " frequencies=2,30,1", "spectrum");
step("Time-Frequency...", rest + " frequencies=10,20,5 baseline=0.4,0.8 step=0.25", "time-frequency");
step("Connectivity...", rest + " method=pdc band=8,13 surrogates=100", "connectivity");
step("View Cortical Map...", "estimate=" + at("results/spectrum") + " band=8,13 colours=fire title=Alpha width=80 dpi=72", "../alpha.svg");

// Trials of other lengths stand for other people.
people = "";
for (k = 2; k <= 5; k++) {
    step("Epoch and Average...", "data=" + taps + " every=" + (k + 0.3), "../rest-" + k);
    step("Power Spectrum...", "data=" + at("rest-" + k) + " only=C3,Cz,C4,Pz frequencies=2,30,1", "../spectrum-" + k);
    people = people + ";" + folder + "spectrum-" + k;
}
File.saveString("participant_id\tage\na\t24\nb\t61\nc\t35\nd\t47\n", folder + "people.tsv");
step("Group Statistics...", "estimate=[" + substring(people, 1) + "] design=" + at("people.tsv") + " model=age effect=age correction=tfce", "model");

step("Compute Lead Field...", "head=fsaverage sensors=" + at("rest"), "../field");
step("Export Estimate...", "estimate=" + at("field"), "../field-fwd.fif");
step("Linear Inverse...", "data=" + at("rest") + " lead_field=" + at("field-fwd.fif") + " measure=power", "../on-forward");
step("Export Estimate...", "estimate=" + at("on-forward") + " threshold=0.8", "../peak.label");
run("Study Browser...", "input=" + at("results"));
print("Peak: " + call("sulcus.imagej.Bridge.result", folder + "results/time-frequency", "peak_value"));
