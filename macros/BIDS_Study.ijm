// Simulates six people who tap their fingers, lays them out as a BIDS study, and compares their right hand with their left.
// Then it asks whether that difference changes with age, which it was not made to.
// Run it from Plugins > Macros > Run..., or: ./sulcus imagej -batch macros/BIDS_Study.ijm FOLDER
// For a study of your own, keep the last two commands. FOLDER/derivatives/study.html shows the result.

folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder for the study");
study = folder + File.separator + "study";
derivatives = folder + File.separator + "derivatives";
setBatchMode(true);

for (person = 1; person <= 6; person++) {
    recording = study + "/sub-" + person + "/eeg/sub-" + person + "_task-tap_eeg.edf";
    run("Simulate Sources...", "study=finger-movements seed=" + person);
    run("Convert Brain Data...", "input=simulate output=&recording");
    close("*");
}

run("Process BIDS Study...", "bids=&study level=all window=-0.2,0.3 compare=right,left output=&derivatives "
    + "set=epoch.band=0.3,50;epoch.reject=150uV;linear-inverse.method=sloreta;linear-inverse.time=0.08,0.12");

File.saveString("participant_id\tage\nsub-1\t24\nsub-2\t61\nsub-3\t35\nsub-4\t47\nsub-5\t29\nsub-6\t55\n", study + "/participants.tsv");
run("Process BIDS Study...", "bids=&study level=group compare=right,left model=age effect=age output=&derivatives");
