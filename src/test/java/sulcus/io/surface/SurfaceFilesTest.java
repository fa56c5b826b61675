package sulcus.io.surface;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.SurfaceHead;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.Surface;
import sulcus.io.fif.FifAnatomy;
import sulcus.io.npy.Npy;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class SurfaceFilesTest {
  private static final String READ =
      """
      import nibabel as nb
      def read(path):
          if path.endswith('.fif'):
              surface = mne.read_bem_surfaces(path)[0]
              return surface['rr'] * 1000, surface['tris']
          if '.gii' in path:
              return nb.load(path).agg_data(('pointset', 'triangle'))
          points, triangles, info = nb.freesurfer.read_geometry(path, read_metadata=True)
          return points + (info['cras'] if info.get('valid', '0')[0] == '1' else 0), triangles
      for number, path in enumerate(args[1:]):
          for name, values in zip(('points', 'triangles'), read(path)):
              np.save(f'{args[0]}/{name}{number}.npy', np.array(values, float).reshape(-1, 3))
      """;

  @TempDir Path folder;

  private void assertSameAsPeer(List<Path> files, List<Mesh> meshes) {
    Peer.run(READ, Stream.concat(Stream.of(folder), files.stream()).toArray());
    for (int i = 0; i < files.size(); i++) {
      Fixtures.assertClose(
          meshes.get(i).vertices().toMatrix(),
          Npy.read(folder.resolve("points" + i + ".npy")),
          1e-6);
      assertThat(Arrays.stream(meshes.get(i).triangles()).asDoubleStream().toArray())
          .as("%s", files.get(i))
          .isEqualTo(Npy.read(folder.resolve("triangles" + i + ".npy")).data());
    }
  }

  private static Mesh read(Path file) {
    Contents contents = Fixtures.read(file);
    return contents
        .first(Surface.class)
        .map(Surface::mesh)
        .orElseGet(() -> contents.first(SurfaceHead.class).orElseThrow().scalp());
  }

  @Test
  void everySurfaceEqualsWhatThePeersRead() {
    List<Path> files =
        Stream.of(
                "formats/images/ascii.gii",
                "formats/images/external.gii",
                "anatomy/mni-meshes/cortex_5124.surf.gii",
                "anatomy/fsaverage5/white_left.gii.gz",
                "anatomy/fsaverage5/rh.pial",
                "anatomy/fsaverage5/fsaverage-head.fif",
                "meg-eeg-sample/inner_skull.surf",
                "meg-eeg-sample/sample-1280-1280-1280-bem.fif")
            .map(Needs::data)
            .toList();
    assertSameAsPeer(files, files.stream().map(SurfaceFilesTest::read).toList());
  }

  @Test
  void plainBase64IsReadAndATriangleWithoutItsVertexIsRefused() {
    Path file = folder.resolve("plain.gii");
    Peer.run(
        """
        import nibabel as nb
        image = nb.load(args[0])
        for array in image.darrays: array.encoding = nb.gifti.util.gifti_encoding_codes.code['B64BIN']
        nb.save(image, args[1])
        """,
        Needs.data("anatomy/mni-meshes/scalp_2562.surf.gii"),
        file);
    assertSameAsPeer(List.of(file), List.of(read(file)));
    Outcome.of("describe", "--input", Needs.data("formats/images/base64bin.gii"))
        .refused(1, "base64bin.gii", "names a vertex");
  }

  @Test
  void aSurfaceOnTheLeftStaysThereThroughEveryFormat() {
    Sphere ball = new Sphere(Frame.MRI, new Vec3(-40, 10, 5), 20);
    Vec3 offset = new Vec3(5, 9, -27);
    List<Path> files =
        Stream.of("a.surf.gii", "lh.white", "a-bem.fif").map(folder::resolve).toList();
    files
        .subList(0, 2)
        .forEach(file -> SurfaceFiles.write(file, new Surface(ball.mesh(2), offset, false)));
    FifAnatomy.write(
        files.get(2),
        new SurfaceHead(List.of(ball.mesh(2)), new double[] {0.3}, null, Vec3.ZERO, null, null));
    assertSameAsPeer(files, Collections.nCopies(3, ball.mesh(2)));
    files.forEach(
        file ->
            Fixtures.assertClose(
                read(file).vertices().toMatrix(), ball.mesh(2).vertices().toMatrix(), 1e-6));
    assertThat(Fixtures.read(files.get(1)).first(Surface.class).orElseThrow().surfaceOffset())
        .isEqualTo(offset);
  }

  @Test
  void regionsMapsAndTransformsEqualWhatThePeersRead() {
    List<Path> files =
        Stream.of(
                "anatomy/fsaverage5/lh.aparc_mics.annot",
                "formats/images/rh.aparc.annot.gii",
                "formats/images/task.func.gii",
                "meg-eeg-sample/sample_audvis_trunc-trans.fif")
            .map(Needs::data)
            .toList();
    JsonObject expected =
        Peer.run(
            """
            import nibabel as nb
            labels, _, names = nb.freesurfer.read_annot(args[0])
            gifti = nb.load(args[1])
            table = gifti.labeltable.get_labels_as_dict()
            answer(annot=[names[i].decode() for i in labels[::50]], gifti=[table.get(k, '') for k in gifti.agg_data()[::50]],
                   map=nb.load(args[2]).darrays[3].data, shift=mne.read_trans(args[3])['trans'][:3, 3] * 1000)
            """,
            files.toArray());
    for (int i = 0; i < 2; i++) {
      Parcellation regions = Fixtures.read(files.get(i)).first(Parcellation.class).orElseThrow();
      assertThat(
              IntStream.iterate(0, v -> v < regions.labels().length, v -> v + 50)
                  .mapToObj(
                      v -> regions.labels()[v] < 0 ? "" : regions.names().get(regions.labels()[v])))
          .isEqualTo(Peer.texts(expected.get(i == 0 ? "annot" : "gifti")));
    }
    assertThat(
            Fixtures.read(files.get(2)).first(VertexValues.class).orElseThrow().values().column(3))
        .isEqualTo(Peer.numbers(expected.get("map")));
    assertThat(Fixtures.read(files.get(3)).first(Transform.class).orElseThrow().shift().toArray())
        .containsExactly(Peer.numbers(expected.get("shift")), within(1e-4));
  }
}
