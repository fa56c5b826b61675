package sulcus.imagej.internal.dialog;

import java.util.List;
import java.util.Map;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.Text;

/** The few options of each command that stay in view when the rest are folded away. */
final class MainOptions {
  private static final String CONTRAST = "condition versus time measure ";
  private static final String SIGNALS = "estimate atlas condition versus method ";

  /** Of a command that is not listed, so many of the first options. */
  private static final int FIRST = 6;

  private static final Map<String, String> KEYS =
      Map.ofEntries(
          Map.entry("convert", "content"),
          Map.entry("preprocess", "band notch reference bad artifacts method"),
          Map.entry("find-events", "channel kind"),
          Map.entry("epoch", "events window every band reject"),
          Map.entry("segment", "t2"),
          Map.entry("head-model", "t1 labels freesurfer"),
          Map.entry("coregister", "fiducials fit"),
          Map.entry("lead-field", "head channels orientation"),
          Map.entry("fmri-activation", "events tr contrast smoothing"),
          Map.entry("fmri-prior", "space threshold sign"),
          Map.entry("dipole-layer", CONTRAST + "image filter gamma layer_radius head"),
          Map.entry("linear-inverse", CONTRAST + "method prior lambda"),
          Map.entry("bayesian-inverse", CONTRAST + "prior"),
          Map.entry("cortical-patch", "condition time patches region"),
          Map.entry("beamformer", CONTRAST + "band"),
          Map.entry("dipole-fit", "condition time head dipoles"),
          Map.entry("apply-filter", CONTRAST),
          Map.entry("train-decoder", "estimate method time tracker"),
          Map.entry("decode", "tracker time"),
          Map.entry("spectrum", SIGNALS + "frequencies"),
          Map.entry("time-frequency", SIGNALS + "measure frequencies baseline"),
          Map.entry("connectivity", SIGNALS + "band time"),
          Map.entry("view", "time threshold surface views band colours title width"),
          Map.entry("regions", "summary band"),
          Map.entry("export", "time space band"),
          Map.entry("group", "versus test design model effect time band"),
          Map.entry("batch", "level task window method set model effect dry_run"),
          Map.entry("simulate", "study head sensors seed"),
          Map.entry("evaluate", "study estimate truth"));

  private MainOptions() {}

  /** The keys that are named for a command. */
  static List<String> named(String command) {
    return Text.split(KEYS.getOrDefault(command, ""), " ");
  }

  static boolean includes(Definition command, Option option) {
    if (option.required() || option.isOutput() || option.key().equals("overwrite")) {
      return true;
    }
    return KEYS.containsKey(command.id())
        ? named(command.id()).contains(option.key())
        : command.options().indexOf(option) < FIRST && !option.key().equals("threads");
  }
}
