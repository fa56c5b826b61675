#@ File (label = "Recording") recording
#@ String (label = "Event", value = "T2") event
#@ File (label = "New folder for the map", style = "save") folder
#@output String summary

// From a recording to an sLORETA map on the template. Open it in Fiji's script editor, and press Run.

import ij.IJ
import sulcus.Sulcus
import sulcus.imagej.Bridge

def trials = Sulcus.recording(recording.toPath()).bandPass(1, 30).epochs(event).window(-0.5, 1).cut()
def field = Sulcus.templateHead().leadField(trials.sensors())
def map = Sulcus.sloreta(field, trials.noise()).apply(trials.average(event))

def peak = map.peak()
summary = "${map}: the peak is at ${peak.position()} mm, in the ${map.sources().hemisphere(peak.source())} hemisphere."

Sulcus.save(map, folder.toPath())
if (IJ.getInstance() != null) {
    Bridge.open(new File(folder, "sulcus.json").path)
}
