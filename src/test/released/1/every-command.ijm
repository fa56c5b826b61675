// Uses every command. Its argument is a folder that holds "inputs"; the results go beside that.
folder = getArgument() + "/";
setBatchMode(true);

function at(name) {
    return "[" + folder + name + "]";
}

function step(label, options, output) {
    run(label, options + " output=" + at(output));
    close("*");
}

taps = at("inputs/taps.edf");
run("Open Brain Data...", "input=" + at("inputs/t1.nii.gz"));
run("Describe Brain Data...", "input=" + taps);
step("Preprocess Recording...", "data=" + taps + " band=0.5,40 reference=average", "results/recording");
step("Find Movement Events...", "data=" + taps + " channel=EMG kind=emg-peak", "results/events");
step("Epoch and Average...", "data=" + at("results/recording") + " events=left,right window=-0.3,0.3 reject=200uV",
    "results/epochs");

step("Segment Head MRI...", "t1=" + at("inputs/t1.nii.gz"), "results/labels");
step("Build Head Model...", "scalp=" + at("inputs/scalp.surf.gii") + " outer_skull=" + at("inputs/outer-skull.surf.gii")
    + " inner_skull=" + at("inputs/inner-skull.surf.gii") + " cortex=" + at("inputs/cortex.surf.gii")
    + " vertices=500 mni", "results/head");
head = " head=" + at("results/head");
step("Build Head Model...", "radii=80,85,92 conductivities=0.33,0.01,0.33", "results/spheres");
step("Coregister Sensors...", "sensors=10-05" + head, "results/transform");
step("Compute Lead Field...", "sensors=" + at("results/epochs") + head, "results/field");
step("Compute Lead Field...", "placement=triangles sensors=" + at("results/epochs") + head, "results/triangles");

bold = " bold=" + at("inputs/bold.nii.gz") + " events=" + at("inputs/blocks.tsv");
step("fMRI Activation...", "tr=2 motion=none" + bold, "results/activation");
step("fMRI Prior...", "space=mni threshold=4 map=" + at("results/activation") + bold + head, "results/prior");

data = " data=" + at("results/epochs") + " condition=right time=0.09,0.11";
field = " lead_field=" + at("results/field");
prior = " prior=" + at("results/prior");
step("Dipole Layer Imaging...", "filter=pwf layer_radius=0.7" + data, "results/layer");
step("Linear Inverse...", "method=weighted fmri=corr k=10" + data + field + prior, "results/linear");
step("Hierarchical Bayesian Inverse...", "m0=100 gamma0=10 fwhm=15" + data + field + prior, "results/bayes");
step("Cortical Patch Fit...", "search=refined patches=1 lead_field=" + at("results/triangles") + data, "results/patch");
step("Beamformer...", "covariance_time=0,0.3" + data + field, "results/beamformer");
step("Fit Dipoles...", "head=sphere" + data, "results/dipoles");
step("Apply Inverse Filter...", "data=" + at("results/epochs") + " condition=left time=0.09,0.11 estimate="
    + at("results/linear"), "results/applied");

step("Train Movement Decoder...", "data=" + at("results/epochs") + " estimate=" + at("results/linear")
    + " target=x method=sparse lags=3 bin=0.02 strongest=10", "results/decoder");
step("Decode Movement...", "decoder=" + at("results/decoder") + " data=" + at("results/epochs"), "results/trajectory");

map = " estimate=" + at("results/linear");
step("View Cortical Map...", "views=top" + map, "results/figure");
step("Region Time Courses...", "atlas=" + at("inputs/regions.tsv") + map, "results/regions");
step("Export Estimate...", "time=0.1" + map, "other/map.csv");
step("Sulcus Report...", "input=" + at("results/events"), "results/report");
step("Group Statistics...", "test=mean estimate=[" + folder + "results/linear;" + folder + "results/applied]",
    "results/group");

step("Convert Brain Data...", "input=" + taps, "bids/sub-1/eeg/sub-1_task-tap_eeg.vhdr");
step("Process BIDS Study...", "bids=" + at("bids") + " level=participant participant_label=1 task=tap window=-0.1,0.12"
    + " method=dipole-fit set=epoch.events=right;dipole-fit.time=0.1;dipole-fit.head=sphere", "derivatives");

step("Simulate Sources...", "study=patches patches=1 seed=2 sensors=" + at("results/epochs") + head, "other/simulation");
step("Linear Inverse...", "method=sloreta time=0.1 data=" + at("other/simulation") + field, "other/estimate");
step("Evaluate Inverse...", "estimate=" + at("other/estimate") + " truth=" + at("other/simulation"), "results/scores");
step("Sulcus Demo", "part=cortical-patch", "other/demo");

print("Peak: " + call("sulcus.imagej.Bridge.result", folder + "results/linear", "peak_value"));
