// Simulates a large and a small patch in a sulcus, and asks whether their areas differ.
// Run it from Plugins > Macros > Run..., or: ./sulcus imagej -macro macros/Cortical_Patch.ijm FOLDER
// The results go into FOLDER, which must not hold an earlier run.

folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder for the results");

function at(name) {
    return "[" + folder + File.separator + name + "]";
}

run("Simulate Sources...", "study=sulcus-patch noise_level=0.03 output=" + at("sulcus"));

run("Cortical Patch Fit...", "data=" + at("sulcus") + " lead_field=" + at("sulcus/lead-field")
    + " condition=large versus=small time=0,0.04 output=" + at("patch"));
