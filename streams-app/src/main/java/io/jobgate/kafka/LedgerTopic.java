package io.jobgate.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.zip.CRC32;
import org.apache.kafka.common.TopicPartition;

/** The internal topic that takes each plan's inputs to its ledger. None of this may ever change. */
public final class LedgerTopic {
  public static final String NAME = "plans";
  public static final String STORE = "ledger";
  public static final int PARTITIONS = 8;

  /** An event may hold a job of the largest size twice: in its original format, and in binary. */
  public static final int LARGEST_RECORD = 3 * 1024 * 1024;

  private LedgerTopic() {}

  public static TopicPartition partitionOf(String applicationId, String plan) {
    return new TopicPartition(of(applicationId), partitionOf(plan.getBytes(UTF_8)));
  }

  public static String of(String applicationId) {
    return applicationId + "-" + NAME + "-repartition";
  }

  public static String changelogOf(String applicationId) {
    return applicationId + "-" + STORE + "-changelog";
  }

  /** Our own hash, so that no producer setting can move a plan away from its state. */
  public static int partitionOf(byte[] plan) {
    var hash = new CRC32();
    hash.update(plan);
    return Math.floorMod(hash.getValue(), PARTITIONS);
  }
}
