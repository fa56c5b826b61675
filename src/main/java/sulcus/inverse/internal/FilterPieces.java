package sulcus.inverse.internal;

import java.util.AbstractList;
import java.util.List;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseFilter;
import sulcus.inverse.KeptFilter;
import sulcus.signal.TimeAxis;

/**
 * A kept filter over a contrast's samples. Kernels are formed as they are needed: all may not fit
 * in memory.
 */
public final class FilterPieces extends AbstractList<InverseFilter> {
  private final KeptFilter filter;
  private final TimeAxis times;
  private final List<TimeAxis.Range> runs;
  private final int offset;

  public FilterPieces(KeptFilter filter, Contrast data) {
    this.filter = filter;
    times = data.axis().slice(data.range());
    runs = filter.runs(times);
    offset = data.range().from();
  }

  @Override
  public InverseFilter get(int index) {
    TimeAxis.Range run = runs.get(index);
    return new InverseFilter(
        filter.kernel(filter.pieceAt(times.time(run.from()))),
        new TimeAxis.Range(offset + run.from(), offset + run.to()));
  }

  @Override
  public int size() {
    return runs.size();
  }
}
