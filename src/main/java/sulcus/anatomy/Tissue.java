package sulcus.anatomy;

/** The labels of a segmented head. */
public enum Tissue {
  AIR(0),
  SCALP(1),
  SKULL(2),
  CSF(3),
  GREY_MATTER(4),
  WHITE_MATTER(5);

  private final int label;

  Tissue(int label) {
    this.label = label;
  }

  /** The voxel value, which grows from the outside in. */
  public int label() {
    return label;
  }
}
