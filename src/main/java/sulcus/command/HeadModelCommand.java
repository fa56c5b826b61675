package sulcus.command;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Text;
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
    description = "Builds a head of any number of concentric spheres.")
public final class HeadModelCommand extends WritingCommand {
  @Parameter(
      label = "Radii (mm)",
      description = "Each shell's outer radius, innermost first, such as 80,85,92.",
      persist = false)
  private String radii = "";

  @Parameter(
      label = "Centre (mm)",
      description = "The spheres' centre in the sensors' head frame.",
      required = false,
      persist = false)
  private String centre = "0,0,0";

  @Parameter(
      label = "Conductivities (S/m)",
      description =
          "One per shell, innermost first. Empty for the customary values of one, three or four"
              + " shells.",
      required = false,
      persist = false)
  private String conductivities = "";

  @Override
  protected void execute(Job job) {
    double[] radiiMm = Values.numbers("--radii", radii);
    double[] sigma =
        conductivities.isBlank()
            ? SphericalHead.customaryConductivities(radiiMm.length)
            : Values.numbers("--conductivities", conductivities);
    SphericalHead head =
        new SphericalHead(
            Frame.HEAD,
            Vec3.of(Values.numbers("--centre", centre, 3, "0,0,40"), 0),
            radiiMm,
            sigma);
    job.resolved(
        "conductivities",
        Arrays.stream(sigma).mapToObj(s -> Text.number(s, 15)).collect(Collectors.joining(",")));
    job.results(HeadFiles.write(folder(job, HeadFiles.KIND), head));
  }
}
