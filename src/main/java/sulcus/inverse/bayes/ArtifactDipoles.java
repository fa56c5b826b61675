package sulcus.inverse.bayes;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.forward.Coils;
import sulcus.forward.FreeSpace;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/**
 * Current dipoles outside the brain, which are estimated beside the cortex and left out of its
 * image. Each has free x, y and z moments; with both MEG and EEG it has a set for each, since
 * neither model is good enough to tie one amplitude to the other.
 *
 * @param positions in the head model's frame
 * @param moments the name of each column of the gain
 * @param gain channels × moments, per A·m
 */
public record ArtifactDipoles(
    List<String> names, Points positions, List<String> moments, Matrix gain) {
  /** Soft tissue, in S/m. */
  private static final double CONDUCTIVITY = 0.33;

  /** Nearer than this a point dipole is no model of anything. */
  private static final double CLEARANCE_MM = 5;

  public ArtifactDipoles {
    names = List.copyOf(names);
    moments = List.copyOf(moments);
    if (names.size() != positions.size() || moments.size() != gain.columns()) {
      throw new IllegalArgumentException(
          "Each dipole needs a name and a place, and each moment a column");
    }
  }

  /**
   * MEG sees a dipole's own field, by Biot and Savart's law. EEG sees its potential in an unbounded
   * conductor, q · d / (4π σ |d|³).
   *
   * @param sensors the data's channels in use
   * @param leadField with a row for each of them, which places the electrodes
   * @param toModel from the sensors' head frame to the head model's
   */
  public static ArtifactDipoles of(
      List<String> names,
      Points positions,
      Sensors sensors,
      LeadField leadField,
      Transform toModel) {
    leadField.sources().positions().frame().require(positions.frame());
    for (int d = 0; d < names.size(); d++) {
      for (Channel channel : leadField.channels()) {
        if (Objects.requireNonNull(channel.position()).distance(positions.get(d)) < CLEARANCE_MM) {
          throw new InputException(
              "The artefact dipole "
                  + names.get(d)
                  + " lies on the sensor "
                  + channel.name()
                  + ". Move it with a table in ‘artifacts’, or name the sensor in ‘bad channels’.");
        }
      }
    }
    if (names.isEmpty()) {
      return new ArtifactDipoles(names, positions, List.of(), Matrix.zeros(sensors.size(), 0));
    }
    int[] meg = sensors.indices(c -> c.type().isMeg());
    int[] eeg = sensors.indices(c -> c.type() == ChannelType.EEG);
    boolean both = meg.length > 0 && eeg.length > 0;
    List<String> moments =
        (both ? Stream.of("_meg_", "_eeg_") : Stream.of("_"))
            .flatMap(
                kind ->
                    names.stream()
                        .flatMap(name -> Stream.of("x", "y", "z").map(axis -> name + kind + axis)))
            .toList();
    Matrix gain = Matrix.zeros(sensors.size(), moments.size());
    if (meg.length > 0) {
      Transform helmet =
          Optional.ofNullable(sensors.deviceToHead())
              .orElseThrow(
                  () ->
                      new InputException(
                          "‘data’ does not say where the head was in the MEG helmet, which"
                              + " ‘artifacts’ needs. Give data with their head position."));
      Matrix field =
          FreeSpace.of(Coils.of(sensors, meg, helmet.then(toModel)))
              .of(
                  SourceSpace.of(positions, Collections.nCopies(names.size(), Vec3.Z)),
                  Orientation.FREE,
                  Monitor.SILENT);
      for (int i = 0; i < meg.length; i++) {
        gain.set(meg[i], 0, field.selectRows(i));
      }
    }
    for (int row : eeg) {
      for (int d = 0; d < names.size(); d++) {
        Vec3 metres =
            Objects.requireNonNull(leadField.channels().get(row).position())
                .minus(positions.get(d))
                .times(1e-3);
        gain.set(
            row,
            3 * (d + (both ? names.size() : 0)),
            Matrix.wrap(
                1,
                3,
                metres
                    .times(1 / (4 * Math.PI * CONDUCTIVITY * Math.pow(metres.norm(), 3)))
                    .toArray()));
      }
    }
    return new ArtifactDipoles(names, positions, moments, gain);
  }

  /**
   * With patterns that were learnt from a recording, as channels × patterns. They follow the
   * dipoles' moments, and have no place.
   */
  public ArtifactDipoles with(List<String> labels, Matrix patterns) {
    return new ArtifactDipoles(
        names,
        positions,
        Stream.concat(moments.stream(), labels.stream()).toList(),
        Matrix.of(
            patterns.rows(),
            moments.size() + labels.size(),
            (c, m) -> m < moments.size() ? gain.get(c, m) : patterns.get(c, m - moments.size())));
  }

  /** How many of the last columns are learnt patterns. */
  public int learnt() {
    return (int) moments.stream().filter(moment -> !moment.matches("(?s).*_[xyz]")).count();
  }

  /** Channels × the learnt patterns. */
  public Matrix patterns() {
    return gain.columnRange(moments.size() - learnt(), moments.size());
  }

  Optional<ArtifactDipoles> dipoles() {
    int count = moments.size() - learnt();
    return count == 0
        ? Optional.empty()
        : Optional.of(
            new ArtifactDipoles(
                names, positions, moments.subList(0, count), gain.columnRange(0, count)));
  }
}
