package sulcus.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.io.Reading;
import sulcus.testing.Messages;

/** Rows that look like a header or a comment. */
class TableTest {
  @TempDir Path folder;
  private final Messages messages = new Messages();

  private Table table(String text) throws IOException {
    return Table.read(
        Files.writeString(folder.resolve("t.tsv"), text.replace('|', '\t').replace('/', '\n')),
        Reading.anything(messages));
  }

  private static List<String> names(Table table) {
    return table.rows().stream().map(row -> row.text(0)).toList();
  }

  @ParameterizedTest
  @CsvSource({"sub-01,89+", "sub-01,>89", "sub-01,unknown", "sub-pilot,89+"})
  void aWordForANumberInTheFirstRowMakesNoHeader(String person, String age) throws IOException {
    Table table =
        table("participant_id|age|sex/" + person + "|" + age + "|F/sub-02|31|M/sub-03|40|F/");
    assertThat(table.find("age")).isEqualTo(1);
    assertThat(names(table)).containsExactly(person, "sub-02", "sub-03");
  }

  @Test
  void aNumberedNameIsNoCommentButARowThatWasStruckOutIs() throws IOException {
    assertThat(names(table("name|x|y/#1|1|2/# a remark/#2|3|4/"))).containsExactly("#1", "#2");
    assertThat(names(table("onset|value/1|5/#2|6/3|7/"))).containsExactly("1", "3");
    assertThat(messages.notes()).isEmpty();
    assertThat(names(table("name|x|y/a|1|2/#b|3|4/'#c|5|6/"))).containsExactly("a", "#c");
    assertThat(messages.notes()).singleElement().asString().contains("line 3", "'#b");
  }
}
