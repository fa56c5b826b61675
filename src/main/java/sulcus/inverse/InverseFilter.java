package sulcus.inverse;

import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;

/**
 * A linear map from channels to sources, for a range of samples.
 *
 * @param kernel sources × the channels in use; reference and projectors are part of it
 */
public record InverseFilter(Matrix kernel, TimeAxis.Range range) {}
