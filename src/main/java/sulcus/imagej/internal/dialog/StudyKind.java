package sulcus.imagej.internal.dialog;

import java.util.Map;

/** What a study looks for, which gives the wizard its pages and their first values. */
enum StudyKind {
  EVOKED("Evoked: a response that follows each event, seen in the average"),
  RHYTHM("A rhythm: power in a band that rises or falls with a task"),
  REST("Rest: the spectrum of a recording that needs no events");

  final String caption;

  StudyKind(String caption) {
    this.caption = caption;
  }

  /** The first values, by the names of the wizard's fields. */
  Map<String, String> start() {
    return switch (this) {
      case EVOKED -> Map.of("window", "-0.2,0.5", "band", "0.3,40", "measure", "amplitude");
      case RHYTHM -> Map.of("window", "-1,4", "band", "8,30", "measure", "log-power");
      case REST -> Map.of("every", "2", "band", "1,40", "measure", "power", "map_band", "8,13");
    };
  }
}
