// From a T1 scan, a BOLD run and EEG to Babiloni's three maps (none, diag and corr), with named regions and a report.
// Run it from Plugins > Macros > Run..., which asks for the files, or:
//   ./sulcus imagej -macro macros/fMRI_Weighted_Inverse.ijm "FOLDER;T1;BOLD;EVENTS;TRIALS;CONDITION;CONTRAST;RECORDING;EEG EVENTS"
// All but FOLDER may be empty. With no T1 the head is the template; with no BOLD and no EEG both are simulated.
// Give the EEG as trials, or as a raw recording with the events to cut it at.
// The results go into FOLDER, which must not hold an earlier run.

given = newArray(9);
if (getArgument() == "") {
    Dialog.create("fMRI-Weighted Inverse");
    Dialog.addDirectory("Folder for the results", "");
    Dialog.addMessage("Leave the T1 empty for the template, and the rest to simulate it.");
    Dialog.addFile("T1 scan", "");
    Dialog.addFile("BOLD run", "");
    Dialog.addFile("Its events", "");
    Dialog.addFile("EEG trials (-epo.fif)", "");
    Dialog.addString("EEG condition", "");
    Dialog.addString("fMRI contrast", "");
    Dialog.addFile("Or a raw EEG recording", "");
    Dialog.addString("EEG events to cut at", "");
    Dialog.show();
    for (i = 0; i < given.length; i++)
        given[i] = Dialog.getString();
} else {
    // split() would drop empty items.
    rest = getArgument() + ";;;;;;;;;";
    for (i = 0; i < given.length; i++) {
        end = indexOf(rest, ";");
        given[i] = substring(rest, 0, end);
        rest = substring(rest, end + 1);
    }
}
folder = given[0];
t1 = given[1];
bold = given[2];
events = given[3];
trials = given[4];
recording = given[7];
if (trials != "" && recording != "")
    exit("Give the EEG as trials or as a recording, not both.");
if (recording != "")
    trials = folder + File.separator + "trials";
if (folder == "")
    exit("Choose a folder for the results.");
if (lengthOf(bold) + lengthOf(trials) > 0 && lengthOf(bold) * lengthOf(trials) == 0)
    exit("Give both the BOLD run and the EEG, or neither to simulate them.");

function at(name) {
    return "" + folder + File.separator + name;
}

function option(key, value) {
    if (value == "")
        return "";
    return " " + key + "=[" + value + "]";
}

if (recording != "")
    run("Epoch and Average...", "band=0.3,40" + option("data", recording) + option("events", given[8]) + option("output", trials));

head = "template";
if (t1 != "") {
    head = at("head");
    run("Build Head Model...", "" + option("t1", t1) + option("output", head));
}

// A person's own BOLD run is not in the template's space.
space = "head";
if (t1 == "" && bold != "")
    space = "register";

time = "";
shown = "";
if (bold == "") {
    trials = at("data");
    bold = trials + File.separator + "bold.nii";
    time = "0.05,0.2";
    shown = "0.124";
    places = "";
    if (t1 == "")
        places = "-40,-22,60,42,-22,58";
    run("Simulate Sources...", "study=patches noise_level=0.2 bold=true" + option("head", head)
        + option("places", places) + option("output", trials));
}

run("Compute Lead Field...", "channels=eeg" + option("head", head) + option("sensors", trials)
    + option("output", at("lead-field")));
runs = "" + option("bold", bold) + option("events", events);
run("fMRI Activation...", runs + option("contrast", given[6]) + option("output", at("activation")));
run("fMRI Prior...", "cluster=5 space=" + space + runs + option("head", head) + option("map", at("activation"))
    + option("output", at("prior")));

metrics = newArray("none", "diag", "corr");
for (i = 0; i < metrics.length; i++) {
    run("Linear Inverse...", "fmri=" + metrics[i] + option("data", trials) + option("condition", given[5])
        + option("time", time) + option("lead_field", at("lead-field")) + option("prior", at("prior"))
        + option("output", at(metrics[i])));
}
maps = "" + at("none") + ";" + at("diag") + ";" + at("corr");
run("View Cortical Map...", "atlas=aal" + option("estimate", maps) + option("time", shown)
    + option("output", at("three-maps.png")));
run("Region Time Courses...", "atlas=aal" + option("estimate", at("diag")) + option("output", at("regions")));
run("Sulcus Report...", "" + option("input", at("diag")) + option("output", at("report.html")));
