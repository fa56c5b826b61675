package sulcus.io.result;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.internal.fold.Fsaverage;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;
import sulcus.io.Contents;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.fif.ForwardReader;
import sulcus.io.fif.ForwardSolution;
import sulcus.io.fif.SourcePart;
import sulcus.io.internal.ForwardSources;
import sulcus.io.internal.GainAxes;
import sulcus.signal.Channel;
import sulcus.signal.Coil;

/** Gives a forward solution of MNE-Python's what a lead field's folder holds. */
final class ForwardFile {
  private final Path file;
  private final ForwardSolution solution;
  private final Reading reading;
  private final List<Path> read = new ArrayList<>();

  private ForwardFile(Path file, ForwardSolution solution, Reading reading) {
    this.file = file;
    this.solution = solution;
    this.reading = reading;
  }

  /** Other contents stay as they are. */
  static Contents completed(Path file, Contents contents, Reading reading) {
    return contents
        .first(ForwardSolution.class)
        .filter(any -> reading.wanted().isAssignableFrom(LeadField.class))
        .map(
            found ->
                Formats.guarded(
                    file,
                    "forward solution",
                    () -> new ForwardFile(file, found, reading).addedTo(contents)))
        .orElse(contents);
  }

  private Contents addedTo(Contents contents) {
    Sources placed = placed();
    SourceSpace sources = placed.space();
    Transform toModel =
        solution
            .surfaceToHead()
            .inverse()
            .then(
                Transform.translation(
                    Frame.SURFACE, sources.positions().frame(), placed.head().surfaceOffset()));
    LeadField field =
        new LeadField(
            solution.sensors().channels().stream().map(own -> moved(own, toModel)).toList(),
            sources,
            solution.orientation(),
            solution.orientation() == Orientation.FREE
                ? GainAxes.turned(solution.gain(), toModel)
                : solution.gain());
    Map<String, Object> head = HeadFiles.describe(placed.head());
    head.put("frame", Text.id(sources.positions().frame()));
    head.put("model", LeadFieldFiles.FOREIGN);
    Manifest made =
        Manifest.of(
            LeadFieldFiles.KIND,
            LeadFieldFiles.FOREIGN,
            Fsaverage.isUnder(sources) ? Map.of("head", TemplateHead.FSAVERAGE) : Map.of(),
            List.of(),
            List.of(),
            Map.of("head", head, LeadFieldFiles.TO_MODEL, HeadFiles.rows(toModel)),
            List.of());
    return new Contents(
        Stream.concat(contents.items().stream(), Stream.of(field, made)).toList(),
        Stream.concat(contents.companions().stream(), read.stream()).toList());
  }

  private Channel moved(Channel channel, Transform toModel) {
    Coil coil = channel.coil();
    Transform helmet = solution.sensors().deviceToHead();
    Vec3 place = coil != null && helmet != null ? helmet.apply(coil.origin()) : channel.position();
    return channel.withPosition(place == null ? null : toModel.apply(place));
  }

  /** By the head or the scan that the user names, or else by what the file says. */
  private Sources placed() {
    List<SourcePart> parts = solution.parts();
    Optional<Contents> given = reading.option(ForwardReader.MRI).map(this::anatomy);
    Optional<HeadModel> head = given.flatMap(found -> found.first(HeadModel.class));
    if (head.isPresent()) {
      return new Sources(
          ForwardSources.inHead(ForwardSources.of(parts, Frame.MRI), head.get(), file),
          HeadFrame.of(head.get()));
    }
    if (ForwardSources.areFsaverage(parts)) {
      tell("are fsaverage's.");
      SourceSpace sources = ForwardSources.of(parts, Frame.MRI);
      return new Sources(
          sources.aligned(sources.folds(), Warp.of(Fsaverage.TO_MNI)),
          new HeadFrame(Fsaverage.TO_MNI, null, null, Vec3.ZERO));
    }
    Optional<Vec3> offset =
        given
            .flatMap(found -> found.first(Volume.class))
            .map(Volume::surfaceOffset)
            .or(
                () ->
                    parts.stream()
                        .flatMap(part -> Stream.ofNullable(part.surfaceOffset()))
                        .findFirst());
    if (offset.isPresent()) {
      tell("are in the scan's world, " + offset.get() + " mm from FreeSurfer's surface frame.");
      return new Sources(
          ForwardSources.shifted(ForwardSources.of(parts, Frame.MRI), offset.get()),
          new HeadFrame(null, null, null, offset.get()));
    }
    if (!parts.get(0).isSurface()
        && solution.surfaceToHead().equals(Transform.identity(Frame.SURFACE, Frame.HEAD))) {
      tell("are in the sensors' head frame, since it was made without an MRI.");
      return new Sources(ForwardSources.of(parts, Frame.HEAD), HeadFrame.UNKNOWN);
    }
    tell(
        "stay in FreeSurfer's surface frame, since it does not say where its scan lies. For the"
            + " scan's world, give ‘reading option’ mri=T1.mgz, or mri= and the person's head"
            + " model.");
    return new Sources(
        ForwardSources.of(parts, Frame.MRI), new HeadFrame(null, null, null, Vec3.ZERO, true));
  }

  private void tell(String finding) {
    reading.monitor().note("The sources of " + file.getFileName() + " " + finding);
  }

  private Contents anatomy(String text) {
    Path path = TemplateHead.isName(text) ? TemplateHead.folder(text) : Path.of(text);
    if (!Manifest.existsIn(path) && !Text.lower(text).matches("(?s).*\\.mg[zh]")) {
      throw new UsageException(
          "‘reading option’ mri is \""
              + text
              + "\", but must be a head model, or a scan of the FreeSurfer subject such as"
              + " T1.mgz.");
    }
    Class<?> wanted = Manifest.existsIn(path) ? HeadModel.class : Volume.class;
    Contents found = Results.read(path, new Reading(wanted, Map.of(), reading.monitor()));
    if (found.first(wanted).isEmpty()) {
      throw InputException.in(path, "it is no head model, which ‘reading option’ mri needs.");
    }
    if (!TemplateHead.isName(text)) {
      read.addAll(found.companions());
    }
    return found;
  }
}
