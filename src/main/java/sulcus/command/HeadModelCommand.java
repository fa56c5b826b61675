package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.internal.HeadAssembly;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.command.internal.anatomy.HeadParts;
import sulcus.command.internal.anatomy.HeadReport;
import sulcus.command.internal.options.Fiducials;
import sulcus.command.internal.options.Help;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Vec3;
import sulcus.io.result.HeadFiles;

/** Builds a head model. */
@Plugin(
    type = SulcusCommand.class,
    name = "head-model",
    label = "Build Head Model...",
    priority = 700,
    headless = true,
    visible = false,
    description =
        "Builds scalp, skull and cortex from one of: a T1 scan, labels, a FreeSurfer subject, a BEM"
            + " file, given surfaces, or the radii of spheres.")
public final class HeadModelCommand extends WritingCommand {
  private static final int LEAST_VERTICES = 500;

  @Parameter(
      label = "T1 scan",
      description = "A T1-weighted scan of the whole head.",
      required = false,
      persist = false)
  private Input t1 = Input.NONE;

  @Parameter(label = "T2 scan", description = Help.T2, required = false, persist = false)
  private Input t2 = Input.NONE;

  @Parameter(
      label = "Labels",
      description = "A segment result, or an image of its labels, which may have been painted on.",
      required = false,
      persist = false)
  private Input labels = Input.NONE;

  @Parameter(
      label = "FreeSurfer subject",
      description = "A subject's folder. The skull comes from its bem folder, or else from its T1.",
      required = false,
      persist = false)
  private Input freesurfer = Input.NONE;

  @Parameter(
      label = "BEM file",
      description = "A -bem.fif file, with its conductivities.",
      required = false,
      persist = false)
  private Input bem = Input.NONE;

  @Parameter(label = "Scalp", description = "A closed surface.", required = false, persist = false)
  private Input scalp = Input.NONE;

  @Parameter(
      label = "Outer skull",
      description = "A closed surface.",
      required = false,
      persist = false)
  private Input outerSkull = Input.NONE;

  @Parameter(
      label = "Inner skull",
      description = "A closed surface. Alone, it serves for MEG.",
      required = false,
      persist = false)
  private Input innerSkull = Input.NONE;

  @Parameter(
      label = "Radii (mm)",
      description = "For spheres: each shell's outer radius, innermost first, such as 80,85,92.",
      required = false,
      persist = false)
  private Numbers radii = Numbers.NONE;

  @Parameter(
      label = "Centre (mm)",
      description =
          "The spheres' centre, in the cortex's frame or else in the sensors' head frame.",
      required = false,
      persist = false)
  private Numbers centre = new Numbers("0,0,0");

  @Parameter(
      label = "Cortex",
      description =
          "A surface, one for each hemisphere, or a T1 scan, which may hold the brain alone. Empty"
              + " for the cortex of the scan or subject.",
      required = false,
      persist = false)
  private Input[] cortex = {};

  @Parameter(
      label = "Cortex vertices",
      description = "The cortex's size. 0 gives 6000, and keeps a surface from --cortex as it is.",
      min = "0",
      max = "200000",
      required = false,
      persist = false)
  private int vertices;

  @Parameter(
      label = "Skull and scalp vertices",
      description = "The size of each surface that is made from a scan or labels.",
      choices = {"642", "2562", "10242"},
      required = false,
      persist = false)
  private int surfaceVertices = 2562;

  @Parameter(
      label = "Conductivities (S/m)",
      description =
          "One per compartment, innermost first. Empty for the BEM file's, or the customary"
              + " 0.33,0.004125,0.33.",
      required = false,
      persist = false)
  private Numbers conductivities = Numbers.NONE;

  @Parameter(label = "Fiducials", description = Fiducials.HELP, required = false, persist = false)
  private Input fiducials = Input.NONE;

  @Parameter(
      label = "In MNI space",
      description = "The inputs are in MNI space already, so they need no registration.",
      required = false,
      persist = false)
  private boolean mni;

  @Override
  protected void execute(Job job) {
    checkChoice();
    Optional<double[]> given =
        Optional.of(conductivities.values()).filter(values -> values.length > 0);
    Path folder = folder(job, HeadFiles.KIND);
    HeadAssembly assembly = new HeadAssembly(mni, job);
    HeadParts parts = read(job, assembly);
    HeadModel head =
        radii.isEmpty()
            ? assembly.surfaces(
                3 + List.of(642, 2562, 10242).indexOf(surfaceVertices),
                given.or(parts::conductivities),
                bare ->
                    Fiducials.read(
                        job, fiducials.isEmpty() ? parts.fiducials() : fiducials.text(), bare),
                vertices)
            : new SphericalHead(
                cortex.length == 0 ? Frame.HEAD : Frame.MRI,
                Vec3.of(centre.values(3, "0,0,40"), 0),
                radii.values(),
                given.orElseGet(() -> SphericalHead.customaryConductivities(radii.values().length)),
                assembly.cortex(vertices, null),
                assembly.offset());
    HeadReport.write(assembly.checked(head), assembly.scan(), job, folder);
  }

  private void checkChoice() {
    List<String> sources =
        Stream.of(
                List.of("--t1", t1.text()),
                List.of("--labels", labels.text()),
                List.of("--freesurfer", freesurfer.text()),
                List.of("--bem", bem.text()),
                List.of("surfaces", scalp.text() + outerSkull.text() + innerSkull.text()),
                List.of("--radii", radii.text()))
            .filter(pair -> !pair.get(1).isBlank())
            .map(pair -> pair.get(0))
            .toList();
    if (sources.size() != 1) {
      throw new UsageException(
          (sources.isEmpty()
                  ? "No head is given."
                  : "The head is given more than once, by " + String.join(" and ", sources) + ".")
              + " Give one of --t1, --labels, --freesurfer, --bem, --radii, or --scalp with"
              + " --outer-skull and --inner-skull. A scan for the cortex alone goes in --cortex.");
    }
    if (!(scalp.text() + outerSkull.text()).isBlank()
        && Stream.of(scalp.text(), outerSkull.text(), innerSkull.text())
            .anyMatch(String::isBlank)) {
      throw new UsageException(
          "A surface is missing. Give --scalp, --outer-skull and --inner-skull together, or"
              + " --inner-skull alone for MEG.");
    }
    if (!t2.isEmpty() && t1.isEmpty()) {
      throw new UsageException(
          "--t2 only helps to segment a T1 scan. Give --t1 too, or leave it out.");
    }
    if (!radii.isEmpty() && !fiducials.isEmpty()) {
      throw new UsageException(
          "Spheres have no landmarks. Leave out --fiducials, or give a head with a scalp.");
    }
    if (vertices > 0 && vertices < LEAST_VERTICES) {
      throw new UsageException(
          "--vertices is "
              + vertices
              + ", too few to follow the sulci. Give at least "
              + LEAST_VERTICES
              + "; 2500 to 6000 are usual.");
    }
  }

  private HeadParts read(Job job, HeadAssembly assembly) {
    HeadParts parts = new HeadParts(job, assembly);
    if (!t1.isEmpty()) {
      parts.scan("--t1", t1.text(), t2.text());
    } else if (!labels.isEmpty()) {
      parts.labels(labels.text());
    } else if (!freesurfer.isEmpty()) {
      parts.freeSurfer(freesurfer.text(), cortex.length == 0);
    } else if (!bem.isEmpty()) {
      parts.bem(bem.text());
    } else if (!innerSkull.isEmpty()) {
      parts.boundary("--inner-skull", innerSkull.text());
      if (!scalp.isEmpty()) {
        parts.boundary("--outer-skull", outerSkull.text());
        parts.boundary("--scalp", scalp.text());
      }
    }
    Input.texts(cortex).forEach(parts::cortex);
    return parts;
  }
}
