package io.jobgate.ledger;

import io.jobgate.ndd.Job;
import io.jobgate.rules.job.TaskRole;
import io.jobgate.stored.JobEntry;
import io.jobgate.stored.Progress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which published job has a task id. Most task ids are their job's id, a colon and a word. Those
 * are not stored, since the job's own entry tells; that spares most of a job's reads and writes.
 */
final class TaskIndex {
  private final LedgerStore store;
  private final Progress.Builder progress;

  TaskIndex(LedgerStore store, Progress.Builder progress) {
    this.store = store;
    this.progress = progress;
  }

  static List<String> idsOf(Job job) {
    List<String> ids = new ArrayList<>(2);
    for (TaskRole role : TaskRole.of(job)) {
      ids.add(role.task(job).getTaskId());
    }
    return ids;
  }

  static List<String> ownedBy(@Nullable JobEntry entry) {
    return entry != null && entry.hasPublishedDigest()
        ? idsOf(StoredCodec.job(entry.getJob()))
        : List.of();
  }

  /** The owner. Where that is {@code asker} itself, the answer may be null. */
  @Nullable String ownerOf(String taskId, @Nullable String asker) {
    int colon = taskId.lastIndexOf(':');
    String stored = colon < 0 || progress.getHasBorrowedTaskIds() ? store.taskOwner(taskId) : null;
    if (stored != null || colon < 0 || (asker != null && isNamedAfter(taskId, asker))) {
      return stored;
    }
    String namesake = taskId.substring(0, colon);
    return ownedBy(store.job(namesake)).contains(taskId) ? namesake : null;
  }

  /** Must go with the storing of the job's entry as published. */
  void claim(String taskId, String jobId) {
    if (!isNamedAfter(taskId, jobId)) {
      store.putTaskOwner(taskId, jobId);
      progress.setHasBorrowedTaskIds(progress.getHasBorrowedTaskIds() || taskId.indexOf(':') >= 0);
    }
  }

  void free(String taskId, String jobId) {
    if (!isNamedAfter(taskId, jobId)) {
      store.putTaskOwner(taskId, null);
    }
  }

  private static boolean isNamedAfter(String taskId, String jobId) {
    return taskId.lastIndexOf(':') == jobId.length() && taskId.startsWith(jobId);
  }
}
