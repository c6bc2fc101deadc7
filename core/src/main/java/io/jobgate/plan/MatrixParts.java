package io.jobgate.plan;

import com.google.protobuf.CodedOutputStream;
import io.jobgate.ndd.TransitSet;
import io.jobgate.stored.PackedPairs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Cuts a large transit set into parts, packs them for storage, and joins them again. */
public final class MatrixParts {
  /** Well under the limit on a value, so that each part is a short step for the pipeline. */
  private static final int PART_BYTES = 512 * 1024;

  private MatrixParts() {}

  /** The pairs of each part, in order. */
  public static List<List<TransitSet.TransitValue>> split(TransitSet set) {
    List<List<TransitSet.TransitValue>> parts = new ArrayList<>();
    List<TransitSet.TransitValue> pairs = set.getTransitsList();
    for (int start = 0, end = 0; start < pairs.size(); start = end) {
      for (int bytes = 0; end < pairs.size() && bytes < PART_BYTES; end++) {
        bytes +=
            CodedOutputStream.computeMessageSize(TransitSet.TRANSITS_FIELD_NUMBER, pairs.get(end));
      }
      parts.add(pairs.subList(start, end));
    }
    return parts;
  }

  public static PackedPairs pack(TransitSet part) {
    Map<String, Integer> indexes = new LinkedHashMap<>();
    PackedPairs.Builder packed = PackedPairs.newBuilder();
    for (TransitSet.TransitValue pair : part.getTransitsList()) {
      packed
          .addFrom(indexes.computeIfAbsent(pair.getFromId(), id -> indexes.size()))
          .addTo(indexes.computeIfAbsent(pair.getToId(), id -> indexes.size()))
          .addValues(pair.getValue());
    }
    return packed.addAllLocationIds(indexes.keySet()).build();
  }

  public static TransitSet unpack(PackedPairs part) {
    TransitSet.Builder set = TransitSet.newBuilder();
    for (int i = 0; i < part.getValuesCount(); i++) {
      set.addTransits(
          TransitSet.TransitValue.newBuilder()
              .setFromId(part.getLocationIds(part.getFrom(i)))
              .setToId(part.getLocationIds(part.getTo(i)))
              .setValue(part.getValues(i)));
    }
    return set.build();
  }

  /** Empty if the parts name more locations than a matrix may have. */
  public static Optional<Generator> join(
      MatrixManifest manifest, Function<MatrixPartKey, PackedPairs> parts) {
    var matrix = new TransitMatrix.Builder();
    for (MatrixPartKey key : manifest.keys()) {
      PackedPairs part = parts.apply(key);
      int[] indexes = part.getLocationIdsList().stream().mapToInt(matrix::indexOf).toArray();
      if (IntStream.of(indexes).anyMatch(index -> index >= TransitMatrix.MOST_LOCATIONS)) {
        return Optional.empty();
      }
      for (int i = 0; i < part.getValuesCount(); i++) {
        matrix.add(indexes[part.getFrom(i)], indexes[part.getTo(i)], part.getValues(i));
      }
    }
    return Optional.of(new Generator(manifest.declaration(), matrix.build()));
  }

  /** Whether the set names more locations than a matrix in parts may have. */
  public static boolean hasTooManyLocations(TransitSet set) {
    Set<String> ids = new HashSet<>();
    for (int i = 0; i < set.getTransitsCount() && ids.size() <= TransitMatrix.MOST_LOCATIONS; i++) {
      ids.add(set.getTransits(i).getFromId());
      ids.add(set.getTransits(i).getToId());
    }
    return ids.size() > TransitMatrix.MOST_LOCATIONS;
  }
}
