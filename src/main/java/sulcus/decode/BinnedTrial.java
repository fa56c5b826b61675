package sulcus.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.linalg.Matrix;

/**
 * A trial's channels in bins, which is all that training needs of it.
 *
 * @param means for each piece of time, the bins that it touches × channels
 * @param firsts the first of those bins
 * @param targets bins × targets, at each bin's last sample
 * @param whole whether all of a bin's samples are numbers; the means of the other bins are zero
 * @param usable whether a bin has all its targets, and whole bins at all its lags
 */
record BinnedTrial(
    List<Matrix> means, int[] firsts, Matrix targets, boolean[] whole, boolean[] usable) {
  static BinnedTrial of(MovementTrial trial, Bins bins, int lags) {
    int length = bins.samples();
    int count = trial.times().count() / length;
    Matrix samples = trial.signals().readAll();
    Matrix targets =
        Matrix.of(
            count, trial.targets().rows(), (b, k) -> trial.targets().get(k, (b + 1) * length - 1));
    boolean[] whole = new boolean[count];
    boolean[] usable = new boolean[count];
    int[] firsts = new int[bins.pieces()];
    List<List<double[]>> means =
        Stream.<List<double[]>>generate(ArrayList::new).limit(firsts.length).toList();
    int unbroken = 0;
    for (int b = 0; b < count; b++) {
      Matrix bin = samples.columnRange(b * length, (b + 1) * length);
      whole[b] = bin.isFinite();
      unbroken = whole[b] ? unbroken + 1 : 0;
      usable[b] = unbroken >= lags && targets.selectRows(b).isFinite();
      for (Bins.Part part : bins.parts(bin, trial.times().time(b * length))) {
        List<double[]> own = means.get(part.piece());
        firsts[part.piece()] = b - own.size();
        own.add(whole[b] ? part.mean() : new double[bin.rows()]);
      }
    }
    return new BinnedTrial(
        means.stream()
            .map(own -> Matrix.of(own.size(), samples.rows(), (b, c) -> own.get(b)[c]))
            .toList(),
        firsts,
        targets,
        whole,
        usable);
  }

  int bins() {
    return whole.length;
  }

  int[] usableBins() {
    return IntStream.range(0, bins()).filter(b -> usable[b]).toArray();
  }

  static long wholeBins(List<BinnedTrial> trials) {
    return trials.stream()
        .mapToLong(t -> IntStream.range(0, t.bins()).filter(b -> t.whole[b]).count())
        .sum();
  }

  /** One piece's means in some trials, one trial below the other. */
  static Matrix stacked(List<BinnedTrial> trials, int piece) {
    Matrix all =
        Matrix.zeros(
            trials.stream().mapToInt(t -> t.means.get(piece).rows()).sum(),
            trials.get(0).means.get(0).columns());
    int row = 0;
    for (BinnedTrial trial : trials) {
      all.set(row, 0, trial.means.get(piece));
      row += trial.means.get(piece).rows();
    }
    return all;
  }
}
