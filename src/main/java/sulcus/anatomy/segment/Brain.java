package sulcus.anatomy.segment;

import sulcus.core.Statistics;
import sulcus.geometry.Grid;

/**
 * The brain, on cubes of 1 mm.
 *
 * @param mask grey and white matter
 * @param whiteness positive in the white matter
 * @param noise the noise's standard deviation, where white matter is 1
 */
record Brain(Mask mask, Field whiteness, Intensities intensities, double noise) {
  /** Scalp and skull together are nowhere thinner. */
  private static final double COVER_MM = 6;

  /** Dura, vessels and nerves are thinner than twice this; gyri are thicker. */
  private static final double BRIDGE_MM = 2;

  private static final double THINNEST_CORTEX_MM = 1.5;

  /** Fat is brighter than this share of white matter, and is sought this deep under the outline. */
  private static final double FAT = 1.25;

  private static final double LEAK_MM = 8;

  /** Over a half, since the cortex's deepest layers are themselves bright with myelin. */
  private static final double WHITE_SHARE = 0.55;

  /**
   * The bulk of the white matter: the deepest large body of its value in a coarse corrected image.
   */
  static Mask core(Field image, HeadMask head) {
    Mask core =
        head.mask()
            .and(i -> image.at(i) > 0.86 && image.at(i) < 1.2)
            .eroded(2)
            .heaviestPart(head.depth()::at);
    if (core.millilitres() < 10) {
      throw Scan.notAHead("no body of bright white matter is found in it");
    }
    return core;
  }

  /** The brain's outline, with its sulci and ventricles, on the coarse grid. */
  static Mask envelope(Scan scan, Field gain, HeadMask head, Mask core, boolean brainOnly) {
    Field top = core.distance();
    // The cerebellum ends within this distance of the cerebrum's white matter.
    Mask reach = head.mask().and(i -> top.at(i) < 75);
    Grid grid = reach.box(1, 4);
    Field image = scan.fine().on(grid).over(gain.on(grid)).blurred(0.7);
    Field darkest = image.darkest();
    double edge = Intensities.of(image, core.closed(12).dilated(4).on(grid)).brainEdge();
    Mask room = reach.and(i -> brainOnly || head.depth().at(i) > COVER_MM).on(grid);
    Mask basin =
        Watershed.basin(
            darkest, core.on(grid), room.not().or(i -> !brainOnly && darkest.at(i) > 1.35));
    Mask body = basin.and(i -> image.at(i) > edge).eroded(BRIDGE_MM).largestPart();
    Mask tissue =
        body.dilated(BRIDGE_MM + 1.5).and(i -> basin.has(i) && image.at(i) > edge).on(core.grid());
    // The opening ends the brain stem where it narrows to the spinal cord.
    Mask solid = tissue.closed(8).filled();
    Mask trunk = solid.opened(8).largestPart().dilated(6);
    return solid.and(trunk::has).largestPart();
  }

  static Brain find(Scan scan, Field gain, Mask envelope) {
    Grid grid = envelope.box(1, 6);
    Field raw = scan.fine().on(grid).over(gain.on(grid));
    Field outline = envelope.signedDistance().on(grid);
    Mask region = outline.atMost(1);
    Field smooth = raw.blurred(1);
    Mask deepWhite = smooth.darkest().above(0.9).and(region::has);
    double[] residuals = deepWhite.sample(i -> raw.at(i) - smooth.at(i));
    double noise = residuals.length == 0 ? 0 : Statistics.spread(residuals);
    Field image = raw;
    for (int pass = 0; pass < Math.min(6, Math.round(noise / 0.012)); pass++) {
      image = image.diffused(1.5 * noise);
    }
    return classify(image, withoutFat(image, region, outline), noise);
  }

  /**
   * Only a leaf of bone parts the orbit's fat from the brain, and the outline may take it in. Fat
   * and marrow are brighter than any white matter, and claim what they reach before the deep brain
   * does.
   */
  private static Mask withoutFat(Field image, Mask region, Field outline) {
    Mask fat = region.and(i -> image.at(i) > FAT && outline.at(i) > -LEAK_MM);
    Field away = fat.distance();
    Mask sure =
        region.and(i -> away.at(i) > LEAK_MM || (away.at(i) > 2 && outline.at(i) < -LEAK_MM));
    return region.and(Watershed.basin(image, sure, fat)::has);
  }

  private static Brain classify(Field image, Mask region, double noise) {
    Grid grid = image.grid();
    Intensities intensities = Intensities.of(image, region);
    Mask mask = region.and(i -> image.at(i) > intensities.brainEdge());
    Mask buried = mask.eroded(THINNEST_CORTEX_MM);
    Field grey = localGrey(image, buried, intensities);
    // A thin blade of white matter is dimmed by the grey around it, but stands out from that.
    // Anything darker counts as grey here, or every gyrus would stand out from its sulci.
    Field share =
        Field.of(
            grid,
            i -> Math.max(0, (image.at(i) - grey.at(i)) / (intensities.white() - grey.at(i))));
    Field around = share.blurred(1.5);
    Field excess = Field.of(grid, i -> 2 * share.at(i) - around.at(i) - WHITE_SHARE);
    Mask white = buried.and(i -> excess.at(i) > 0).largestPart().filled();
    Field whiteness =
        Field.of(grid, i -> (white.has(i) ? 1 : -1) * Math.min(0.5, Math.abs(excess.at(i))));
    return new Brain(mask.or(white::has).largestPart(), whiteness, intensities, noise);
  }

  /**
   * The value of grey matter around each voxel: motor and sensory cortex are brighter than the
   * rest.
   */
  private static Field localGrey(Field image, Mask buried, Intensities intensities) {
    Grid lattice = Mask.of(image.grid(), i -> true).box(2, 1);
    Mask grey = buried.and(i -> image.at(i) < intensities.whiteEdge());
    Field sums =
        Field.of(image.grid(), i -> grey.has(i) ? image.at(i) - intensities.grey() : 0).on(lattice);
    Field offset = Field.localMean(sums, grey.field().on(lattice), 6, 0.01).on(image.grid());
    return Field.of(image.grid(), i -> intensities.grey() + offset.at(i));
  }
}
