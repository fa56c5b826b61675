// Simulates two dipoles, fits them, and images them with a beamformer.
// Run it from Plugins > Macros > Run..., or: ./sulcus imagej -macro macros/Beamformer_And_Dipoles.ijm FOLDER
// The results go into FOLDER, which must not hold an earlier run.

folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder for the results");

function at(name) {
    return "[" + folder + File.separator + name + "]";
}

// Two radial dipoles of 20 nA m, at x = -16.3 and 16.3, y = 0, z = 100.9 mm.
run("Simulate Sources...", "study=two-dipoles output=" + at("trials"));

run("Fit Dipoles...", "data=" + at("trials") + " head=sphere dipoles=2 time=0,0.3 output=" + at("dipoles"));

// The beamformer scans the whole brain, and its map is drawn on slices.
run("Compute Lead Field...", "head=sphere sources=volume spacing=8 sensors=" + at("trials") + " output=" + at("lead-field"));
run("Beamformer...", "data=" + at("trials") + " lead-field=" + at("lead-field")
    + " measure=power time=0,0.3 output=" + at("power"));
run("View Cortical Map...", "estimate=" + at("power") + " output=" + at("power.png"));
