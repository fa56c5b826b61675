package sulcus.io.brainvision;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.io.positions.SignedAngles;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Recording;

/** Writes a recording as BrainVision: multiplexed 32-bit floats, with voltages in µV. */
public final class BrainVisionWriter {
  private BrainVisionWriter() {}

  /** Writes the header at {@code vhdr}, and a {@code .eeg} and a {@code .vmrk} file beside it. */
  public static void write(Path vhdr, Recording recording, Monitor monitor) {
    String stem = Companions.stem(vhdr);
    if (recording.sensors().channels().stream().anyMatch(c -> c.coil() != null)) {
      monitor.warn(
          "BrainVision has no place for MEG coils, so those channels keep only their samples. Write"
              + " FIF to keep them whole.");
    }
    if (recording.events().stream().anyMatch(e -> !e.name().contains("/") && !e.isBreak())) {
      monitor.note(
          "BrainVision gives each event a type: a name such as go reads back as Comment/go, and a"
              + " code such as 12 as Stimulus/S 12.");
    }
    try {
      samples(vhdr.resolveSibling(stem + ".eeg"), recording, monitor);
      save(vhdr.resolveSibling(stem + ".vmrk"), markers(stem, recording));
      save(vhdr, header(stem, recording));
    } catch (IOException e) {
      throw InputException.io("write", vhdr, e);
    }
  }

  private static void save(Path file, List<String> lines) throws IOException {
    Files.writeString(file, String.join("\r\n", lines) + "\r\n");
  }

  private static String unit(Channel channel) {
    String si = channel.type().unit();
    return si.equals("V") ? "µV" : si.isEmpty() ? "n/a" : si;
  }

  private static void samples(Path file, Recording recording, Monitor monitor) throws IOException {
    double[] factors =
        recording.sensors().channels().stream()
            .mapToDouble(c -> unit(c).equals("µV") ? 1e6 : 1)
            .toArray();
    try (OutputStream out = Files.newOutputStream(file)) {
      recording
          .samples()
          .forEachBlock(
              "Writing " + file.getFileName(),
              monitor,
              (block, start) -> {
                ByteBuffer bytes =
                    ByteBuffer.allocate(Float.BYTES * block.data().length)
                        .order(ByteOrder.LITTLE_ENDIAN);
                for (int t = 0; t < block.columns(); t++) {
                  for (int c = 0; c < factors.length; c++) {
                    bytes.putFloat((float) (factors[c] * block.get(c, t)));
                  }
                }
                try {
                  out.write(bytes.array());
                } catch (IOException e) {
                  throw InputException.io("write", file, e);
                }
              });
    }
  }

  private static List<String> markers(String stem, Recording recording) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "Brain Vision Data Exchange Marker File, Version 1.0",
                "",
                "[Common Infos]",
                "Codepage=UTF-8",
                "DataFile=" + stem + ".eeg",
                "",
                "[Marker Infos]"));
    int number = 0;
    for (Marker marker : Marker.of(recording)) {
      number++;
      lines.add(
          "Mk"
              + number
              + "="
              + Sections.field(marker.type())
              + ","
              + Sections.field(marker.description())
              + ","
              + (marker.sample() + 1)
              + ","
              + marker.size()
              + ",0");
    }
    return lines;
  }

  private static List<String> header(String stem, Recording recording) {
    List<Channel> channels = recording.sensors().channels();
    List<String> lines =
        new ArrayList<>(
            List.of(
                "Brain Vision Data Exchange Header File Version 1.0",
                "",
                "[Common Infos]",
                "Codepage=UTF-8",
                "DataFile=" + stem + ".eeg",
                "MarkerFile=" + stem + ".vmrk",
                "DataFormat=BINARY",
                "DataOrientation=MULTIPLEXED",
                "NumberOfChannels=" + channels.size(),
                "DataPoints=" + recording.samples().length(),
                "SamplingInterval=" + Text.number(1e6 / recording.rateHz(), 17),
                "",
                "[Binary Infos]",
                "BinaryFormat=IEEE_FLOAT_32"));
    List<String> infos = new ArrayList<>();
    List<String> properties = new ArrayList<>();
    List<String> coordinates = new ArrayList<>();
    List<String> filters =
        new ArrayList<>(
            List.of(
                "Channels",
                "--------",
                "#  Name  Phys. Chn.  Resolution / Unit  Low Cutoff [Hz]  High Cutoff [Hz]  Notch"
                    + " [Hz]"));
    Band band = recording.band();
    for (Channel channel : channels) {
      String number = Integer.toString(infos.size() + 1);
      String key = "Ch" + number;
      infos.add(key + "=" + Sections.field(channel.name()) + ",,1," + unit(channel));
      coordinates.add(
          key + "=" + spherical(Objects.requireNonNullElse(channel.position(), Vec3.ZERO)));
      if (channel.coil() == null && channel.type() != ChannelNames.typeOf(channel.name())) {
        properties.add(
            "Prop"
                + (properties.size() + 1)
                + "="
                + key
                + ",string,"
                + ChannelInfos.TYPE_PROPERTY
                + ","
                + Text.id(channel.type()));
      }
      if (channel.bad()) {
        properties.add(
            "Prop"
                + (properties.size() + 1)
                + "="
                + key
                + ",bool,"
                + ChannelInfos.BAD_PROPERTY
                + ",true");
      }
      filters.add(
          String.join(
              "  ",
              number,
              channel.name(),
              number,
              "1 " + unit(channel),
              band.lowHz() > 0 ? Text.number(band.lowHz(), 9) : "DC",
              Double.isFinite(band.highHz()) ? Text.number(band.highHz(), 9) : "Off",
              "Off"));
    }
    section(lines, "Channel Infos", infos);
    section(lines, "Channel User Infos", properties);
    section(
        lines,
        "Coordinates",
        channels.stream().anyMatch(c -> c.position() != null) ? coordinates : List.of());
    section(lines, "Comment", band.equals(Band.ALL) ? List.of() : filters);
    return lines;
  }

  private static void section(List<String> lines, String title, List<String> entries) {
    if (!entries.isEmpty()) {
      lines.addAll(List.of("", "[" + title + "]"));
      lines.addAll(entries);
    }
  }

  private static String spherical(Vec3 position) {
    SignedAngles angles = SignedAngles.of(position);
    return DoubleStream.of(position.norm(), angles.theta(), angles.phi())
        .mapToObj(value -> Text.number(value, 10))
        .collect(Collectors.joining(","));
  }
}
