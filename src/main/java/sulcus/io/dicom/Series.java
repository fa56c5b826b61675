package sulcus.io.dicom;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Formats;
import sulcus.io.Voxels;

/** Parallel slices of one size, which make one volume; a position that repeats gives frames. */
record Series(String id, List<Slice> slices) {
  private static final double SAME_PLACE_MM = 0.01;

  /** Each is named by its series number, with a suffix where several share one. */
  static List<Series> group(List<Slice> slices) {
    List<List<Slice>> groups = new ArrayList<>();
    for (Slice slice : slices) {
      groups.stream()
          .filter(group -> group.get(0).stacksWith(slice))
          .findFirst()
          .ifPresentOrElse(
              group -> group.add(slice), () -> groups.add(new ArrayList<>(List.of(slice))));
    }
    List<Series> all = new ArrayList<>();
    groups.stream()
        .collect(
            Collectors.groupingBy(
                group -> group.get(0).label().number(), TreeMap::new, Collectors.toList()))
        .forEach(
            (number, parts) ->
                IntStream.range(0, parts.size())
                    .forEach(
                        k ->
                            all.add(
                                new Series(
                                    number + (parts.size() == 1 ? "" : "." + (k + 1)),
                                    parts.get(k)))));
    return all;
  }

  String summary() {
    Slice first = slices.get(0);
    return id
        + " ("
        + first.label().description()
        + ", "
        + Text.count(slices.size(), "slice")
        + " of "
        + first.columns()
        + " x "
        + first.rows()
        + ")";
  }

  /** The slices at each position, from one end of the stack, and there in order of time. */
  private List<List<Slice>> places() {
    Vec3 normal = slices.get(0).plane().normal();
    ToDoubleFunction<Slice> depth = slice -> slice.plane().corner().dot(normal);
    List<List<Slice>> places = new ArrayList<>();
    double last = Double.NEGATIVE_INFINITY;
    for (Slice slice : slices.stream().sorted(Comparator.comparingDouble(depth)).toList()) {
      if (depth.applyAsDouble(slice) - last > SAME_PLACE_MM) {
        places.add(new ArrayList<>());
      }
      places.get(places.size() - 1).add(slice);
      last = depth.applyAsDouble(slice);
    }
    places.forEach(place -> place.sort(Comparator.comparing(Slice::order, Arrays::compare)));
    if (places.stream().map(List::size).distinct().count() > 1) {
      throw new InputException(
          "Series "
              + id
              + " has more images at some positions than at others. Slices are missing; copy the"
              + " whole series again.");
    }
    return places;
  }

  private static Grid grid(List<List<Slice>> places) {
    Slice first = places.get(0).get(0);
    return Plane.stack(
        places.stream().map(place -> place.get(0).plane()).toList(),
        first.columns(),
        first.rows(),
        first.thicknessMm());
  }

  /**
   * The volume of pixels that were decoded elsewhere, which come unscaled, by instance number and
   * then by frame.
   */
  Volume placed(int width, int height, float[] stored) {
    List<List<Slice>> places = places();
    Grid grid = grid(places);
    int area = width * height;
    if (width != grid.nx() || height != grid.ny() || stored.length != (long) area * slices.size()) {
      throw new InputException(
          "Series "
              + summary()
              + " was opened as "
              + Text.count(stored.length / area, "slice")
              + " of "
              + width
              + " x "
              + height
              + ". Open it whole and uncropped, or convert it to NIfTI, with dcm2niix for"
              + " example.");
    }
    Map<Member, Double> instances = new HashMap<>();
    slices.forEach(
        slice ->
            instances.computeIfAbsent(
                slice.file(), file -> file.parse().orElseThrow().number(0x00200013, 0)));
    if (new HashSet<>(instances.values()).size() < instances.size()) {
      throw new InputException(
          "Files of series "
              + id
              + " share an instance number, so the order in which another program opened them is"
              + " unknown. Convert it to NIfTI, with dcm2niix for example.");
    }
    List<Slice> opened =
        slices.stream()
            .sorted(
                Comparator.comparingDouble(
                        (Slice slice) -> Objects.requireNonNull(instances.get(slice.file())))
                    .thenComparingInt(Slice::frame))
            .toList();
    Map<Slice, Integer> offsets = new HashMap<>();
    for (int z = 0; z < grid.nz(); z++) {
      for (int t = 0; t < places.get(z).size(); t++) {
        offsets.put(places.get(z).get(t), t * grid.size() + grid.index(0, 0, z));
      }
    }
    float[] values = new float[stored.length];
    for (int k = 0; k < opened.size(); k++) {
      Slice slice = opened.get(k);
      int at = Objects.requireNonNull(offsets.get(slice));
      for (int i = 0; i < area; i++) {
        values[at + i] = (float) (stored[k * area + i] * slice.slope() + slice.intercept());
      }
    }
    return volume(grid, values);
  }

  private Volume volume(Grid grid, float[] values) {
    return new Volume(
        grid,
        values,
        Volume.Space.SCANNER,
        Vec3.ZERO,
        values.length > grid.size() ? slices.get(0).repetitionSeconds() : 0);
  }

  Volume read(Monitor monitor) {
    List<List<Slice>> places = places();
    int frames = places.get(0).size();
    Grid grid = grid(places);
    float[] values = Voxels.allocate(Voxels.count(grid.size(), frames));
    Map<Member, Map<Integer, Slice>> byFile = new LinkedHashMap<>();
    for (int z = 0; z < grid.nz(); z++) {
      for (int t = 0; t < frames; t++) {
        Slice slice = places.get(z).get(t);
        byFile
            .computeIfAbsent(slice.file(), file -> new HashMap<>())
            .put(t * grid.size() + grid.index(0, 0, z), slice);
      }
    }
    List<Member> files = List.copyOf(byFile.keySet());
    AtomicInteger done = new AtomicInteger();
    Parallel.loop(
        files.size(),
        k -> {
          monitor.step("Reading slices", done.getAndIncrement(), files.size());
          Member file = files.get(k);
          Formats.guarded(
              file.name(),
              "DICOM",
              () ->
                  fill(
                      values,
                      file.parse().orElseThrow(),
                      Objects.requireNonNull(byFile.get(file))));
        });
    return volume(grid, values);
  }

  private static float[] fill(float[] values, DataSet set, Map<Integer, Slice> byOffset)
      throws IOException {
    int stride = set.unsignedShort(Slice.COLUMNS, 0);
    int decoded = -1;
    int[] pixels = {};
    for (Map.Entry<Integer, Slice> entry : byOffset.entrySet()) {
      Slice slice = entry.getValue();
      pixels = slice.frame() == decoded ? pixels : PixelData.frame(set, slice.frame());
      decoded = slice.frame();
      int at = entry.getKey();
      for (int y = 0; y < slice.rows(); y++) {
        for (int x = 0; x < slice.columns(); x++) {
          values[at++] =
              (float) (pixels[slice.tile() + y * stride + x] * slice.slope() + slice.intercept());
        }
      }
    }
    return values;
  }
}
