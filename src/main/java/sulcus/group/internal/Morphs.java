package sulcus.group.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Folds;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.group.Morph;

/**
 * The ways from people's sources to common ones. People who follow each other on one head share
 * one.
 */
public final class Morphs {
  private final SourceSpace common;
  private final double fwhmMm;
  private final Monitor monitor;
  private List<Object> matched = List.of();
  private @Nullable Morph last;

  public Morphs(SourceSpace common, double fwhmMm, Monitor monitor) {
    this.common = common;
    this.fwhmMm = fwhmMm;
    this.monitor = monitor;
  }

  public Morph of(Sources own) {
    List<Object> key = List.of(own.space().positions(), own.head());
    if (last == null || !key.equals(matched)) {
      last = find(own);
      matched = key;
    }
    return last;
  }

  /** Along the folds if the sources lie on a cortex, and else through MNI space. */
  private Morph find(Sources own) {
    Optional<Folds> folds = common.folds() == null ? Optional.empty() : own.folds(monitor);
    if (folds.isPresent()) {
      return Morph.alongFolds(own.space().aligned(folds.get(), null), common, fwhmMm, monitor);
    }
    Transform toCommon =
        Transform.identity(Frame.MRI, Frame.MNI)
            .then(Objects.requireNonNull(common.warp()).affine().inverse());
    return Morph.of(own.space().warped(own.warp(monitor)), toCommon, common, fwhmMm, monitor);
  }
}
