package sulcus.command.internal.group;

import java.util.Objects;
import java.util.Optional;
import sulcus.anatomy.Folds;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.group.Morph;

/** Chooses the way from a person's sources to a built-in cortex. */
public final class CommonCortex {
  private CommonCortex() {}

  /** Along the folds if the sources lie on a cortex, and else through MNI space. */
  public static Morph morph(Sources own, SourceSpace common, double fwhmMm, Monitor monitor) {
    Optional<Folds> folds = own.folds(monitor);
    if (folds.isPresent()) {
      return Morph.alongFolds(own.space().aligned(folds.get(), null), common, fwhmMm, monitor);
    }
    Transform toCommon =
        Transform.identity(Frame.MRI, Frame.MNI)
            .then(Objects.requireNonNull(common.warp()).affine().inverse());
    return Morph.of(own.space().warped(own.warp(monitor)), toCommon, common, fwhmMm, monitor);
  }
}
