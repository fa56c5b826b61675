// Toda's study in small: simulated MEG of reaches, currents under an fMRI prior, and a sparse decoder
// that is tested on a second session. Leave out window=0 for the paper's filter per 100 ms.
// Run it from Plugins > Macros > Run..., or: ./sulcus imagej -macro macros/Movement_Decoding.ijm FOLDER
// The results go into FOLDER, which must not hold an earlier run.

folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder for the results");

function at(name) {
    return "[" + folder + File.separator + name + "]";
}

run("Simulate Sources...", "study=reaching trials=48 output=" + at("training"));
run("Simulate Sources...", "study=reaching trials=8 seed=2 output=" + at("test"));

run("Compute Lead Field...", "head=template sensors=" + at("training") + " transform=" + at("training")
    + " meg_model=sphere output=" + at("lead-field"));
run("fMRI Prior...", "head=template map=" + at("training" + File.separator + "fmri.nii.gz")
    + " threshold=3.5 output=" + at("prior"));
run("Hierarchical Bayesian Inverse...", "data=" + at("training") + " lead_field=" + at("lead-field")
    + " prior=" + at("prior") + " baseline=-1,-0.5 time=-0.3,0.7 window=0 artifacts=standard output=" + at("currents"));

run("Train Movement Decoder...", "data=" + at("currents")
    + " target=x,y time=-0.5,1 strongest=40 bin=0.04 lags=6 output=" + at("decoder"));
run("Decode Movement...", "decoder=" + at("decoder") + " data=" + at("test") + " output=" + at("path"));
