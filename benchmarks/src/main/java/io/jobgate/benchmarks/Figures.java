package io.jobgate.benchmarks;

/** Rounds measurements for the results. */
final class Figures {
  private Figures() {}

  static double tenths(double value) {
    return Math.round(10 * value) / 10.0;
  }

  static double hundredths(double value) {
    return Math.round(100 * value) / 100.0;
  }
}
