package sulcus.command.internal.scijava;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.IntervalView;
import sulcus.core.Monitor;
import sulcus.geometry.Volume;
import sulcus.inverse.Estimate;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.result.DipoleFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.table.Table;

/** A command's output image, which knows its result, so that it can be the next command's input. */
public final class ResultImage<T> extends IntervalView<T> {
  private final Supplier<Object> asInput;

  private ResultImage(RandomAccessibleInterval<T> image, Supplier<Object> asInput) {
    super(image, image);
    this.asInput = asInput;
  }

  /** An estimate's or a prior's values, or the dipoles' moments over time. It is for reading. */
  public static ResultImage<? extends RealType<?>> ofValues(Path folder) {
    if (Manifest.read(folder).kind().equals(DipoleFiles.KIND)) {
      Table table = Table.read(folder.resolve("time-courses.tsv"));
      int first = table.require("moment_1");
      double[] moments =
          table.rows().stream()
              .flatMapToDouble(
                  row -> IntStream.range(first, table.width()).mapToDouble(row::number))
              .toArray();
      int dipoles = table.width() - first;
      return new ResultImage<>(
          ArrayImgs.doubles(moments, dipoles, moments.length / dipoles), () -> folder);
    }
    return of(read(folder, Estimate.class).first(Estimate.class).orElseThrow().asImage(), folder);
  }

  private static <T extends RealType<?>> ResultImage<T> of(
      RandomAccessibleInterval<T> image, Path folder) {
    return new ResultImage<>(image, () -> folder);
  }

  /** A result's first volume. What is painted on it goes into the next command. */
  public static ResultImage<FloatType> ofVolume(Path folder) {
    Contents contents = read(folder, Volume.class);
    Volume volume = contents.first(Volume.class).orElseThrow();
    Manifest.Input written = Manifest.Input.of("", volume);
    return new ResultImage<>(
        volume.image(), () -> Manifest.Input.of("", volume).equals(written) ? folder : contents);
  }

  private static Contents read(Path folder, Class<?> wanted) {
    return Results.read(folder, new Reading(wanted, Map.of(), Monitor.SILENT));
  }

  /**
   * The result's folder; or if the image has been changed, what the result holds with that change.
   */
  public Object asInput() {
    return asInput.get();
  }
}
