package sulcus.inverse;

import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;

/**
 * One kernel with the samples that it applies to, inside one run of a method. It knows neither its
 * channels nor its sources; a filter that outlives the run is a {@link KeptFilter}.
 *
 * @param kernel sources × the channels in use; reference and projectors are part of it
 */
public record InverseFilter(Matrix kernel, TimeAxis.Range range) {}
