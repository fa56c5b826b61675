package sulcus.fmri;

import org.jspecify.annotations.Nullable;
import sulcus.geometry.Volume;

/**
 * The outcome of a contrast. Both maps are 0 outside the voxels that were fitted.
 *
 * @param percentChange of the voxel's mean; absent if the runs have no baseline
 * @param autocorrelation the noise's at one volume's lag, on average; 0 if it was not modelled
 */
public record Activation(
    Volume t, @Nullable Volume percentChange, int degreesOfFreedom, double autocorrelation) {}
