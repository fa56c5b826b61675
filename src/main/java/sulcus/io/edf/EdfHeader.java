package sulcus.io.edf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.NumberType;

/**
 * The header of an EDF or BDF file.
 *
 * @param records how many whole data records the file holds
 * @param discontinuous whether records may have gaps between them (EDF+D)
 */
record EdfHeader(
    long dataOffset,
    int records,
    double recordSeconds,
    int recordBytes,
    boolean discontinuous,
    List<Signal> signals) {
  private static final int FIXED_BYTES = 256;

  /** One signal; {@code offset} is its first byte within a record. */
  record Signal(
      String label,
      String transducer,
      String unit,
      double physicalMin,
      double physicalMax,
      double digitalMin,
      double digitalMax,
      String prefilter,
      NumberType type,
      int samples,
      int offset) {
    boolean isAnnotations() {
      return label.equalsIgnoreCase("EDF Annotations") || label.equalsIgnoreCase("BDF Annotations");
    }
  }

  static EdfHeader read(BinaryFile file, Monitor monitor) {
    Path path = file.path();
    Fields fixed = new Fields(path, file.read(0, (int) Math.min(FIXED_BYTES, file.size())).array());
    boolean wide = fixed.bytes[0] == (byte) 0xff;
    if (file.size() < 8
        || !(wide ? fixed.text(1, 7).equals("BIOSEMI") : fixed.text(0, 8).equals("0"))) {
      throw InputException.in(
          path,
          "this is not an EDF or BDF file: it does not start as one. Check the file's ending, or"
              + " export it again.");
    }
    file.require(0, FIXED_BYTES);
    NumberType type = wide ? NumberType.INT24 : NumberType.INT16;
    int count = fixed.count(252, 4, "number of signals");
    Fields fields = new Fields(path, file.read(FIXED_BYTES, count * FIXED_BYTES).array());
    List<Signal> signals = new ArrayList<>();
    long recordBytes = 0;
    for (int i = 0; i < count; i++) {
      String label = fields.text(16 * i, 16);
      int samples = fields.count(216 * count + 8 * i, 8, "samples per record of " + label);
      signals.add(
          new Signal(
              label,
              fields.text(16 * count + 80 * i, 80),
              fields.text(96 * count + 8 * i, 8),
              fields.number(104 * count + 8 * i, 8, "physical minimum of " + label),
              fields.number(112 * count + 8 * i, 8, "physical maximum of " + label),
              fields.number(120 * count + 8 * i, 8, "digital minimum of " + label),
              fields.number(128 * count + 8 * i, 8, "digital maximum of " + label),
              fields.text(136 * count + 80 * i, 80),
              type,
              samples,
              (int) recordBytes));
      recordBytes += (long) samples * type.bytes();
    }
    long dataOffset = (count + 1L) * FIXED_BYTES;
    if (recordBytes == 0) {
      throw InputException.in(path, "its header lists no signal. Export it again.");
    }
    file.require(dataOffset, recordBytes);
    int records =
        wholeRecords(
            file,
            (long) fixed.number(236, 8, "number of records"),
            file.size() - dataOffset,
            recordBytes,
            monitor);
    return new EdfHeader(
        dataOffset,
        records,
        fixed.number(244, 8, "record duration"),
        Math.toIntExact(recordBytes),
        fixed.text(192, 44).matches("[EB]DF\\+D.*"),
        signals);
  }

  static int wholeRecords(
      BinaryFile file, long announced, long dataBytes, long recordBytes, Monitor monitor) {
    long whole = dataBytes / recordBytes;
    String read = " Its " + Text.count(whole, "whole record") + " were read.";
    if (announced <= 0) {
      monitor.warn(
          file.path() + " was not closed properly: its header has no record count." + read);
    } else if (whole == announced - 1) {
      monitor.warn(file.path() + " has its last record cut short." + read);
    } else if (whole < announced) {
      throw InputException.in(
          file.path(),
          "its header announces "
              + announced
              + " records, but the file holds only "
              + whole
              + ". It was cut short; copy it again.");
    } else if (whole > announced) {
      monitor.warn(
          file.path()
              + " has data after the "
              + announced
              + " records that its header announces; they were not read.");
      return Math.toIntExact(announced);
    }
    return Math.toIntExact(whole);
  }

  /** Text fields of fixed width. */
  private record Fields(Path path, byte[] bytes) {
    String text(int offset, int width) {
      return Text.decode(Arrays.copyOfRange(bytes, offset, offset + width))
          .replace('\0', ' ')
          .strip();
    }

    double number(int offset, int width, String field) {
      return Text.parse(text(offset, width).replace(',', '.'))
          .orElseThrow(() -> invalid(offset, width, field));
    }

    int count(int offset, int width, String field) {
      double value = number(offset, width, field);
      if (value < 0 || value > 1e8 || value != Math.rint(value)) {
        throw invalid(offset, width, field);
      }
      return (int) value;
    }

    private InputException invalid(int offset, int width, String field) {
      return InputException.in(
          path,
          "the header's "
              + field
              + " is \""
              + text(offset, width)
              + "\", which is not a valid number. Export the file again.");
    }
  }
}
