package io.jobgate.ledger;

import io.jobgate.ndd.Job;
import io.jobgate.rules.job.TaskRole;
import io.jobgate.stored.JobEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Records which published job has each task id. */
final class TaskIndex {
  private final LedgerStore store;

  TaskIndex(LedgerStore store) {
    this.store = store;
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

  /** The published job that has the task id. If that is {@code asker}, the answer may be null. */
  @Nullable String ownerOf(String taskId, @Nullable String asker) {
    String stored = store.taskOwner(taskId);
    int colon = taskId.lastIndexOf(':');
    if (stored != null || colon < 0) {
      return stored;
    }
    // State from release 0.1.0 has no entry for a task id of the form "<its job's id>:<word>".
    String jobId = taskId.substring(0, colon);
    return !jobId.equals(asker) && ownedBy(store.job(jobId)).contains(taskId) ? jobId : null;
  }

  /** The caller must also store the job's entry as published. */
  void claim(String taskId, String jobId) {
    store.putTaskOwner(taskId, jobId);
  }

  void free(String taskId) {
    store.putTaskOwner(taskId, null);
  }
}
