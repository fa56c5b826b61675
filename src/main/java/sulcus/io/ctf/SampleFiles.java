package sulcus.io.ctf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.Reading;
import sulcus.io.internal.FixedText;
import sulcus.linalg.Matrix;
import sulcus.signal.Samples;

/** The {@code .meg4} files: trial after trial, and in each trial channel after channel. */
final class SampleFiles {
  static final String CUT = "cut";
  static final String CLOCK = "clock";
  private static final int HEADER_BYTES = 8;

  /** The header counts trials in 16 bits. */
  private static final int MOST_TRIALS = 1 << 16;

  private static final int CLOCK_PIECE = 1 << 18;

  private record Stored(BinaryFile file, long offset) {}

  private final Path folder;
  private final Resource header;
  private final List<Stored> trials = new ArrayList<>();

  SampleFiles(CtfFolder files, Resource header, Reading reading) throws IOException {
    folder = files.path();
    this.header = header;
    long trialBytes = 4L * header.perTrial() * header.channels().size();
    for (Path part : files.parts()) {
      BinaryFile file = BinaryFile.of(part);
      if (file.size() < HEADER_BYTES || !FixedText.at(file.read(0, 8), 0, 8).startsWith("MEG4")) {
        throw InputException.in(
            part, "it does not start as CTF's samples do. Copy the data set again.");
      }
      long whole = (file.size() - HEADER_BYTES) / trialBytes;
      Limit.SAMPLES.require((trials.size() + whole) * header.perTrial());
      if (trials.size() + whole > MOST_TRIALS) {
        throw InputException.in(
            part, "it holds more trials than a data set can. Copy the data set again.");
      }
      for (int i = 0; i < whole; i++) {
        trials.add(new Stored(file, HEADER_BYTES + i * trialBytes));
      }
      if (HEADER_BYTES + whole * trialBytes < file.size()) {
        if (trials.isEmpty() || reading.choice(CUT, "keep").isEmpty()) {
          throw InputException.in(
              part,
              "it ends in the middle of a trial, so it was cut short or has another header. Copy it"
                  + " again"
                  + (trials.isEmpty()
                      ? "."
                      : ", or take the whole trials with ‘reading option’ cut=keep."));
        }
        // Later parts would follow a gap.
        break;
      }
    }
    if (trials.isEmpty()) {
      throw InputException.in(folder, "it holds no samples. Copy the data set again.");
    }
    if (trials.size() < header.trials()) {
      reading
          .monitor()
          .warn(
              folder
                  + " holds "
                  + trials.size()
                  + " of its "
                  + header.trials()
                  + " trials. Check that all its .meg4 files were copied whole.");
    }
  }

  /** The trials end to end, as far as the acquisition went. */
  Samples samples(Reading reading) {
    int length =
        reading.choice(CLOCK, "ignore").isPresent()
            ? trials.size() * header.perTrial()
            : recorded(reading.monitor());
    return Samples.of(header.channels().size(), length, this::read);
  }

  private Matrix read(int start, int count) {
    double[] scales = header.scales();
    int perTrial = header.perTrial();
    Matrix block = Matrix.zeros(scales.length, count);
    for (int done = 0; done < count; ) {
      int trial = (start + done) / perTrial;
      int first = (start + done) % perTrial;
      int size = Math.min(count - done, perTrial - first);
      // A short trial comes in one read.
      int together = (long) perTrial * scales.length <= 1 << 20 ? scales.length : 1;
      for (int from = 0; from < scales.length; from += together) {
        ByteBuffer bytes = bytes(trial, from, first, (together - 1) * perTrial + size);
        for (int c = from; c < from + together; c++) {
          for (int t = 0; t < size; t++) {
            block.set(c, done + t, scales[c] * bytes.getInt(4 * ((c - from) * perTrial + t)));
          }
        }
      }
      done += size;
    }
    return block;
  }

  private ByteBuffer bytes(int trial, int channel, int first, int count) {
    Stored stored = trials.get(trial);
    return stored.file.read(
        stored.offset + 4 * ((long) channel * header.perTrial() + first), 4 * count);
  }

  /** An acquisition that is stopped early fills its last trial with zeros, the clock's too. */
  private int recorded(Monitor monitor) {
    int clock = header.row("SCLK01");
    int perTrial = header.perTrial();
    int all = trials.size() * perTrial;
    int end = all;
    boolean running = false;
    for (int at = 0; clock >= 0 && at < all; ) {
      monitor.step("Reading the clock", at, all);
      int size = Math.min(CLOCK_PIECE, perTrial - at % perTrial);
      ByteBuffer ticks = bytes(at / perTrial, clock, at % perTrial, size);
      for (int t = 0; t < size; t++) {
        boolean zero = ticks.getInt(4 * t) == 0;
        if (!zero && end < all) {
          monitor.warn(
              folder
                  + " is read up to "
                  + Text.number(end / header.rateHz())
                  + " s, where its clock stops. It runs again later; ‘reading option’ clock=ignore"
                  + " takes all samples.");
          return end;
        }
        running |= !zero;
        end = zero && running ? Math.min(end, at + t) : end;
      }
      at += size;
    }
    if (end < all) {
      monitor.note(
          folder
              + ": the acquisition stopped at "
              + Text.number(end / header.rateHz())
              + " s, and the zeros after that are left out.");
    }
    return end;
  }
}
