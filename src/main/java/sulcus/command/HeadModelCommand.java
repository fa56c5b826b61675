package sulcus.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.boundary.Enclosure;
import sulcus.anatomy.register.Template;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.io.result.HeadFiles;
import sulcus.render.CortexFigure;
import sulcus.render.HeadFigure;
import sulcus.render.SliceFigure;

/** Builds a head model. */
@Plugin(
    type = SulcusCommand.class,
    name = "head-model",
    label = "Build Head Model...",
    priority = 700,
    headless = true,
    description =
        "Builds scalp, skull and cortex from one of: a T1 scan, labels, a FreeSurfer subject, a BEM"
            + " file, given surfaces, or the radii of spheres.")
public final class HeadModelCommand extends WritingCommand {
  private static final int LEAST_VERTICES = 500;

  @Parameter(
      label = "T1 scan",
      description = "A T1-weighted scan of the whole head.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String t1 = "";

  @Parameter(
      label = "Labels",
      description = "A segment result, or an image of its labels, which may have been painted on.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String labels = "";

  @Parameter(
      label = "FreeSurfer subject",
      description = "A subject's folder. The skull comes from its bem folder, or else from its T1.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String freesurfer = "";

  @Parameter(
      label = "BEM file",
      description = "A -bem.fif file, with its conductivities.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String bem = "";

  @Parameter(
      label = "Scalp",
      description = "A closed surface.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String scalp = "";

  @Parameter(
      label = "Outer skull",
      description = "A closed surface.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String outerSkull = "";

  @Parameter(
      label = "Inner skull",
      description = "A closed surface. Alone, it serves for MEG.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String innerSkull = "";

  @Parameter(
      label = "Radii (mm)",
      description = "For spheres: each shell's outer radius, innermost first, such as 80,85,92.",
      required = false,
      persist = false)
  private String radii = "";

  @Parameter(
      label = "Centre (mm)",
      description =
          "The spheres' centre, in the cortex's frame or else in the sensors' head frame.",
      required = false,
      persist = false)
  private String centre = "0,0,0";

  @Parameter(
      label = "Cortex",
      description =
          "A surface, one for each hemisphere, or a T1 scan, which may hold the brain alone. Empty"
              + " for the cortex of the scan or subject.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String[] cortex = {};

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
  private String surfaceVertices = "2562";

  @Parameter(
      label = "Conductivities (S/m)",
      description =
          "One per compartment, innermost first. Empty for the BEM file's, or the customary"
              + " 0.33,0.004125,0.33.",
      required = false,
      persist = false)
  private String conductivities = "";

  @Parameter(
      label = "Fiducials",
      description = Fiducials.HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String fiducials = "";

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
        Optional.of(conductivities)
            .filter(text -> !text.isBlank())
            .map(text -> Values.numbers("--conductivities", text));
    Path folder = folder(job, HeadFiles.KIND);
    HeadParts parts = read(job, folder);
    HeadModel head = radii.isBlank() ? surfaces(job, parts, given) : spheres(parts, given);
    Cortex sheet = head.cortex();
    if (sheet != null) {
      Enclosure.inside(
          head, SourceSpace.on(sheet.mesh(), SourceSpace.Placement.VERTICES), "The cortex", job);
      job.note("The cortex has " + sheet.mesh().vertices().size() + " vertices.");
    }
    job.resolved(
        "conductivities",
        Arrays.stream(head.conductivities())
            .mapToObj(s -> Text.number(s, 15))
            .collect(Collectors.joining(",")));
    parts.writeScan();
    job.results(HeadFiles.write(folder, head));
    draw(job, folder, head, parts);
  }

  private void checkChoice() {
    List<String> sources =
        Stream.of(
                List.of("--t1", t1),
                List.of("--labels", labels),
                List.of("--freesurfer", freesurfer),
                List.of("--bem", bem),
                List.of("surfaces", scalp + outerSkull + innerSkull),
                List.of("--radii", radii))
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
    if (!(scalp + outerSkull).isBlank()
        && Stream.of(scalp, outerSkull, innerSkull).anyMatch(String::isBlank)) {
      throw new UsageException(
          "A surface is missing. Give --scalp, --outer-skull and --inner-skull together, or"
              + " --inner-skull alone for MEG.");
    }
    if (!radii.isBlank() && !fiducials.isBlank()) {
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

  private HeadParts read(Job job, Path folder) {
    HeadParts parts = new HeadParts(job, folder, mni);
    if (!t1.isBlank()) {
      parts.scan("--t1", t1);
    } else if (!labels.isBlank()) {
      parts.labels(labels);
    } else if (!freesurfer.isBlank()) {
      parts.freeSurfer(freesurfer, cortex.length == 0);
    } else if (!bem.isBlank()) {
      parts.bem(bem);
    } else if (!innerSkull.isBlank()) {
      parts.boundary("--inner-skull", innerSkull);
      if (!scalp.isBlank()) {
        parts.boundary("--outer-skull", outerSkull);
        parts.boundary("--scalp", scalp);
      }
    }
    Arrays.stream(cortex).forEach(parts::cortex);
    return parts;
  }

  private SphericalHead spheres(HeadParts parts, Optional<double[]> given) {
    double[] radiiMm = Values.numbers("--radii", radii);
    return new SphericalHead(
        cortex.length == 0 ? Frame.HEAD : Frame.MRI,
        Vec3.of(Values.numbers("--centre", centre, 3, "0,0,40"), 0),
        radiiMm,
        given.orElseGet(() -> SphericalHead.customaryConductivities(radiiMm.length)),
        parts.cortex(vertices, null),
        parts.offset());
  }

  private SurfaceHead surfaces(Job job, HeadParts parts, Optional<double[]> given) {
    List<Mesh> meshes =
        parts.boundaries(3 + List.of("642", "2562", "10242").indexOf(surfaceVertices));
    SurfaceHead bare =
        new SurfaceHead(
            meshes,
            given
                .or(parts::conductivities)
                .orElseGet(() -> SphericalHead.customaryConductivities(meshes.size())),
            null,
            parts.offset(),
            null,
            null);
    Optional<Landmarks> landmarks =
        Fiducials.read(job, fiducials.isBlank() ? parts.fiducials() : fiducials, bare)
            .or(() -> parts.toMni().map(map -> Template.landmarks(map, bare.scalp())));
    return new SurfaceHead(
        meshes,
        bare.conductivities(),
        parts.cortex(vertices, bare.innerSkull()),
        parts.offset(),
        landmarks.orElse(null),
        parts.toMni().orElse(null));
  }

  private static void draw(Job job, Path folder, HeadModel head, HeadParts parts) {
    List<Mesh> meshes = new ArrayList<>();
    List<Runnable> figures = new ArrayList<>();
    Optional.ofNullable(head.cortex())
        .ifPresent(
            sheet -> {
              meshes.add(sheet.mesh());
              figures.add(
                  () ->
                      CortexFigure.draw("Cortex", sheet.mesh()).save(folder.resolve("cortex.png")));
            });
    if (head instanceof SurfaceHead real) {
      meshes.addAll(real.surfaces());
      figures.add(() -> HeadFigure.layers(real).save(folder.resolve("head.png")));
    }
    parts
        .scan()
        .ifPresent(
            scan ->
                figures.add(
                    () ->
                        SliceFigure.surfaces(scan.corrected(), meshes)
                            .save(folder.resolve("surfaces.png"))));
    Parallel.loop("Drawing", figures.size(), job, i -> figures.get(i).run());
  }
}
