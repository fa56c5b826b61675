package sulcus.io.positions;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import sulcus.geometry.Vec3;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.io.internal.Xml;
import sulcus.io.table.TextFile;
import sulcus.signal.Montage;

/**
 * Brain Products' XML: measured positions ({@code .bvct}) and cap layouts ({@code .bvef}), x to the
 * right and y to the nose.
 */
final class CapTrak {
  private static final List<String> FIELDS =
      List.of("Name", "X", "Y", "Z", "Theta", "Phi", "Radius");

  private CapTrak() {}

  static Montage read(Path file, Reading reading) throws IOException {
    MontageBuilder builder = new MontageBuilder(file, reading);
    try (BufferedReader text = TextFile.of(file).openShort()) {
      XMLStreamReader xml = Xml.stream(text);
      Map<String, String> fields = new HashMap<>();
      while (xml.hasNext()) {
        int event = xml.next();
        String element = xml.hasName() ? xml.getLocalName() : "";
        if (event == XMLStreamConstants.START_ELEMENT && FIELDS.contains(element)) {
          fields.put(element, xml.getElementText().strip());
        }
        // A measurement also lists the cap's nominal places, in elements of another name.
        else if (element.equals("CapTrakElectrode") || element.equals("Electrode")) {
          if (event == XMLStreamConstants.END_ELEMENT) {
            add(
                builder,
                new Line(
                    file,
                    xml.getLocation().getLineNumber(),
                    "",
                    FIELDS.stream().map(key -> fields.getOrDefault(key, "")).toList()));
          }
          fields.clear();
        }
      }
    } catch (XMLStreamException e) {
      throw builder.fault(
          "it is not well-formed XML"
              + (e.getLocation() == null ? "" : " in line " + e.getLocation().getLineNumber())
              + ". Export it again.");
    }
    return builder.buildUpright("");
  }

  private static void add(MontageBuilder builder, Line fields) {
    builder.add(
        fields.word(0),
        fields.word(1).isEmpty()
            ? new SignedAngles(fields.value(4), fields.value(5)).direction().times(fields.value(6))
            : fields.point(1));
  }

  static List<String> lines(Montage head) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>",
                "<BrainVisionCapTrakFileV1>",
                "  <CapTrakFileVersion>1.10</CapTrakFileVersion>",
                "  <CapTrakElectrodeList>"));
    for (NamedPoint point : NamedPoint.of(head, "Nasion", "LPA", "RPA")) {
      Vec3 p = point.position();
      SignedAngles angles = SignedAngles.of(p);
      List<String> values =
          Stream.concat(
                  Stream.of(
                      point.name().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")),
                  DoubleStream.of(p.x(), p.y(), p.z(), angles.theta(), angles.phi(), p.norm())
                      .mapToObj(NamedPoint::numbers))
              .toList();
      lines.add("    <CapTrakElectrode>");
      for (int i = 0; i < FIELDS.size(); i++) {
        lines.add("      <" + FIELDS.get(i) + ">" + values.get(i) + "</" + FIELDS.get(i) + ">");
      }
      lines.addAll(List.of("      <Channel>0</Channel>", "    </CapTrakElectrode>"));
    }
    lines.addAll(List.of("  </CapTrakElectrodeList>", "</BrainVisionCapTrakFileV1>"));
    return lines;
  }
}
