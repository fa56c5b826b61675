package sulcus.anatomy.segment;

/**
 * What was found of the skull above the middle of the cranium. The base is always guessed.
 *
 * @param medianMm its thickness
 * @param guessedShare where the scan shows no clear edge on one side or both, from 0 to 1
 */
public record Skull(double medianMm, double guessedShare) {}
