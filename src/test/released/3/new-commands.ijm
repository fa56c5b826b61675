// Uses the commands for rhythms, and the figures. Its argument is a folder that holds the first release's "inputs".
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
run("Study Browser...", "input=" + at("results"));
print("Peak: " + call("sulcus.imagej.Bridge.result", folder + "results/time-frequency", "peak_value"));
