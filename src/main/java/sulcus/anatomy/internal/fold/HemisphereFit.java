package sulcus.anatomy.internal.fold;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * A hemisphere on fsaverage's unit sphere.
 *
 * @param agreement the correlation of its sulcal depth with fsaverage's
 */
record HemisphereFit(FlatMesh sphere, double agreement) {
  /** The folds are read from a mesh about as fine as fsaverage5. */
  private static final int WORKING_VERTICES = 12_000;

  /**
   * {@code cortex} is in MNI space by an affine map, and {@code places} are its vertices there as
   * well as is known.
   */
  static HemisphereFit of(
      FlatMesh cortex, int[][] rings, double[] places, boolean left, Monitor monitor) {
    Thinning mesh = new Thinning(cortex, rings);
    mesh.thin(WORKING_VERTICES);
    int[] vertices = mesh.vertices();
    // Thinning would turn what is finer than the working mesh into noise.
    FlatMesh working =
        mesh.present(cortex.smoothed(cortex.xyz(), (cortex.size() - 1) / WORKING_VERTICES / 2));
    mesh.thin(4);
    Embedding embedding = new Embedding(cortex, mesh);
    embedding.grow(cortex.size(), monitor);

    Fsaverage average = Fsaverage.of(left);
    FlatMesh white = FlatMesh.of(average.white().transformed(Fsaverage.TO_MNI));
    FlatMesh lattice = Fsaverage.sphere(Fsaverage.SIZE);
    FlatMesh sphere = turned(embedding.sphere(), cortex.with(places), white);
    double[] own =
        new SphereLookup(working.with(Thinning.pick(sphere.xyz(), vertices)))
            .sample(
                features(
                    Relief.depth(working),
                    Relief.curvature(working),
                    Thinning.pick(places, vertices)),
                lattice);
    Alignment alignment =
        new Alignment(own, features(average.depth(), average.curvature(), white.xyz()));
    FlatMesh aligned =
        sphere.with(new SphereLookup(lattice).sample(alignment.run(monitor).xyz(), sphere)).unit();
    return new HemisphereFit(aligned, alignment.agreement());
  }

  private static double[] features(double[] depth, double[] curvature, double[] places) {
    double[] features = new double[Alignment.FEATURES * depth.length];
    for (int v = 0; v < depth.length; v++) {
      features[Alignment.FEATURES * v] = depth[v];
      features[Alignment.FEATURES * v + 1] = curvature[v];
      System.arraycopy(places, 3 * v, features, Alignment.FEATURES * v + 2, 3);
    }
    return features;
  }

  /** Turns a sphere so that places which are near in MNI space come together. */
  private static FlatMesh turned(FlatMesh sphere, FlatMesh places, FlatMesh white) {
    Points sample = new Points(Frame.MNI, IntStream.range(0, 2562).mapToObj(white::at).toList());
    List<Vec3> from = new ArrayList<>();
    List<Vec3> to = new ArrayList<>();
    for (int v = 0; v < sphere.size(); v += 1 + sphere.size() / 1000) {
      Vec3 goal = Fsaverage.sphere(Fsaverage.SIZE).at(sample.nearest(places.at(v)));
      // With their opposites the pairs have no mean, so the fit has no shift.
      from.addAll(List.of(sphere.at(v), sphere.at(v).times(-1)));
      to.addAll(List.of(goal, goal.times(-1)));
    }
    Transform turn = RigidMotion.fit(new Points(Frame.MNI, from), new Points(Frame.MNI, to));
    FlatMesh turned = sphere.with(new double[sphere.xyz().length]);
    for (int v = 0; v < sphere.size(); v++) {
      turned.place(v, turn.turn(sphere.at(v)));
    }
    return turned;
  }
}
