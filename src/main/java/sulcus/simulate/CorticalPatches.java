package sulcus.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.boundary.Enclosure;
import sulcus.anatomy.internal.SourceAreas;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Geodesics;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/** Cuts patches from a head's finest cortex, or from a layer inside spheres that have none. */
public final class CorticalPatches {
  private static final double LAYER_SHARE = 0.9;
  private static final double FURTHEST_MM = 20;
  private static final double APART_MM = 40;

  private final SourceSpace sources;
  private final Geodesics geodesics;
  private final double[] areasMm2;
  private final ToDoubleFunction<Vec3> depth;

  public CorticalPatches(HeadModel head) {
    Mesh mesh = finest(head);
    sources = SourceSpace.on(mesh, SourceSpace.Placement.VERTICES);
    geodesics = new Geodesics(mesh);
    areasMm2 = SourceAreas.ofVertices(mesh);
    depth = Enclosure.depth(head);
  }

  private static Mesh finest(HeadModel head) {
    Cortex cortex = head.cortex();
    if (cortex != null) {
      return Objects.requireNonNullElse(cortex.fine(), cortex.mesh());
    }
    if (head instanceof SphericalHead spheres) {
      return spheres.brain().withRadius(LAYER_SHARE * spheres.brain().radiusMm()).mesh(5);
    }
    throw new InputException(
        "‘head’ has no cortex to put patches on. Build it with ‘cortex’, or give template.");
  }

  /** A source at every vertex. */
  SourceSpace sources() {
    return sources;
  }

  /** The cortex within a radius, measured along it, of the vertex nearest to a place. */
  public Patch at(Vec3 place, double radiusMm) {
    Points points = sources.positions();
    int centre = points.nearest(place);
    double gap = points.get(centre).distance(place);
    int[] vertices =
        Arrays.stream(geodesics.within(centre, radiusMm).vertices())
            .filter(this::isInside)
            .sorted()
            .toArray();
    if (gap > FURTHEST_MM || vertices.length == 0) {
      throw new InputException(
          "‘places’ has "
              + place
              + ", which lies "
              + (gap > FURTHEST_MM
                  ? Text.number(gap, 3) + " mm from the cortex"
                  : "outside the inner skull")
              + ". Give places on the cortex, in mm, in the head model's frame.");
    }
    return new Patch(
        points.get(centre),
        sources.select(vertices),
        Arrays.stream(vertices).mapToDouble(v -> areasMm2[v]).toArray());
  }

  boolean isInside(int vertex) {
    return depth.applyAsDouble(sources.positions().get(vertex)) > 0;
  }

  /** The half of the vertices that lie nearest to some sensors. */
  List<Vec3> near(Points sensors) {
    List<Vec3> all = sources.positions().list();
    double[] gaps =
        Parallel.values(
            all.size(), v -> sensors.get(sensors.nearest(all.get(v))).distance(all.get(v)));
    double median = Statistics.median(gaps);
    return IntStream.range(0, gaps.length)
        .filter(v -> gaps[v] <= median)
        .mapToObj(all::get)
        .toList();
  }

  /** Patches at some of the places, with their centres 40 mm apart or more. */
  public List<Patch> scattered(
      List<Vec3> places, int count, double radiusMm, RandomGenerator random) {
    List<Patch> patches = new ArrayList<>();
    for (int tries = 0; patches.size() < count; tries++) {
      if (tries > 1000 * count) {
        throw new InputException(
            "The cortex has no room for "
                + count
                + " patches "
                + Text.number(APART_MM)
                + " mm apart. Ask for fewer ‘patches’, or give ‘places’.");
      }
      Vec3 place = places.get(random.nextInt(places.size()));
      if (patches.stream().allMatch(p -> p.centre().distance(place) >= APART_MM)
          && depth.applyAsDouble(place) > 0) {
        patches.add(at(place, radiusMm));
      }
    }
    return patches;
  }
}
