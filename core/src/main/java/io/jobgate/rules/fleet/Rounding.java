package io.jobgate.rules.fleet;

/** Compares sums of floats with a tolerance, so that a rounding error cannot hold a job. */
public final class Rounding {
  private Rounding() {}

  /** 0.1 + 0.2 is within 0.3; the next float after a bound is not. */
  public static boolean isWithin(double value, double bound) {
    return value <= bound || value < bound + Math.ulp((float) bound);
  }
}
