package sulcus.anatomy.cortex;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.segment.Field;
import sulcus.anatomy.segment.Mask;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Turns labels into a signed distance to the cortex of each hemisphere, on cubes of 1 mm. */
final class HemisphereFields {
  /** How far the cortex lies outside the white matter, before smoothing. */
  private static final double OFFSET_MM = 0.9;

  private static final double SMOOTHING_MM = 0.5;
  private static final double HALF_GAP_MM = 1;
  private static final double SKULL_MARGIN_MM = 2.5;

  /** The shares of a hemisphere that the skull may cut off without a warning, and at all. */
  private static final double USUAL_TRIMMED = 0.03;

  private static final double MOST_TRIMMED = 0.15;
  private static final int MARGIN = 8;
  private static final double LEAST_MILLILITRES = 20;
  private static final double GREATEST_SPAN_MM = 400;

  private final Field whiteness;
  private final Mask solid;
  private final Mask left;
  private final @Nullable Field skull;

  HemisphereFields(
      Volume labels,
      Volume corrected,
      Transform toMni,
      @Nullable Mesh innerSkull,
      Monitor monitor) {
    String task = "Finding the hemispheres";
    monitor.step(task, 0, 4);
    Volume ordered = labels.canonical();
    Field given = new Field(ordered.grid(), ordered.values());
    Mask white = Mask.of(given.grid(), i -> Math.round(given.at(i)) == Tissue.WHITE_MATTER.label());
    Mask grey = Mask.of(given.grid(), i -> Math.round(given.at(i)) == Tissue.GREY_MATTER.label());
    if (white.millilitres() < 2 * LEAST_MILLILITRES) {
      throw new InputException(
          "The labels hold next to no white matter, which the cortex is built around. Give ‘labels’"
              + " with grey matter as 4 and white matter as 5, or give ‘cortex’.");
    }
    Mask brain = white.or(grey::has);
    Grid grid = brain.box(1, MARGIN);
    if (Math.max(grid.nx(), Math.max(grid.ny(), grid.nz())) > GREATEST_SPAN_MM) {
      throw new InputException(
          "The labelled brain spans more than "
              + Text.number(GREATEST_SPAN_MM)
              + " mm. Check the voxel size of ‘labels’.");
    }
    whiteness = whiteness(white, grey, corrected).on(grid);
    monitor.step(task, 1, 4);
    Cerebrum cerebrum =
        new Cerebrum(brain.field().on(grid).above(0.5), whiteness.above(0.5), toMni);
    solid = cerebrum.solid();
    monitor.step(task, 2, 4);
    left = cerebrum.left();
    monitor.step(task, 3, 4);
    skull = innerSkull == null ? null : inside(innerSkull, grid).signedDistance().blurred(1);
  }

  /**
   * The share of white matter in each voxel. The image gives it, but only on the label's side of a
   * half.
   */
  private static Field whiteness(Mask white, Mask grey, Volume corrected) {
    float[] image = corrected.canonical().resampled(white.grid(), true).values();
    double dark = grey.and(i -> Float.isFinite(image[i])).quantile(i -> image[i], 0.5);
    double bright = white.and(i -> Float.isFinite(image[i])).quantile(i -> image[i], 0.5);
    return Field.of(
        white.grid(),
        i -> {
          double share = (image[i] - dark) / (bright - dark);
          if (white.has(i)) {
            return share > 0.25 ? Math.max(0.55, Math.min(1, share)) : 1;
          }
          return grey.has(i) && share < 0.75 ? Math.min(0.45, Math.max(0, share)) : 0;
        });
  }

  private static Mask inside(Mesh closed, Grid grid) {
    MeshIndex index = new MeshIndex(closed.transformed(grid.toWorld().inverse()));
    boolean[] inside = new boolean[grid.size()];
    double start = index.mesh().vertices().list().stream().mapToDouble(Vec3::x).min().orElse(0) - 1;
    Parallel.loop(
        grid.nz(),
        z -> {
          for (int y = 0; y < grid.ny(); y++) {
            // Beside the row, so that it grazes no edge of a mesh that was made on this grid.
            List<MeshIndex.Hit> hits =
                index.crossings(
                    new Vec3(start, y + 0.00137, z + 0.00291), Vec3.X, Double.MAX_VALUE);
            for (int x = 0, passed = 0; x < grid.nx(); x++) {
              while (passed < hits.size() && hits.get(passed).point().x() < x) {
                passed++;
              }
              inside[grid.index(x, y, z)] = passed % 2 == 1;
            }
          }
        });
    return new Mask(grid, inside);
  }

  /** Negative inside the hemisphere, on a grid around it. */
  Field distance(boolean isLeft, Monitor monitor) {
    String name = isLeft ? "left" : "right";
    Mask side = isLeft ? left : left.not();
    Mask whole = solid.and(side::has).largestPart();
    if (whole.millilitres() < LEAST_MILLILITRES) {
      throw new InputException(
          "The labels hold no "
              + name
              + " hemisphere. Check them and the image's orientation, or give ‘cortex’.");
    }
    Grid grid = whole.box(1, MARGIN / 2);
    Field white = refined(whole.field().on(grid).above(0.5).filled(), whiteness.on(grid));
    Field wall = side.field().on(grid).above(0.5).signedDistance();
    Field grown = grown(white);
    Field free =
        Field.of(grid, i -> Math.max(grown.at(i), wall.at(i) + HALF_GAP_MM)).blurred(SMOOTHING_MM);
    if (skull == null) {
      return free;
    }
    Field bone = skull.on(grid);
    Field held = Field.of(grid, i -> Math.max(free.at(i), bone.at(i) + SKULL_MARGIN_MM));
    double kept =
        Mask.of(grid, i -> held.at(i) < 0).millilitres()
            / Mask.of(grid, i -> free.at(i) < 0).millilitres();
    if (kept < 1 - MOST_TRIMMED) {
      throw new InputException(
          "The inner skull cuts off "
              + Math.round(100 * (1 - kept))
              + " % of the "
              + name
              + " hemisphere. Check that it belongs to this scan, and is in its frame.");
    }
    if (kept < 1 - USUAL_TRIMMED) {
      monitor.warn(
          "Keeping clear of the inner skull trims "
              + Math.round(100 * (1 - kept))
              + " % off the "
              + name
              + " hemisphere, which flattens the crowns of gyri. Check the skull against the"
              + " scan.");
    }
    return held;
  }

  /**
   * The signed distance to a solid, where a voxel that is only partly white reaches less far, or
   * further, than its label.
   */
  private static Field refined(Mask solid, Field whiteness) {
    Grid grid = solid.grid();
    Field distance = solid.signedDistance();
    Field reach =
        Field.of(
            grid,
            i -> {
              float share = whiteness.at(i);
              if (solid.has(i)) {
                return share > 0.5 ? share - 0.5 : 0.5;
              }
              return distance.at(i) < 1 && share > 0.15 && share <= 0.5 ? share - 0.5 : -MARGIN;
            });
    List<Vec3> near =
        IntStream.range(0, 125)
            .mapToObj(
                k -> new Vec3(k % 5 - 2, Math.floorDiv(k, 5) % 5 - 2, Math.floorDiv(k, 25) - 2))
            .filter(v -> v.norm() < 2.5)
            .toList();
    int[] steps =
        near.stream().mapToInt(v -> grid.index((int) v.x(), (int) v.y(), (int) v.z())).toArray();
    double[] lengths = near.stream().mapToDouble(Vec3::norm).toArray();
    return Field.of(
        grid,
        i -> {
          if (distance.at(i) < -0.6 || distance.at(i) > 1.98) {
            return distance.at(i);
          }
          double least = Double.MAX_VALUE;
          for (int k = 0; k < steps.length; k++) {
            double through = lengths[k] - reach.at(i + steps[k]);
            least = through < least ? through : least;
          }
          return least;
        });
  }

  /** Moves a surface outwards, but less in a narrow sulcus, whose banks would meet. */
  private static Field grown(Field distance) {
    Field narrowness = Field.of(distance.grid(), i -> -distance.at(i)).darkest().darkest();
    return Field.of(
        distance.grid(),
        i -> distance.at(i) - Math.max(0, Math.min(OFFSET_MM, -narrowness.at(i) - HALF_GAP_MM)));
  }
}
