package sulcus.anatomy.segment;

import sulcus.anatomy.Tissue;
import sulcus.geometry.Grid;

/** The nested boundaries around the brain, each as a distance in mm that is negative inside. */
record Layers(Field innerSkull, Field outerSkull, Field scalp) {
  /** CSF and dura between the crowns of the gyri and the bone; both are as dark as bone in a T1. */
  private static final double MENINGES_MM = 2.5;

  private static final double THINNEST_DURA_MM = 1.3;
  private static final double THINNEST_SKULL_MM = 3.5;
  private static final double THICKEST_SKULL_MM = 11;
  private static final double THINNEST_SCALP_MM = 3.5;

  /** What is dark within this depth is suppressed fat, and not bone. */
  private static final double SKIN_AND_FAT_MM = 7;

  /** A guess from the brain's hull and what is dark around it. */
  static Layers find(Field image, HeadMask head, Mask envelope, Intensities intensities) {
    Grid grid = image.grid();
    Field brain = envelope.signedDistance().blurred(1.5);
    Field hull = envelope.closed(14).signedDistance().blurred(4);
    Field inner = Field.of(grid, i -> Math.min(hull.at(i) - MENINGES_MM, brain.at(i) - 1.5));
    // Closing joins the two dark tables of the bone across the marrow between them.
    Mask bone =
        Mask.of(
            grid,
            i ->
                inner.at(i) < THINNEST_SKULL_MM
                    || (inner.at(i) < THICKEST_SKULL_MM
                        && head.depth().at(i) > SKIN_AND_FAT_MM
                        && image.at(i) < intensities.brainEdge()));
    Field vault = bone.opened(2).closed(4).filled().opened(10).signedDistance().blurred(5);
    Field outer = Field.of(grid, i -> Math.min(vault.at(i), inner.at(i) - THINNEST_SKULL_MM));
    Field skin = head.skin();
    return new Layers(
        inner, outer, Field.of(grid, i -> Math.min(skin.at(i), outer.at(i) - THINNEST_SCALP_MM)));
  }

  /** With the vault as it was measured. */
  Layers with(Rays rays, Vault vault, HeadMask head, Mask envelope) {
    Grid grid = innerSkull.grid();
    Field brain = envelope.signedDistance().blurred(1.5);
    Field lining = rays.border(innerSkull, vault.inner(), innerSkull);
    Field inner = Field.of(grid, i -> Math.min(lining.at(i), brain.at(i) - THINNEST_DURA_MM));
    Field found = rays.border(innerSkull, vault.outer(), outerSkull);
    Field outer = Field.of(grid, i -> Math.min(found.at(i), inner.at(i) - Vault.THINNEST_MM));
    Field skin = head.skin();
    return new Layers(
        inner, outer, Field.of(grid, i -> Math.min(skin.at(i), outer.at(i) - THINNEST_SCALP_MM)));
  }

  /** The voxels within a layer that touch what lies outside it, or the image's edge. */
  static int[] gaps(Grid grid, float[] labels, Tissue layer) {
    int[] steps = Mask.neighbours(grid);
    int label = layer.label();
    return Mask.of(
            grid,
            i -> {
              if (labels[i] <= label) {
                return false;
              }
              int x = i % grid.nx();
              int y = i / grid.nx() % grid.ny();
              int z = i / grid.nx() / grid.ny();
              boolean bare =
                  x == 0
                      || y == 0
                      || z == 0
                      || x == grid.nx() - 1
                      || y == grid.ny() - 1
                      || z == grid.nz() - 1;
              for (int k = 0; k < steps.length && !bare; k++) {
                bare = labels[i + steps[k]] < label;
              }
              return bare;
            })
        .voxels()
        .toArray();
  }
}
