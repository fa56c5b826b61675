// Simulates a finger-movement study and images it, step by step.
// Run it from Plugins > Macros > Run..., or: ./sulcus imagej -macro macros/Sulcus_Demo.ijm FOLDER
// The results go into FOLDER, which must not hold an earlier run.

folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder for the results");

function at(name) {
    return "[" + folder + File.separator + name + "]";
}

run("Simulate Sources...", "study=finger-movements output=" + at("recording"));

// The potential that each tap evokes, on the template's cortex.
run("Epoch and Average...", "data=" + at("recording")
    + " events=left,right window=-0.2,0.3 band=0.3,50 reject=150uV output=" + at("trials"));
hands = newArray("left", "right");
for (i = 0; i < hands.length; i++) {
    name = hands[i] + "-hand";
    run("Dipole Layer Imaging...", "data=" + at("trials") + " condition=" + hands[i]
        + " head=template filter=pwf image=potential time=0,0.2 output=" + at(name));
    run("View Cortical Map...", "estimate=" + at(name) + " time=0.05 output=" + at(name + ".png"));
}

// The 8-30 Hz rhythm, which a tap damps in the opposite hemisphere.
run("Epoch and Average...", "data=" + at("recording")
    + " events=left,right window=-1,1.5 band=8,30 output=" + at("rhythm-trials"));
run("Dipole Layer Imaging...", "data=" + at("rhythm-trials")
    + " condition=right versus=left head=template image=potential measure=power time=0.3,1.3 output=" + at("rhythm"));
run("View Cortical Map...", "estimate=" + at("rhythm") + " output=" + at("rhythm.png"));
