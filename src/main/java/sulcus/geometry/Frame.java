package sulcus.geometry;

/** A coordinate system. */
public enum Frame {
  /** x through the ear points to the right, y to the nasion, z up. */
  HEAD,
  /** The MEG system's own axes. */
  DEVICE,
  /** The MRI's world frame, RAS. */
  MRI,
  /** FreeSurfer's surface frame, which FIF files call MRI: RAS about the volume's centre. */
  SURFACE,
  /** The standard space of the Montreal Neurological Institute. */
  MNI,
  /** A volume's indices. */
  VOXEL,
  /** A file's own axes, about which nothing is known yet. */
  UNKNOWN;

  /** Throws unless the other frame is this one. */
  public void require(Frame other) {
    if (other != this) {
      throw new IllegalArgumentException("Expected the " + this + " frame, but got " + other);
    }
  }
}
