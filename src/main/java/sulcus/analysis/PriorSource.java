package sulcus.analysis;

import sulcus.fmri.Prior;

/** What can give an fMRI prior: an {@link FmriMap}, or a prior that has been made. */
@FunctionalInterface
public interface PriorSource {
  Prior priorOn(Forward field);

  static PriorSource of(Prior made) {
    return field -> field.placed(made);
  }
}
