package sulcus.io.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import sulcus.core.Text;

/** Text in a binary header. */
public final class FixedText {
  private FixedText() {}

  /** What stands in a field before its first zero byte. */
  public static String at(ByteBuffer bytes, int offset, int size) {
    byte[] field = new byte[size];
    bytes.get(offset, field);
    int end = 0;
    while (end < size && field[end] != 0) {
      end++;
    }
    return Text.decode(Arrays.copyOf(field, end)).strip();
  }
}
