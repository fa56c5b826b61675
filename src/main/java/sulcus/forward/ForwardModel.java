package sulcus.forward;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;

/**
 * A head with its EEG and MEG channels, ready for any sources.
 *
 * @param channels in the gain's order, each with its position in the head model's frame
 */
public record ForwardModel(HeadModel head, List<Channel> channels, Gain gain) {
  /** The conductor that stands for a head of surfaces in MEG. */
  public enum MegModel {
    INNER_SKULL,
    THREE_LAYERS,
    SPHERE;

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  public ForwardModel {
    channels = List.copyOf(channels);
  }

  /**
   * Prepares the conductor.
   *
   * @param rows the EEG and MEG channels to use
   * @param electrodes holds each of those EEG channels, in the head model's frame
   * @param toModel from the head frame to the head model's. If it changes sizes, the gains are
   *     those of a head model scaled to the sensors, while positions stay the model's own.
   */
  public static ForwardModel of(
      HeadModel head,
      Sensors sensors,
      int[] rows,
      Montage electrodes,
      Transform toModel,
      MegModel megModel,
      Monitor monitor) {
    return of(head, null, sensors, rows, electrodes, toModel, megModel, monitor);
  }

  /** The same with the currents of finite elements, where the head only places the electrodes. */
  public static ForwardModel of(
      SurfaceHead head,
      FiniteElements conductor,
      Sensors sensors,
      int[] rows,
      Montage electrodes,
      Transform toModel,
      Monitor monitor) {
    return of(head, conductor, sensors, rows, electrodes, toModel, MegModel.THREE_LAYERS, monitor);
  }

  private static ForwardModel of(
      HeadModel head,
      @Nullable FiniteElements voxels,
      Sensors sensors,
      int[] rows,
      Montage electrodes,
      Transform toModel,
      MegModel megModel,
      Monitor monitor) {
    int[] eeg = Arrays.stream(rows).filter(i -> sensors.get(i).type() == ChannelType.EEG).toArray();
    int[] meg = Arrays.stream(rows).filter(i -> sensors.get(i).type().isMeg()).toArray();
    double size = Math.cbrt(toModel.determinant());
    // A rigid transform that was stored in single precision is not quite rigid.
    double shrinking = Math.abs(size - 1) < 1e-4 ? 1 : size;
    BoundaryElements elements =
        voxels == null
                && head instanceof SurfaceHead real
                && (eeg.length > 0 || megModel != MegModel.SPHERE)
            ? BoundaryElements.of(real)
            : null;
    List<Gain> parts = new ArrayList<>();
    List<Vec3> places = new ArrayList<>();
    if (eeg.length > 0) {
      Points given =
          electrodes
              .positions()
              .select(new ChannelNames(electrodes.names()).indicesOf(sensors.names(eeg)));
      Points placed =
          head instanceof SphericalHead spheres
              ? spheres.onScalp(given, monitor)
              : onScalp((SurfaceHead) head, given);
      places.addAll(placed.list());
      parts.add(
          voxels != null
              ? voxels.eeg(placed, monitor)
              : elements == null
                  ? ConcentricSpheres.of((SphericalHead) head).eeg(placed)
                  : elements.eeg(placed, monitor));
    }
    if (meg.length > 0) {
      Transform helmet =
          Optional.ofNullable(sensors.deviceToHead())
              .orElseThrow(
                  () ->
                      new InputException(
                          "‘sensors’ does not say where the head was in the MEG helmet. Give a"
                              + " recording with its marker coils and fiducials, or use ‘channels’"
                              + " eeg."))
              .then(toModel);
      Coils coils = Coils.of(sensors, meg, helmet);
      Arrays.stream(meg)
          .forEach(
              i ->
                  places.add(helmet.apply(Objects.requireNonNull(sensors.get(i).coil()).origin())));
      parts.add(
          voxels != null
              ? voxels.meg(coils, monitor)
              : elements == null || megModel == MegModel.SPHERE
                  ? Sarvas.of(coils, centre(head))
                  : megModel == MegModel.INNER_SKULL
                      ? elements.megOfInnerSkull(coils, monitor)
                      : elements.meg(coils, monitor));
    }
    List<Integer> stacked =
        IntStream.concat(Arrays.stream(eeg), Arrays.stream(meg)).boxed().toList();
    int[] order = Arrays.stream(rows).map(stacked::indexOf).toArray();
    return new ForwardModel(
        head,
        IntStream.range(0, rows.length)
            .mapToObj(r -> sensors.get(rows[r]).withPosition(places.get(order[r])))
            .toList(),
        new Stack(parts, order, shrinking * shrinking));
  }

  private static Points onScalp(SurfaceHead head, Points electrodes) {
    MeshIndex scalp = new MeshIndex(head.scalp());
    return electrodes.map(p -> scalp.nearest(p).point());
  }

  private static Vec3 centre(HeadModel head) {
    return head instanceof SphericalHead spheres
        ? spheres.centre()
        : Sphere.fit(((SurfaceHead) head).innerSkull().vertices()).orElseThrow().centre();
  }

  /** The lead field of sources that lie inside the brain's compartment. */
  public LeadField leadField(SourceSpace sources, Orientation orientation, Monitor monitor) {
    return new LeadField(channels, sources, orientation, gain.of(sources, orientation, monitor));
  }

  /**
   * The rows of several gains, in the channels' order. Potentials and fields fall with the square
   * of all lengths, so a scaled head differs by a factor, and shares the model's equations.
   */
  private record Stack(List<Gain> parts, int[] order, double factor) implements Gain {
    @Override
    public int channels() {
      return order.length;
    }

    @Override
    public Matrix of(SourceSpace sources, Orientation orientation, Monitor monitor) {
      Matrix all;
      if (parts.size() == 1) {
        all = parts.get(0).of(sources, orientation, monitor);
      } else {
        all = Matrix.zeros(order.length, sources.size() * orientation.components());
        int first = 0;
        for (Gain part : parts) {
          Matrix own = part.of(sources, orientation, monitor);
          for (int row = 0; row < order.length; row++) {
            if (order[row] >= first && order[row] < first + own.rows()) {
              System.arraycopy(
                  own.data(),
                  (order[row] - first) * own.columns(),
                  all.data(),
                  row * own.columns(),
                  own.columns());
            }
          }
          first += own.rows();
        }
      }
      all.multiplyRows(DoubleStream.generate(() -> factor).limit(order.length).toArray());
      return all;
    }
  }
}
