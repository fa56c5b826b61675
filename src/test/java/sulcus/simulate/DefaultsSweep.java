package sulcus.simulate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.DipoleFiles;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.io.table.Table;
import sulcus.testing.Outcome;

/**
 * Runs every inverse method with its default options on simulated studies. Each run must find the
 * source, or warn; and it must not warn of a strong source that it finds.
 */
public final class DefaultsSweep {
  /** A peak this near to the patch has found it. */
  static final double FOUND_MM = 25;

  static final List<String> METHODS =
      List.of(
          "weighted",
          "mne",
          "dspm",
          "sloreta",
          "eloreta",
          "sloreta/loose",
          "sloreta/volume",
          "bayesian-inverse",
          "beamformer",
          "dipole-layer",
          "dipole-fit",
          "cortical-patch",
          "weighted/log-power",
          "beamformer/log-power",
          "dics/log-power",
          "spectrum/log-power",
          "bayesian-inverse/log-power",
          "dipole-layer/log-power");

  /** How a run ended. */
  enum Verdict {
    FOUND,
    WARNED,
    SILENT_MISS,
    FALSE_ALARM
  }

  /** One method on one study. */
  record Run(SweptCell cell, String method, double errorMm, List<String> warnings) {
    Verdict verdict() {
      if (errorMm > FOUND_MM) {
        return warnings.isEmpty() ? Verdict.SILENT_MISS : Verdict.WARNED;
      }
      return !warnings.isEmpty() && cell.strength() == SweptCell.Strength.STRONG
          ? Verdict.FALSE_ALARM
          : Verdict.FOUND;
    }

    @Override
    public String toString() {
      return Stream.of(
              cell.cap().name(),
              Text.id(cell.strength()),
              cell.baselineSeconds(),
              Text.id(cell.cleaning()),
              cell.seed(),
              method,
              Math.round(errorMm),
              Text.id(verdict()),
              String.join(" ", warnings))
          .map(String::valueOf)
          .collect(Collectors.joining("\t"));
    }
  }

  private DefaultsSweep() {}

  /** The methods that take the cell's sensors. */
  static List<Run> run(SweptCell cell, List<String> methods, Path folder) {
    Path data = cell.write(folder.resolve("trials-epo.fif"));
    Points patch = cell.patch().sources().positions();
    return methods.stream()
        .filter(method -> cell.cap().isEeg() || !method.startsWith("dipole-layer"))
        .map(
            method -> {
              Path result = folder.resolve("result");
              Outcome.succeed(
                  words(cell.cap(), method), "--data", data, "--output", result, "--overwrite");
              if (method.startsWith("spectrum")) {
                return throughItsFilter(cell, method, data, result, patch);
              }
              Vec3 peak =
                  method.equals("dipole-layer")
                      ? middleOfPoles(EstimateFiles.read(result))
                      : peak(result);
              return new Run(
                  cell,
                  method,
                  patch.get(patch.nearest(peak)).distance(peak),
                  Manifest.read(result).warnings());
            })
        .toList();
  }

  /** The spectra of the two conditions, through the filter of their map. */
  private static Run throughItsFilter(
      SweptCell cell, String method, Path data, Path map, Points patch) {
    Path spectra = map.resolveSibling("spectra");
    Outcome.succeed(
        "spectrum",
        "--data",
        data,
        "--estimate",
        map,
        "--condition",
        "task",
        "--versus",
        "rest",
        "--bands",
        "own=10:20",
        "--output",
        spectra,
        "--overwrite");
    Vec3 peak = peak(spectra.resolve("own"));
    return new Run(
        cell,
        method,
        patch.get(patch.nearest(peak)).distance(peak),
        Stream.of(map, spectra).flatMap(each -> Manifest.read(each).warnings().stream()).toList());
  }

  private static List<Object> words(SweptCap cap, String method) {
    boolean rhythm = method.endsWith("/log-power");
    boolean loose = method.endsWith("/loose");
    String name = method.replaceFirst("/.*", "");
    Supplier<Path> field =
        () ->
            method.endsWith("/volume")
                ? cap.volume()
                : cap.leadField(rhythm || loose ? "free" : "normal", "vertices");
    return List.of(
        switch (name) {
          case "dipole-layer" -> List.of(name, "--head", "template");
          case "dipole-fit" -> List.of(name, "--head", "template", "--time", "0.1");
          case "cortical-patch" ->
              List.of(name, "--lead-field", cap.leadField("normal", "triangles"), "--time", "0.1");
          case "bayesian-inverse", "beamformer" -> List.of(name, "--lead-field", field.get());
          case "dics" -> List.of("beamformer", "--band", "10,20", "--lead-field", field.get());
          case "spectrum" -> List.of("linear-inverse", "--lead-field", field.get());
          default -> List.of("linear-inverse", "--method", name, "--lead-field", field.get());
        },
        loose ? List.of("--loose", 0.2) : List.of(),
        rhythm
            ? List.of("--measure", "log-power", "--condition", "task", "--versus", "rest")
            : List.of("--condition", "evoked"));
  }

  /** A layer of radial dipoles shows a tangential source as two poles, on either side of it. */
  private static Vec3 middleOfPoles(SourceEstimate layer) {
    SourceEstimate.Peak peak = layer.peak();
    double[] values = layer.values().column(peak.sample());
    int other =
        IntStream.range(0, values.length)
            .reduce((a, b) -> values[b] * peak.value() < values[a] * peak.value() ? b : a)
            .orElseThrow();
    Points places = layer.sources().positions();
    return Math.abs(values[other]) > Math.abs(peak.value()) / 2
        ? places.get(other).plus(places.get(peak.source())).times(0.5)
        : places.get(peak.source());
  }

  private static Vec3 peak(Path result) {
    Manifest made = Manifest.read(result);
    if (made.kind().equals(DipoleFiles.KIND)) {
      Table table = Table.read(result.resolve("dipoles.tsv"));
      return Vec3.of(
          Stream.of("x", "y", "z")
              .mapToDouble(axis -> table.rows().get(0).number(table.require(axis)))
              .toArray(),
          0);
    }
    return Vec3.of(made.numbers("peak_position_mm"), 0);
  }

  /**
   * Prints a line for each run of the whole sweep. The arguments are a folder to work in, the first
   * seed, and patterns for the caps and the methods.
   */
  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectories(Path.of(arguments[0]));
    long seed = Long.parseLong(arguments[1]);
    List<String> methods = METHODS.stream().filter(method -> method.matches(arguments[3])).toList();
    for (String name : SweptCap.NAMES) {
      SweptCap cap = name.matches(arguments[2]) ? SweptCap.of(name, folder) : null;
      for (SweptCell.Strength strength : SweptCell.Strength.values()) {
        for (double baseline : new double[] {0.05, 0.5}) {
          for (SweptCell.Cleaning cleaning : SweptCell.Cleaning.values()) {
            seed++;
            if (cap != null && (cap.isEeg() || cleaning != SweptCell.Cleaning.AVERAGE_REFERENCE)) {
              run(new SweptCell(cap, strength, baseline, cleaning, seed), methods, folder)
                  .forEach(System.out::println);
            }
          }
        }
      }
    }
  }
}
