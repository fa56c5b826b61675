package sulcus.forward;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;
import sulcus.testing.Peer;

/** Sources, MNE-Python's gains for them, and the differences between gains. */
final class Comparison {
  /**
   * Defines {@code forward(name, info, trans, conductor)}, which saves the free gain of the
   * sources.
   */
  private static final String PRELUDE =
      """
      folder = args.pop(0)
      places = np.load(folder + '/sources.npy') / 1000
      sources = mne.setup_volume_source_space(pos=dict(rr=places, nn=0 * places + [0, 0, 1]))
      def forward(name, info, trans, conductor, **options):
          made = mne.make_forward_solution(info, trans, sources, conductor, **options)
          gain = made['sol']['data'].reshape(made['nchan'], len(places), 3)
          gain = gain @ made['mri_head_t']['trans'][:3, :3]
          np.save(f'{folder}/{name}.npy', gain.reshape(made['nchan'], -1))
      """;

  private Comparison() {}

  static void runPeer(Path folder, SourceSpace sources, String script, Object... arguments) {
    Npy.write(folder.resolve("sources.npy"), sources.positions().toMatrix());
    Peer.run(PRELUDE + script, Stream.concat(Stream.of(folder), Stream.of(arguments)).toArray());
  }

  static List<Vec3> directions(int count, long seed) {
    Matrix noise = Fixtures.noise(count, 3, seed);
    return IntStream.range(0, count).mapToObj(i -> Vec3.of(noise.row(i), 0).unit()).toList();
  }

  /** Sources with normals in all directions. */
  static SourceSpace at(Frame frame, List<Vec3> places) {
    return SourceSpace.of(new Points(frame, places), directions(places.size(), 99));
  }

  /** So many sources at each radius in turn. */
  static SourceSpace shells(Frame frame, Vec3 centre, int count, double... radii) {
    return at(
        frame,
        Arrays.stream(radii)
            .boxed()
            .flatMap(radius -> directions(count, 1).stream().map(d -> centre.plus(d.times(radius))))
            .toList());
  }

  static Matrix free(Gain gain, SourceSpace sources) {
    return gain.of(sources, Orientation.FREE, Monitor.SILENT);
  }

  static Matrix averageReferenced(Matrix gain) {
    Matrix transposed = gain.transpose();
    return transposed.minusPerRow(transposed.rowMeans()).transpose();
  }

  /** For each source, the norm of its three columns' difference over that of the expected ones. */
  static double[] differences(Matrix actual, Matrix expected) {
    Matrix difference = actual.minus(expected);
    return IntStream.range(0, actual.columns() / 3)
        .mapToDouble(
            s ->
                difference.columnRange(3 * s, 3 * s + 3).norm()
                    / expected.columnRange(3 * s, 3 * s + 3).norm())
        .toArray();
  }

  static double median(Matrix actual, Matrix expected) {
    return Statistics.median(differences(actual, expected));
  }

  static double worst(Matrix actual, Matrix expected) {
    return Statistics.quantile(differences(actual, expected), 1);
  }
}
