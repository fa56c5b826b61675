// Simulates a recording, and finds its resting spectrum, a rhythm that falls with a movement, and a directed link.
// Run it from Plugins > Macros > Run..., or: ./sulcus imagej -macro macros/Rhythms_And_Networks.ijm FOLDER
// The results go into FOLDER, which must not hold an earlier run.

folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder for the results");

function at(name) {
    return "[" + folder + File.separator + name + "]";
}

run("Simulate Sources...", "study=rhythms sensors=biosemi-32 output=" + at("data"));

// Rest needs no events.
run("Epoch and Average...", "data=" + at("data") + " every=2 output=" + at("rest"));
run("Power Spectrum...", "data=" + at("rest") + " output=" + at("spectrum"));

// Any method's filter leads to the sources. This one is DICS.
run("Epoch and Average...", "data=" + at("data") + " window=-1.5,3 output=" + at("trials"));
run("Compute Lead Field...", "head=template orientation=free sensors=" + at("trials") + " output=" + at("lead-field"));
run("Beamformer...", "data=" + at("trials") + " lead-field=" + at("lead-field")
    + " band=9,13 versus=baseline time=0.3,1.8 output=" + at("dics"));

run("Time-Frequency...", "data=" + at("trials") + " estimate=" + at("dics")
    + " frequencies=7,16,1 baseline=auto step=0.2 output=" + at("power"));
run("View Cortical Map...", "estimate=" + at("power") + " band=9,13 average=0.5,1.5 views=top output=" + at("mu.png"));

run("Connectivity...", "data=" + at("rest") + " estimate=" + at("dics")
    + " atlas=aal:Postcentral_L,Postcentral_R,Occipital_Mid_L method=pdc band=9,13 output=" + at("links"));
