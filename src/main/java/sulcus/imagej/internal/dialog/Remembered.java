package sulcus.imagej.internal.dialog;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.io.result.TemplateHead;

/** What a dialog carries over to its next run: settings, but nothing of one recording or person. */
final class Remembered {
  private static final Set<String> OF_ONE_RECORDING =
      Set.of(
          "bad",
          "bad_spans",
          "mark_only",
          "components",
          "eog",
          "ecg",
          "channel",
          "only",
          "reference",
          "add_reference",
          "events",
          "event_column",
          "names",
          "delay",
          "condition",
          "conditions",
          "versus",
          "contrast",
          "target",
          "rank",
          "read",
          "noise_time",
          "nuisance",
          "tr",
          "skip",
          "slice_timing",
          "statistic",
          "mni",
          "radii",
          "centre",
          "source",
          "limit",
          "title",
          "participant_label",
          "task",
          "compare",
          "model",
          "effect",
          "set",
          "output",
          "overwrite");

  /** A latency is one person's, and a map's space and threshold are that map's. */
  private static final Set<String> OF_ONE_RESULT =
      Set.of(
          "view.time",
          "view.at",
          "view.above",
          "view.average",
          "view.movie",
          "export.time",
          "dipole-fit.time",
          "cortical-patch.time",
          "fmri-prior.space",
          "fmri-prior.threshold");

  /** Inputs that are nobody's own. */
  private static final Set<String> BUILT_IN =
      Set.of(TemplateHead.NAME, TemplateHead.FSAVERAGE, "sphere", "aal", "brodmann");

  private Remembered() {}

  /** The part of what was typed, by macro key, that holds for another recording too. */
  static Map<String, String> of(Definition command, Map<String, String> typed) {
    Map<String, String> kept = new LinkedHashMap<>();
    for (Option option : command.options()) {
      String value = typed.get(option.key());
      if (value != null
          && !OF_ONE_RECORDING.contains(option.key())
          && !OF_ONE_RESULT.contains(command.id() + "." + option.key())
          && (!option.isInput() || BUILT_IN.contains(value))) {
        kept.put(option.key(), value);
      }
    }
    return kept;
  }
}
