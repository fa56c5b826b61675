package sulcus.io.nifti;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Axes;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.NumberType;
import sulcus.io.Reading;
import sulcus.io.Voxels;

/**
 * Reads a NIfTI or Analyze image as a {@link Volume}, with its {@link Statistic} if it is a t or z
 * map.
 */
@Plugin(type = FormatReader.class)
public final class NiftiReader implements FormatReader {
  private static final Map<Integer, NumberType> TYPES =
      Map.of(
          2,
          NumberType.UINT8,
          4,
          NumberType.INT16,
          8,
          NumberType.INT32,
          16,
          NumberType.FLOAT32,
          64,
          NumberType.FLOAT64,
          256,
          NumberType.INT8,
          512,
          NumberType.UINT16,
          768,
          NumberType.UINT32,
          1024,
          NumberType.INT64,
          1280,
          NumberType.UINT64);
  private static final Pattern PAIR = Pattern.compile("(?i)(.*)\\.(hdr|img)(\\.gz)?");
  private static final Pattern SPM_T = Pattern.compile("SPM\\{T_\\[(\\d+\\.?\\d*)\\]\\}");

  @Override
  public String formatName() {
    return "NIfTI";
  }

  @Override
  public List<String> extensions() {
    return List.of(".nii", ".nii.gz", ".hdr", ".img", ".hdr.gz", ".img.gz");
  }

  @Override
  public List<String> options() {
    return List.of(Placement.KEY, Axes.KEY);
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    Matcher pair = PAIR.matcher(String.valueOf(file.getFileName()));
    boolean paired = pair.matches();
    BinaryFile first = BinaryFile.start(paired ? half(file, pair, "hdr") : file, Header.SIZE_2);
    Header header = new Header(first);
    Path voxels = paired ? half(file, pair, "img") : file;
    NumberType type = TYPES.get(header.datatype());
    if (type == null) {
      throw InputException.in(
          file,
          "its voxels are not plain numbers (NIfTI type "
              + header.datatype()
              + ", such as colours or complex values). Export a grey-scale image.");
    }
    if (header.intent() / 100 == 30) {
      throw InputException.in(
          file,
          "this is a CIFTI file, which holds no volume. Give the NIfTI volume that it was made"
              + " from.");
    }
    if (header.dim(0) < 1 || header.dim(0) > 7) {
      throw InputException.in(
          file, "its header claims " + header.dim(0) + " axes. It is damaged; export it again.");
    }
    int count = Voxels.count(IntStream.rangeClosed(1, 7).mapToLong(header::dim).toArray());
    int[] size = IntStream.rangeClosed(1, 3).map(axis -> (int) header.dim(axis)).toArray();
    BinaryFile data = Voxels.open(voxels, count, type, reading.monitor());
    List<Path> read = new ArrayList<>(List.of(first.path(), data.path()));
    Optional<Placement> placement = Placement.choose(file, header, size, reading);
    if (paired
        && header.isAnalyze()
        && Files.isRegularFile(file.resolveSibling(pair.group(1) + ".mat"))) {
      Path mat = file.resolveSibling(pair.group(1) + ".mat");
      read.add(mat);
      placement =
          SpmMatrix.read(mat, reading.monitor())
              .map(affine -> new Placement(affine, Nifti.SCANNER));
    }
    long offset =
        paired ? header.dataOffset() : Math.max(header.dataOffset(), header.length() + 4L);
    float[] values =
        Voxels.read(data, offset, header.order(), type, count, header.scale(), reading.monitor());
    Vec3 origin =
        header.analyzeOrigin().norm() == 0
            ? Axes.middle(size)
            : header.analyzeOrigin().minus(new Vec3(1, 1, 1));
    List<Object> items = new ArrayList<>();
    items.add(
        placement
            .map(
                p ->
                    new Volume(
                        new Grid(size[0], size[1], size[2], p.toWorld()),
                        values,
                        p.code() == Nifti.MNI ? Volume.Space.MNI : Volume.Space.SCANNER,
                        surfaceOffset(header),
                        header.frameSeconds()))
            .orElseGet(
                () ->
                    Axes.unoriented(
                        size, header.voxelMm(), origin, values, header.frameSeconds(), reading)));
    statistic(header).ifPresent(items::add);
    return new Contents(items, read.stream().filter(path -> !path.equals(file)).toList());
  }

  private static Path half(Path file, Matcher pair, String ending) {
    if (pair.group(2).equalsIgnoreCase(ending)) {
      return file;
    }
    return Stream.of(ending, ending + ".gz", ending.toUpperCase(Locale.ROOT))
        .map(e -> file.resolveSibling(pair.group(1) + "." + e))
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(
            () ->
                InputException.in(
                    file,
                    "its other half, "
                        + pair.group(1)
                        + "."
                        + ending
                        + ", is missing. Put both in one folder."));
  }

  private static Vec3 surfaceOffset(Header header) {
    List<String> words = Text.split(header.description(), " ");
    double[] numbers = words.stream().flatMapToDouble(word -> Text.parse(word).stream()).toArray();
    return numbers.length == 3 && words.get(0).equals(Nifti.OFFSET)
        ? Vec3.of(numbers, 0)
        : Vec3.ZERO;
  }

  private static Optional<Statistic> statistic(Header header) {
    Matcher spm = SPM_T.matcher(header.description());
    double described = spm.find() ? Double.parseDouble(spm.group(1)) : 0;
    if (header.intent() == Nifti.T_TEST || described > 0) {
      double stated = header.intent() == Nifti.T_TEST ? header.intentParameter() : 0;
      return Optional.of(
          new Statistic(
              Statistic.Kind.T, stated > 0 && Double.isFinite(stated) ? stated : described));
    }
    return header.intent() == Nifti.Z_SCORE
        ? Optional.of(new Statistic(Statistic.Kind.Z, 0))
        : Optional.empty();
  }
}
