package io.jobgate.finding;

/**
 * Input above these sizes is {@link Rule#TOO_LARGE}. The topics' size limits are derived from them.
 */
public final class Limits {
  public static final int JOB_BYTES = 256 * 1024;
  public static final int VALUE_BYTES = 900 * 1024;
  public static final int KEY_AND_HEADER_BYTES = 32 * 1024;
  public static final int ID_BYTES = 1024;
  public static final int ATTRIBUTES = 1000;
  public static final int WINDOWS = 1000;
  public static final int VEHICLE_IDS = 10_000;
  public static final int CYCLES = 1000;
  public static final int DAYS = 366;
  public static final int NESTING = 64;

  private Limits() {}
}
