// Images simulated finger taps on fsaverage, names the strongest region, and hands the map to MNE-Python.
// Run it from Plugins > Macros > Run..., or: ./sulcus imagej -macro macros/Anatomical_Names.ijm FOLDER
// With a person's own head, from Build Head Model..., the other lines stay as they are.

folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder for the results");

function at(name) {
    return "[" + folder + File.separator + name + "]";
}

run("Simulate Sources...", "study=finger-movements output=" + at("recording"));
run("Epoch and Average...", "data=" + at("recording") + " events=right window=-0.2,0.3 band=0.3,50 reject=150uV output=" + at("trials"));
run("Compute Lead Field...", "head=fsaverage sensors=" + at("trials") + " orientation=free output=" + at("lead-field"));
run("Linear Inverse...", "data=" + at("trials") + " lead-field=" + at("lead-field")
    + " method=sloreta time=0.08,0.12 output=" + at("map"));

// Any of fsaverage's .annot or .label files may stand for aal.
run("Region Time Courses...", "estimate=" + at("map") + " atlas=aal output=" + at("regions"));
run("View Cortical Map...", "estimate=" + at("map") + " atlas=aal threshold=0.6 output=" + at("map.png"));
run("Export Estimate...", "estimate=" + at("map") + " space=fsaverage output=" + at("map.stc"));
