package io.jobgate.ledger;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.TransitGenerator;
import io.jobgate.plan.Generator;
import io.jobgate.plan.MatrixManifest;
import io.jobgate.plan.MatrixPartKey;
import io.jobgate.plan.MatrixParts;
import io.jobgate.plan.Plan;
import io.jobgate.plan.ReferenceData;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import io.jobgate.stored.PackedPairs;
import io.jobgate.stored.Stored;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A plan's reference data as its state topic shows it, built up record by record. Compaction can
 * put a matrix's parts after the record that completes them, so either may come first.
 */
public final class StatedPlan {
  private final ReferenceData data = new ReferenceData();
  private final Plan plan = new Plan();
  private final Map<MatrixPartKey, ByteString> parts = new HashMap<>();
  private final Map<String, TransitGenerator> generatorRecords = new HashMap<>();
  private final Map<String, MatrixManifest> incomplete = new HashMap<>();
  private final boolean keepsParts;
  private boolean rechecking;
  private long revision;

  /** Only with {@code keepsParts} can {@link #partsOf} be asked. */
  public StatedPlan(boolean keepsParts) {
    this.keepsParts = keepsParts;
  }

  /** Takes any record of the state topic, with an empty value for a tombstone. */
  public void apply(String key, Stored value) {
    if (value.hasStatus()) {
      plan.remember(value.getStatus().getLocationsKnown(), value.getStatus().getVehiclesKnown());
      rechecking = value.getStatus().getRechecking();
    } else if (key.startsWith(StateKeys.REFERENCE)) {
      String name = key.substring(StateKeys.REFERENCE.length());
      ByteString binary = value.getReference().hasValue() ? value.getReference().getValue() : null;
      MatrixPartKey.parse(name).ifPresent(part -> setPart(part, binary));
      ReferenceKey.parse(name)
          .ifPresent(entry -> set(entry, binary == null ? null : entry.decode(binary)));
    }
  }

  private void setPart(MatrixPartKey key, @Nullable ByteString binary) {
    parts.compute(key, (same, old) -> binary);
    joinIfComplete(key.generatorId());
  }

  private void set(ReferenceKey key, @Nullable Message value) {
    revision++;
    if (key.kind() != ReferenceKind.TRANSIT_GENERATOR) {
      plan.set(key, value);
      data.set(key, value);
      return;
    }
    var record = (TransitGenerator) value;
    Optional<MatrixManifest> manifest = Optional.ofNullable(record).flatMap(MatrixManifest::of);
    if (Objects.equals(record, generatorRecords.get(key.id())) && manifest.isPresent()) {
      // The ledger has stated the matrix in use again.
      incomplete.remove(key.id());
      release(manifest.get());
    } else if (manifest.isPresent()) {
      incomplete.put(key.id(), manifest.get());
      joinIfComplete(key.id());
    } else {
      setGenerator(key.id(), record, record == null ? null : Generator.of(record));
    }
  }

  private void joinIfComplete(String generatorId) {
    MatrixManifest manifest = incomplete.get(generatorId);
    if (manifest != null && parts.keySet().containsAll(manifest.keys())) {
      setGenerator(
          generatorId, manifest.toRecord(), MatrixParts.join(manifest, this::part).orElseThrow());
      release(manifest);
    }
  }

  private void release(MatrixManifest manifest) {
    if (!keepsParts) {
      manifest.keys().forEach(parts::remove);
    }
  }

  private void setGenerator(
      String id, @Nullable TransitGenerator record, @Nullable Generator generator) {
    revision++;
    incomplete.remove(id);
    generatorRecords.compute(id, (same, old) -> record);
    plan.setGenerator(id, generator);
    data.setGenerator(id, generator);
  }

  private PackedPairs part(MatrixPartKey key) {
    return StoredCodec.pairs(requireNonNull(parts.get(key)));
  }

  public ReferenceData data() {
    return data;
  }

  public Plan plan() {
    return plan;
  }

  /** Whether the validated topic does not yet reflect the plan. */
  public boolean isRechecking() {
    return rechecking || !incomplete.isEmpty();
  }

  /** Grows whenever an entry changes. */
  public long revision() {
    return revision;
  }

  /**
   * The entries in order of id, as they were sent. A large generator is the record that completes
   * its parts. The dimensions may be absent.
   */
  public Model model() {
    Model.Builder model = Model.newBuilder();
    for (ReferenceKind kind : ReferenceKind.values()) {
      data.entries(kind)
          .forEach(
              (id, entry) -> {
                if (kind == ReferenceKind.DIMENSIONS) {
                  model.setField(kind.field(), entry);
                } else {
                  model.addRepeatedField(
                      kind.field(),
                      kind == ReferenceKind.TRANSIT_GENERATOR
                          ? requireNonNull(generatorRecords.get(id))
                          : entry);
                }
              });
    }
    return model.buildPartial();
  }

  public Iterable<PackedPairs> partsOf(MatrixManifest manifest) {
    return () -> manifest.keys().stream().map(this::part).iterator();
  }
}
