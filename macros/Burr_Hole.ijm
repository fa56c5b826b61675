// Drills a hole into the skull of a head's labels, and computes that head's lead field by finite elements.
// Run it from Plugins > Macros > Run..., which asks for the files and the place, or:
//   ./sulcus imagej -macro macros/Burr_Hole.ijm "FOLDER;HEAD;SENSORS;X;Y;SLICE"
// HEAD is what Build Head Model... made of a T1 scan. X and Y are in pixels. The head's own files are not changed.

RADIUS_MM = 10;
SCALP = 1;
SKULL = 2;

asked = lengthOf(getArgument()) == 0;
if (asked) {
    Dialog.create("Burr Hole");
    Dialog.addDirectory("Folder for the results", "");
    Dialog.addDirectory("Head model", "");
    Dialog.addFile("Sensors", "biosemi-64");
    Dialog.show();
    given = newArray(6);
    for (i = 0; i < 3; i++)
        given[i] = Dialog.getString();
} else {
    given = split(getArgument(), ";");
}

run("Open Brain Data...", "input=[" + given[1] + File.separator + "labels.nii.gz]");
labels = getTitle();
if (asked) {
    setTool("point");
    waitForUser("Click on the skull at the middle of the hole, and then press OK.");
    selectImage(labels);
    if (selectionType() < 0)
        exit("No place was clicked on " + labels + ".");
    getSelectionBounds(x, y, width, height);
    middle = getSliceNumber();
} else {
    x = parseFloat(given[3]);
    y = parseFloat(given[4]);
    middle = parseFloat(given[5]);
}

// Bone within a ball becomes scalp. The paintbrush would do as well.
getVoxelSize(dx, dy, dz, unit);
for (slice = 1; slice <= nSlices; slice++) {
    square = pow(RADIUS_MM, 2) - pow((slice - middle) * dz, 2);
    if (square >= 1) {
        r = sqrt(square);
        setSlice(slice);
        makeOval(x - r / dx, y - r / dy, 2 * r / dx, 2 * r / dy);
        changeValues(SKULL, SKULL, SCALP);
    }
}
run("Select None");

run("Convert Brain Data...", "input=[" + labels + "] output=[" + given[0] + File.separator + "drilled.nii.gz]");
run("Compute Lead Field...", "head=[" + given[1] + "] sensors=[" + given[2] + "] conductor=fem labels=[" + labels
    + "] output=[" + given[0] + File.separator + "lead-field]");
