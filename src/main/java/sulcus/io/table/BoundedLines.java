package sulcus.io.table;

import java.io.IOException;
import java.io.Reader;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Limit;

/** Stops at a line that never ends, before it fills the memory. */
final class BoundedLines extends Reader {
  private final Reader text;
  private long length;

  BoundedLines(Reader text) {
    this.text = text;
  }

  @Override
  public int read(char[] buffer, int offset, int most) throws IOException {
    int count = text.read(buffer, offset, most);
    int last = offset + count - 1;
    while (last >= offset && buffer[last] != '\n' && buffer[last] != '\r') {
      last--;
    }
    length = last >= offset ? offset + count - 1L - last : length + Math.max(0, count);
    Limit.LINE.require(length);
    // What a crash or a broken copy leaves; no encoding of text has such a run.
    if (count > 1024 && IntStream.range(offset, offset + count).allMatch(i -> buffer[i] == 0)) {
      throw new InputException(
          "It holds a long run of zero bytes, so it is damaged or is not text. Copy or save it"
              + " again.");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
