// Simulates a finger-movement recording, cleans it, and cuts trials around the peaks of the EMG.
// Run it from Plugins > Macros > Run..., or: ./sulcus imagej -macro macros/Clean_Recording.ijm FOLDER
// The results go into FOLDER, which must not hold an earlier run.

folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder for the results");

function at(name) {
    return "[" + folder + File.separator + name + "]";
}

run("Simulate Sources...", "study=finger-movements output=" + at("recording"));

run("Preprocess Recording...", "data=" + at("recording")
    + " band=0.3,40 bad=auto artifacts=blinks reference=average output=" + at("clean"));

// The EMG is searched in the raw recording, since the band-pass has taken most of it.
run("Find Movement Events...", "data=" + at("recording") + " kind=emg-peak output=" + at("events"));

run("Epoch and Average...", "data=" + at("clean") + " events=" + at("events")
    + " window=-0.2,0.3 output=" + at("trials"));
