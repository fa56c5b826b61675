package sulcus.io.nihon;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.internal.CompanionFiles;
import sulcus.io.internal.StoredUnits;
import sulcus.signal.Band;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;

/** Reads Nihon Kohden's {@code .EEG} files, whose ending is also that of BrainVision's samples. */
@Plugin(type = FormatReader.class, priority = -1)
public final class NihonKohdenReader implements FormatReader {
  private static final String BLOCK = "block";

  @Override
  public String formatName() {
    return "Nihon Kohden";
  }

  @Override
  public List<String> extensions() {
    return List.of(".eeg");
  }

  @Override
  public List<String> options() {
    return List.of(BLOCK, "encoding");
  }

  /** The files that lie beside a recording start alike, so the ending counts too. */
  @Override
  public boolean recognises(Path file) throws IOException {
    return Text.lower(file.toString()).endsWith(".eeg")
        && CompanionFiles.start(file, 16).matches("(EEG|QI|DAE)-\\d{3}[\\w ]+ V\\d\\d\\.\\d\\d");
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    BinaryFile file = BinaryFile.of(path);
    List<DataBlock> all = DataBlock.all(file);
    Optional<Double> chosen = reading.number(BLOCK);
    if (chosen.isPresent() && !(chosen.get() >= 1 && chosen.get() <= all.size())) {
      throw InputException.in(
          path,
          "it has "
              + Text.count(all.size(), "block")
              + ", so ‘reading option’ block must be from 1 to "
              + all.size()
              + ".");
    }
    int from = chosen.map(Double::intValue).orElse(1) - 1;
    List<DataBlock> blocks = all.subList(from, chosen.isPresent() ? from + 1 : all.size());
    DataBlock first = blocks.get(0);
    if (blocks.stream()
        .anyMatch(
            block -> block.rateHz() != first.rateHz() || !block.codes().equals(first.codes()))) {
      throw InputException.in(
          path,
          "its "
              + all.size()
              + " blocks differ in their channels or rates. Choose one, as with ‘reading option’"
              + " block=1.");
    }
    Samples samples = Samples.joined(blocks.stream().map(block -> block.samples(file)).toList());
    double rate = first.rateHz();
    List<Event> events = new ArrayList<>();
    int end = 0;
    for (DataBlock block : blocks.subList(0, blocks.size() - 1)) {
      end += block.length();
      events.add(new Event(end / rate, 0, "boundary"));
    }
    Optional<Path> names = CompanionFiles.beside(path, ".21e");
    Optional<Path> log = CompanionFiles.beside(path, ".log");
    if (log.isPresent()) {
      double before =
          all.stream()
              .limit(from)
              .mapToDouble(block -> (double) block.length() / block.rateHz())
              .sum();
      Formats.guarded(log.get(), "Nihon Kohden log", () -> EventLog.read(log.get(), reading))
          .stream()
          .map(event -> new Event(event.onset() - before, 0, event.name()))
          .filter(
              event ->
                  !event.name().isEmpty()
                      && event.onset() >= 0
                      && event.onset() <= samples.length() / rate)
          .forEach(events::add);
    } else {
      reading
          .monitor()
          .warn(
              path
                  + ": its .LOG file is missing, so it has no events. Put that file in the same"
                  + " folder.");
    }
    return new Contents(
        List.of(
            new Recording(
                Inputs.sensors(first.codes(), names, path, reading.monitor()),
                rate,
                samples,
                events,
                Band.ALL),
            StoredUnits.microvolts(samples.channels())),
        Stream.concat(names.stream(), log.stream()).toList());
  }
}
