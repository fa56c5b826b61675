package sulcus.command;

import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.Regularisation;

/**
 * The option {@code depth}: the exponent of the sources' weights, and whether they are of the
 * whitened gain.
 */
record Depth(double exponent, boolean whitened) {
  static final Depth WHITENED = new Depth(0.5, true);

  static Depth parse(String text) {
    return text.strip().equalsIgnoreCase("whitened")
        ? WHITENED
        : new Depth(Values.number("--depth", text, 0, 2), false);
  }

  LinearInverse inverse(
      InverseProblem problem,
      LinearInverse.Method method,
      Regularisation regularisation,
      Monitor monitor) {
    return LinearInverse.of(problem, method, exponent, whitened, regularisation, monitor);
  }

  @Override
  public String toString() {
    return whitened ? "whitened" : Text.number(exponent, 15);
  }
}
