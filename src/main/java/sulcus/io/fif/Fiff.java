package sulcus.io.fif;

import java.util.Map;
import sulcus.geometry.Frame;
import sulcus.signal.ChannelType;
import sulcus.signal.DigitisedPoint;

/** The numbers that the FIF standard gives to tags, blocks, types and values. */
final class Fiff {
  static final int FILE_ID = 100;
  static final int DIRECTORY_POINTER = 101;
  static final int BLOCK_ID = 103;
  static final int BLOCK_START = 104;
  static final int BLOCK_END = 105;
  static final int FREE_LIST = 106;
  static final int NOTHING = 108;
  static final int LINK_ROLE = 115;
  static final int LINK_NUMBER = 117;
  static final int LINK_NAME = 118;
  static final int CHANNEL_COUNT = 200;
  static final int RATE = 201;
  static final int CHANNEL = 203;
  static final int DATE = 204;
  static final int COMMENT = 206;
  static final int AVERAGED = 207;
  static final int FIRST_SAMPLE = 208;
  static final int LAST_SAMPLE = 209;
  static final int ASPECT_KIND = 210;
  static final int POINT = 213;
  static final int LOW_PASS = 219;
  static final int TRANSFORM = 222;
  static final int HIGH_PASS = 223;
  static final int SAMPLE_COUNT = 228;
  static final int FIRST_TIME = 229;
  static final int NAME = 233;
  static final int POINT_STRING = 234;
  static final int LONG_CHANNEL_NAME = 258;
  static final int BUFFER = 300;
  static final int SKIP = 301;
  static final int EPOCH = 302;
  static final int PROJECTOR_KIND = 3411;
  static final int PROJECTOR_COUNT = 3414;
  static final int PROJECTOR_VECTORS = 3415;
  static final int PROJECTOR_CHANNELS = 3417;
  static final int ROW_NAMES = 3502;
  static final int COLUMN_NAMES = 3503;
  static final int ROW_COUNT = 3504;
  static final int COLUMN_COUNT = 3505;
  static final int FRAME = 3506;
  static final int CHANNEL_NAMES = 3507;
  static final int COVARIANCE_KIND = 3530;
  static final int COVARIANCE_SIZE = 3531;
  static final int COVARIANCE = 3532;
  static final int COVARIANCE_DIAGONAL = 3533;
  static final int COVARIANCE_FREEDOM = 3536;
  static final int PROJECTOR_ACTIVE = 3560;
  static final int EVENT_LIST = 3561;
  static final int SPAN_START = 3568;
  static final int SPAN_END = 3569;
  static final int COMPENSATION_KIND = 3580;
  static final int COMPENSATION_WEIGHTS = 3581;
  static final int COMPENSATION_CALIBRATED = 3582;
  static final int SELECTION = 3800;
  static final int DROP_LOG = 3801;

  static final int MEASUREMENT_BLOCK = 100;
  static final int INFO_BLOCK = 101;
  static final int RAW_BLOCK = 102;
  static final int PROCESSED_BLOCK = 103;
  static final int EVOKED_BLOCK = 104;
  static final int ASPECT_BLOCK = 105;
  static final int DIGITISATION_BLOCK = 107;
  static final int HEAD_POSITION_BLOCK = 109;
  static final int CONTINUOUS_BLOCK = 112;
  static final int CHANNEL_BLOCK = 113;
  static final int LINK_BLOCK = 118;
  static final int SHIELDED_RAW_BLOCK = 119;
  static final int PROJECTORS_BLOCK = 313;
  static final int PROJECTOR_BLOCK = 314;
  static final int COVARIANCE_BLOCK = 355;
  static final int NAMED_MATRIX_BLOCK = 357;
  static final int BAD_CHANNELS_BLOCK = 359;
  static final int EVENTS_BLOCK = 361;
  static final int COMPENSATIONS_BLOCK = 370;
  static final int HISTORY_BLOCK = 900;
  static final int HISTORY_RECORD_BLOCK = 901;
  static final int SSS_BLOCK = 502;
  static final int SSS_INNER_ORDER = 266;
  static final int SSS_COMPONENTS = 269;
  static final int SSS_FREE_COMPONENTS = 278;
  static final int COMPENSATION_BLOCK = 371;
  static final int EPOCHS_BLOCK = 373;
  static final int ANNOTATIONS_BLOCK = 3810;

  static final int SHORT_TYPE = 2;
  static final int INT_TYPE = 3;
  static final int FLOAT_TYPE = 4;
  static final int DOUBLE_TYPE = 5;
  static final int UNSIGNED_SHORT_TYPE = 7;
  static final int UNSIGNED_INT_TYPE = 8;
  static final int STRING_TYPE = 10;
  static final int PACKED_TYPE = 16;
  static final int OLD_PACKED_TYPE = 23;
  static final int CHANNEL_TYPE = 30;
  static final int ID_TYPE = 31;
  static final int POINT_TYPE = 33;
  static final int TRANSFORM_TYPE = 35;
  static final int MATRIX_FLAG = 0x40000000;

  static final int NEXT_FILE = 2;
  static final int AVERAGE = 100;
  static final int STANDARD_ERROR = 101;
  static final int NOISE = 1;
  static final int FIELD_PROJECTOR = 1;
  static final int REFERENCE_PROJECTOR = 10;
  static final int VOLT = 107;
  static final int TESLA = 112;
  static final int TESLA_PER_METRE = 201;
  static final int NO_UNIT = -1;
  static final int VOLT_PER_SQUARE_METRE = 119;
  static final int BIPOLAR_COIL = 5;
  static final int LAPLACIAN_COIL = 6;
  static final int MEG_CHANNEL = 1;

  static final Map<ChannelType, Integer> CHANNEL_KINDS =
      Map.of(
          ChannelType.EEG,
          2,
          ChannelType.STIM,
          3,
          ChannelType.EOG,
          202,
          ChannelType.REF_MEG,
          301,
          ChannelType.EMG,
          302,
          ChannelType.ECG,
          402,
          ChannelType.MISC,
          502);
  static final Map<Frame, Integer> FRAMES =
      Map.of(Frame.UNKNOWN, 0, Frame.DEVICE, 1, Frame.HEAD, 4, Frame.SURFACE, 5);
  static final Map<DigitisedPoint.Kind, Integer> POINT_KINDS =
      Map.of(
          DigitisedPoint.Kind.FIDUCIAL,
          1,
          DigitisedPoint.Kind.HEAD_COIL,
          2,
          DigitisedPoint.Kind.ELECTRODE,
          3,
          DigitisedPoint.Kind.HEAD_SHAPE,
          4);

  /** CTF spells its three grades "G1BR", "G2BR" and "G3BR". */
  static final Map<Integer, Integer> COMPENSATION_KINDS =
      Map.of(1, 0x47314252, 2, 0x47324252, 3, 0x47334252);

  private Fiff() {}

  /** What a number stands for in one of the tables above. */
  static <T> T meaning(Map<T, Integer> table, int code, T otherwise) {
    return table.entrySet().stream()
        .filter(e -> e.getValue() == code)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(otherwise);
  }
}
