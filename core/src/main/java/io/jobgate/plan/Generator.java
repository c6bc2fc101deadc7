package io.jobgate.plan;

import io.jobgate.ndd.TransitGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A transit generator as the checks keep it, since a large one would not fit the heap as a message.
 *
 * @param declaration the generator without its transit set
 * @param matrix null where it has no transit set
 */
public record Generator(TransitGenerator declaration, @Nullable TransitMatrix matrix) {
  public static Generator of(TransitGenerator generator) {
    return new Generator(
        generator.toBuilder().clearTransitSet().buildPartial(),
        generator.hasTransitSet() ? TransitMatrix.of(generator.getTransitSet()) : null);
  }

  /** Whether the id names a generator that classes may use without declaring it. */
  public static boolean isBuiltIn(String id) {
    return id.equals("roadnetwork_time") || id.equals("roadnetwork_distance");
  }

  /** Whether its amounts come from the road network, which only the solver sees. */
  public boolean isRoadNetwork() {
    return matrix == null && !declaration.hasRequestId();
  }

  /** Its pairs; null unless they are all that the solver will use. */
  public @Nullable TransitMatrix knownPairs() {
    return declaration.hasRequestId() ? null : matrix;
  }
}
