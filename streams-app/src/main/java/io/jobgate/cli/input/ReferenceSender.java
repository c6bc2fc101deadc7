package io.jobgate.cli.input;

import com.google.protobuf.Message;
import io.jobgate.cli.output.ProgressBar;
import io.jobgate.cli.output.Terminal;
import io.jobgate.finding.Limits;
import io.jobgate.kafka.Publisher;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.TransitGenerator;
import io.jobgate.ndd.TransitSet;
import io.jobgate.plan.MatrixManifest;
import io.jobgate.plan.MatrixPartKey;
import io.jobgate.plan.MatrixParts;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import java.util.List;
import java.util.UUID;

/**
 * Publishes a Model's reference entries. A generator that is too large for a record goes in parts.
 */
public final class ReferenceSender {
  private final Publisher publisher;
  private final ProgressBar progress;
  private long sentBytes;

  public ReferenceSender(Publisher publisher, Terminal terminal) {
    this.publisher = publisher;
    progress = new ProgressBar(terminal);
  }

  public void send(Model model) {
    try {
      for (ReferenceKind kind : ReferenceKind.values()) {
        for (Message entry : kind.entriesOf(model)) {
          String key = ReferenceKey.of(kind, entry).toString();
          if (entry instanceof TransitGenerator generator
              && entry.getSerializedSize() > Limits.VALUE_BYTES) {
            sendInParts(key, generator, model);
          } else {
            publisher.send(key, entry.toByteArray());
            advance(entry, model);
          }
        }
      }
    } finally {
      progress.clear();
    }
  }

  private void sendInParts(String key, TransitGenerator generator, Model model) {
    List<List<TransitSet.TransitValue>> parts = MatrixParts.split(generator.getTransitSet());
    var manifest =
        new MatrixManifest(
            generator.toBuilder().clearTransitSet().build(),
            UUID.randomUUID().toString(),
            parts.size());
    for (MatrixPartKey part : manifest.keys()) {
      TransitSet pairs = TransitSet.newBuilder().addAllTransits(parts.get(part.index())).build();
      publisher.sendBeside(key, part.toString(), pairs.toByteArray());
      advance(pairs, model);
    }
    // If a part fails, the old generator's record must stay the last of its key.
    publisher.flush();
    publisher.sendBeside(key, key, manifest.toRecord().toByteArray());
  }

  private void advance(Message sent, Model model) {
    sentBytes += sent.getSerializedSize();
    progress.show("publishing", sentBytes, model.getSerializedSize());
  }
}
