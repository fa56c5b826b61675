package sulcus.inverse.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.TemplateHead;
import sulcus.testing.Peer;

class SheetTest {
  /** A square of 1 mm cells, two triangles each, rolled around a cylinder of this radius. */
  static Mesh square(int cells, double radiusMm) {
    int row = cells + 1;
    return new Mesh(
        new Points(
            Frame.MRI,
            IntStream.range(0, row * row)
                .mapToObj(
                    v ->
                        new Vec3(
                            radiusMm * Math.sin(v % row / radiusMm),
                            Math.floorDiv(v, row),
                            radiusMm * Math.cos(v % row / radiusMm)))
                .toList()),
        IntStream.range(0, cells * cells)
            .map(c -> c / cells * row + c % cells)
            .flatMap(v -> IntStream.of(v, v + 1, v + row + 1, v, v + row + 1, v + row))
            .toArray());
  }

  static Sheet sheet(Mesh mesh) {
    return Sheet.of(SourceSpace.on(mesh, SourceSpace.Placement.TRIANGLES));
  }

  @Test
  void aChartOfARolledSheetHasTheFlatSheetsDistances() {
    Sheet flat = sheet(square(20, 1e5));
    Chart chart = new Chart.Steps(sheet(square(20, 6))).around(420, 9);
    assertThat(chart.triangles().length / 2.0).isBetween(Math.PI * 64, Math.PI * 81);
    for (int i = 0; i < chart.triangles().length; i++) {
      assertThat(Math.hypot(chart.x()[i], chart.y()[i]))
          .isCloseTo(flat.centroid(chart.triangles()[i]).distance(flat.centroid(420)), within(0.3));
    }
  }

  @Test
  void anOutlineHasItsAreaAndIsTheSameFromALinkedAnchor() {
    ChartCover atlas = new ChartCover(sheet(square(40, 12)));
    RippledEllipse outline =
        new RippledEllipse(
            atlas.anchorOf(2 * (20 * 40 + 20)),
            new double[] {Math.log(150), 0.3, -0.4, 1, -0.5, 0.8, 0.3, -1, 0.5, 0.4, 1});
    double[] shares = new double[3200];
    outline.cover(atlas, (t, share) -> shares[t] = share);
    assertThat(Arrays.stream(shares).sum() / 2).isCloseTo(150, within(3.0));
    assertThat(atlas.links(outline.anchor()))
        .isNotEmpty()
        .allSatisfy(
            link -> {
              double[] moved = new double[3200];
              outline.through(link).cover(atlas, (t, share) -> moved[t] = share);
              assertThat(moved).containsExactly(shares, within(0.1));
            });
  }

  @Test
  void anIslandIsAHoleButABayAtTheRimIsNot() {
    Sheet sheet = sheet(square(6, 100));
    BitSet patch = new BitSet();
    patch.set(0, 72);
    patch.clear(28, 30);
    patch.clear(4, 6);
    assertThat(sheet.holes(patch).stream().toArray()).containsExactly(28, 29);
  }

  @Test
  void theRestOfAClosedSurfaceIsNoHole() {
    BitSet patch = new BitSet();
    patch.set(0, 4);
    assertThat(sheet(new Sphere(Frame.MRI, Vec3.ZERO, 50).mesh(2)).holes(patch).isEmpty()).isTrue();
  }

  @Test
  void brokenMeshesAreRefusedWithTheRemedy() {
    Points points = square(2, 100).vertices();
    for (int[] triangles :
        List.of(
            new int[] {0, 1, 4, 0, 3, 4},
            new int[] {0, 1, 4, 0, 4, 3, 0, 4, 8},
            new int[] {0, 1, 3, 5, 8, 7})) {
      assertThatThrownBy(() -> sheet(new Mesh(points, triangles)))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("broken", "head-model");
    }
  }

  @Test
  void onAFoldedCortexAChartReachesAsFarAsSciPysShortestPaths() {
    Sheet sheet =
        sheet(Objects.requireNonNull(HeadFiles.read(TemplateHead.folder()).cortex()).mesh());
    List<Integer> starts =
        IntStream.iterate(100, start -> start < sheet.size(), start -> start + 1000)
            .boxed()
            .toList();
    // Paths through five more points on each edge are under 1 % longer than the geodesics.
    JsonObject areas =
        Peer.run(
            """
            import nibabel
            from scipy.sparse import coo_matrix, csgraph
            points, faces = nibabel.load(args[0]).agg_data()
            points = points.astype(float)
            edges, own = np.unique(np.sort(faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0, return_inverse=True)
            share = np.arange(1, 6)[:, None] / 6
            nodes = np.vstack([points, (points[edges[:, :1]] * (1 - share) + points[edges[:, 1:]] * share).reshape(-1, 3)])
            rim = np.hstack([faces, (len(points) + 5 * own.reshape(-1, 3, 1) + np.arange(5)).reshape(-1, 15)]).astype(np.int64)
            i, j = np.triu_indices(18, 1)
            a, b = np.divmod(np.unique(np.minimum(rim[:, i], rim[:, j]) * len(nodes) + np.maximum(rim[:, i], rim[:, j])), len(nodes))
            graph = coo_matrix((np.linalg.norm(nodes[a] - nodes[b], axis=1), (a, b)), (len(nodes),) * 2)
            far = csgraph.dijkstra(graph, False, faces[[int(t) for t in args[1:]], 0], limit=45)[:, faces].max(axis=2)
            area = np.linalg.norm(np.cross(*(points[faces[:, k]] - points[faces[:, 0]] for k in (1, 2))), axis=1) / 2
            answer(least=(far <= 38) @ area, most=(far <= 42) @ area)
            """,
            TemplateHead.folder().resolve("cortex.surf.gii"),
            starts);
    Chart.Steps steps = new Chart.Steps(sheet);
    for (int k = 0; k < starts.size(); k++) {
      assertThat(sheet.areaMm2(steps.around(starts.get(k), 40).triangles()))
          .isBetween(Peer.numbers(areas.get("least"))[k], Peer.numbers(areas.get("most"))[k]);
    }
  }
}
