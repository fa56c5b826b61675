package sulcus.anatomy;

import sulcus.geometry.Frame;

/** A head as a conductor. */
public sealed interface HeadModel permits SphericalHead, SurfaceHead {
  /** The frame of its surfaces and sources. */
  Frame frame();

  /** Each compartment's conductivity in S/m, innermost first. */
  double[] conductivities();
}
