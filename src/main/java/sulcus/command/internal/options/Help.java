package sulcus.command.internal.options;

/** The descriptions of options that several commands have. */
public final class Help {
  public static final String HEAD =
      "A head-model result; fsaverage or template for people with no MRI; or sphere for three"
          + " shells fitted to the sensors.";
  public static final String T2 =
      "A T2-weighted scan of the same head, if there is one. It shows where the CSF ends and the"
          + " skull begins.";
  public static final String LOOSE =
      "On a free lead field, the variance across each source's normal as a share of that along it."
          + " MNE-Python has 0.2, and 1 is free.";
  public static final String SIGNED =
      "On a free lead field, give each current's part along its normal, with its sign, and not its"
          + " magnitude.";
  public static final String TRANSFORM =
      "How the sensors are brought to the head: fitted; a -trans.fif file or coregister result; or"
          + " identity if they are in the head model's frame already.";
  public static final String SENSORS =
      "A position file, a recording, or 10-05. Empty for the data's own positions, or else 10-05.";
  public static final String RANK =
      "How many independent signals the channels hold: auto, a number, or one for each kind, such"
          + " as eeg=58,meg=70. That of EEG is counted after the average reference.";
  public static final String REGION =
      "A table with an index column; a mask image; labels of an atlas or annotation, as"
          + " FILE:Precentral_L,4; a ball, as x,y,z,radius in mm; or in ImageJ roi, for the"
          + " selection on a cortical image, or roi-manager.";

  public static final String MODEL =
      "Columns of the people's table, joined by +, and by * for an interaction, such as age + sex +"
          + " group. Words make a factor and numbers a covariate; factor(site) takes numbers as"
          + " names.";
  public static final String EFFECT =
      "The term of the model that is tested, such as group, age or group:age; two levels of a"
          + " factor, such as group=patient,control; or mean.";

  private Help() {}
}
