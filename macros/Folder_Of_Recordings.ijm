// Images every EDF recording of a folder on the template head, with a report for each.
// Run it from Plugins > Macros > Run..., or: ./sulcus imagej -batch macros/Folder_Of_Recordings.ijm FOLDER
// The results go into FOLDER/sulcus. Change the three lines below to suit the study.

ending = ".edf";
trials = "events=T0,T1,T2 window=-1,4 band=8,30";
contrast = "condition=T2 versus=T0 measure=log-power time=0.5,4";

folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder of recordings");
results = folder + File.separator + "sulcus" + File.separator;
setBatchMode(true);

// One lead field serves every cap with 10-05 labels. An option written as &name takes a variable, whatever text it holds.
field = results + "lead-field";
run("Compute Lead Field...", "head=template sensors=10-05 orientation=free output=&field");

files = getFileList(folder);
for (i = 0; i < files.length; i++) {
    if (endsWith(toLowerCase(files[i]), ending)) {
        recording = folder + File.separator + files[i];
        name = results + File.getNameWithoutExtension(files[i]);
        epochs = name + "-trials";
        map = name + "-map";
        page = name + ".html";
        run("Epoch and Average...", "data=&recording " + trials + " output=&epochs");
        run("Linear Inverse...", "data=&epochs lead_field=&field method=sloreta " + contrast + " output=&map");
        run("Sulcus Report...", "input=&map output=&page");
        print(files[i] + ": peak of " + call("sulcus.imagej.Bridge.result", map, "peak_value") + " dB");
        close("*");
    }
}
