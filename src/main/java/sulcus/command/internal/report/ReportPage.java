package sulcus.command.internal.report;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import sulcus.anatomy.Defacing;
import sulcus.command.Definition;
import sulcus.command.Job;
import sulcus.command.internal.anatomy.HeadReport;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.command.internal.files.Summary;
import sulcus.command.internal.group.Tested;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Volume;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.render.EstimateFigure;
import sulcus.render.HeadFigure;
import sulcus.render.Look;
import sulcus.render.Page;
import sulcus.render.SliceFigure;

/** One page, safe to share, about a result and the steps that led to it. */
public final class ReportPage {
  public static final String FILE = "report.html";

  /** The kinds of result whose pictures may show a scan or a scalp. */
  private static final Set<String> ANATOMICAL =
      Set.of("labels", "head-model", "transform", "lead-field", "activation", "prior", "dipoles");

  /** Of their pictures, those that never do. */
  private static final Set<String> FACELESS =
      Set.of("cortex.png", "design.png", "motion.png", "prior.png");

  private ReportPage() {}

  public static void write(String input, Job job, Path file) {
    Manifest last = Manifest.read(job.path(input));
    Contents contents = job.read(input, SourceEstimate.class);
    List<String> notes = new ArrayList<>();
    List<Lineage.Step> steps =
        Lineage.of(
            job.path(input),
            new Monitor() {
              @Override
              public boolean cancelled() {
                return job.cancelled();
              }

              @Override
              public void warn(String message) {
                notes.add(message);
                job.warn(message);
              }
            });
    Optional<SourceEstimate> estimate = contents.first(SourceEstimate.class);
    Page page =
        new Page(
            label(last)
                + (estimate.isPresent()
                    ? ": " + estimate.get().title()
                    : last.has("title") ? ": " + last.text("title") : ""));
    steps.forEach(
        step ->
            step.manifest()
                .warnings()
                .forEach(warning -> notes.add(label(step.manifest()) + ": " + warning)));
    page.warnings(notes);
    estimate.ifPresent(
        map -> {
          int sample = map.peak().sample();
          page.picture(
              "The peak is " + Summary.peak(map) + ".",
              EstimateFigure.draw(
                      map,
                      contents.first(ScalpData.class),
                      sample,
                      MapTitle.details(last, map, sample),
                      Look.USUAL,
                      ResultHead.drape(job.path(input), map.sources(), List.of(), job))
                  .image());
          Optional.ofNullable(map.sources().surface())
              .ifPresent(surface -> page.cortex(map, surface));
        });
    boolean group = last.command().equals("group");
    if (group) {
      PeakTable.add(page, job.path(input), last);
      last.files().stream()
          .filter(Tested.PEOPLE::equals)
          .forEach(
              name ->
                  page.picture(
                      "Each person's mean in each significant cluster.",
                      picture(job.path(input).resolve(name))));
    }
    for (int i = 0; i < steps.size(); i++) {
      job.step("Writing the report", i, steps.size());
      // Each person has a report of their own, and a hundred people's pictures would bury the
      // group's.
      describe(page, i + 1, steps.get(i), !group || i + 1 == steps.size(), job);
    }
    MethodsText methods = new MethodsText(steps.stream().map(Lineage.Step::manifest).toList());
    page.heading("Methods");
    page.paragraph(methods.paragraph());
    page.list(methods.references());
    page.heading("The macro that repeats it");
    page.code(RepeatMacro.of(steps));
    page.save(file);
  }

  private static String label(Manifest manifest) {
    return Definition.find(manifest.command())
        .map(command -> command.label().replace("...", ""))
        .orElse(manifest.command());
  }

  private static void describe(
      Page page, int number, Lineage.Step step, boolean pictures, Job job) {
    Manifest manifest = step.manifest();
    page.heading(number + ". " + label(manifest));
    List<String> withheld = new ArrayList<>();
    for (String name :
        manifest.files().stream()
            .filter(
                name -> pictures && !name.equals(Tested.PEOPLE) && name.matches("[^/\\\\]+\\.png"))
            .toList()) {
      boolean sensors = name.equals(SensorReport.PICTURE);
      if (sensors
          ? manifest.figureTexts("head.model").contains("spheres")
          : !ANATOMICAL.contains(manifest.kind()) || FACELESS.contains(name)) {
        page.picture(name, picture(step.folder().resolve(name)));
      } else if (sensors) {
        page.picture(
            "The sensors on the head, from above and behind.",
            HeadFigure.withoutFace(picture(step.folder().resolve(name))));
      } else if (name.equals(HeadReport.PICTURE)) {
        List<Volume> volumes =
            Results.read(step.folder(), new Reading(Volume.class, Map.of(), job)).all(Volume.class);
        page.picture(
            "The segmentation, with the face removed.",
            SliceFigure.outlines(
                    Defacing.of(volumes.get(1), volumes.get(0)),
                    Defacing.of(volumes.get(0), volumes.get(0)))
                .image());
      } else {
        withheld.add(name);
      }
    }
    if (!withheld.isEmpty()) {
      page.remark(
          "Left out, since they could show a face: "
              + Text.list(withheld)
              + ". They are in the result's folder.");
    }
    page.table("Options", rows(manifest.optionValues()));
    page.table("Figures found", rows(manifest.figures()));
    page.table(
        "Inputs and their SHA-256",
        manifest.inputs().stream()
            .collect(
                Collectors.toMap(
                    Manifest.Input::sha256,
                    Manifest.Input::path,
                    (a, b) -> a + ", " + b,
                    LinkedHashMap::new)));
  }

  private static Map<String, String> rows(Map<?, ?> values) {
    Map<String, String> rows = new LinkedHashMap<>();
    values.forEach(
        (key, value) -> {
          if (value instanceof Map<?, ?> group) {
            rows(group).forEach((inner, text) -> rows.put(key + ": " + inner, text));
          } else {
            rows.put(key.toString(), String.join(", ", Manifest.textsOf(value)));
          }
        });
    return rows;
  }

  private static BufferedImage picture(Path file) {
    return Formats.guarded(file, "PNG", () -> Objects.requireNonNull(ImageIO.read(file.toFile())));
  }
}
