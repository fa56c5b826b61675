package sulcus.io.mat;

import java.nio.file.Path;
import java.util.function.Supplier;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.Sensors;

/** Channels as EEGLAB and FieldTrip describe them. */
public final class ToolboxChannels {
  private ToolboxChannels() {}

  /**
   * The type that a toolbox states; the label decides where it states none, or just its default,
   * EEG.
   */
  public static ChannelType type(String stated, String label) {
    return switch (Text.lower(stated).strip()) {
      case "meg", "mag", "megmag", "meggrad", "megaxial" -> ChannelType.MAG;
      case "grad", "megplanar" -> ChannelType.GRAD;
      case "refmag", "refgrad", "refplanar", "megref", "ref_meg" -> ChannelType.REF_MEG;
      case "trigger", "analog trigger", "digital trigger", "other trigger" -> ChannelType.STIM;
      case "fid",
          "adc",
          "dac",
          "clock",
          "headloc",
          "headloc_gof",
          "reserved",
          "chpi",
          "eyetrack",
          "eyegaze",
          "pupil",
          "ppg" ->
          ChannelType.MISC;
      default ->
          ChannelNames.typeOf(stated) == ChannelType.EEG
              ? ChannelNames.typeOf(label)
              : ChannelNames.typeOf(stated);
    };
  }

  /** From x to the nose and y to the left, to x to the right and y to the nose. */
  public static Vec3 fromNoseFirst(Vec3 point) {
    return new Vec3(-point.y(), point.x(), point.z());
  }

  /**
   * The sensors with their electrodes placed. Faulty positions cost a warning, not the recording.
   */
  public static Sensors placed(
      Sensors sensors, Supplier<Montage> montage, Path file, Monitor monitor) {
    try {
      return sensors.withMontage(MontageAlignment.toHead(montage.get(), file.toString(), monitor));
    } catch (InputException e) {
      monitor.warn(
          e.getMessage() + " Its electrode positions were left out; ‘sensors’ gives others.");
      return sensors;
    }
  }
}
