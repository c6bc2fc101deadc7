package io.jobgate.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jobgate.stored.Cursor;
import io.jobgate.stored.JobEntry;
import io.jobgate.stored.Progress;
import io.jobgate.stored.Reference;
import io.jobgate.stored.Stored;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One plan's part of the storage. A key is the plan's name, a zero, a letter for the shelf, and the
 * entry's own key. The layout is a stored format: add to it, but never change it.
 */
final class Shelves {
  private static final char PROGRESS = 'p';
  private static final char REFERENCE = 'r';
  private static final char JOB = 'j';
  private static final char TASK_OWNER = 't';
  private static final char WAITER = 'w';
  private static final char WAKE = 'k';
  private static final char CANCELLATION = 'c';

  /**
   * A scan stops once it holds this much, so that a step's work is bounded however large jobs are.
   */
  private static final int SCAN_BYTES = 256 * 1024;

  private static final byte[] NOTHING = {};

  private final Storage storage;
  private final byte[] prefix;

  /** An entry that a scan found, under the part of its key that follows the scanned prefix. */
  record Found(byte[] key, Stored value) {
    long number() {
      return ByteBuffer.wrap(key).getLong();
    }

    /** The job's id, in a scan across shelves. */
    String name() {
      return new String(key, 1, key.length - 1, UTF_8);
    }

    String text() {
      return new String(key, UTF_8);
    }
  }

  Shelves(Storage storage, String plan) {
    this.storage = storage;
    this.prefix = (plan + '\0').getBytes(UTF_8);
  }

  @Nullable Progress progress() {
    Stored value = get(key(PROGRESS, NOTHING));
    return value == null ? null : value.getProgress();
  }

  void putProgress(Progress progress) {
    put(key(PROGRESS, NOTHING), Stored.newBuilder().setProgress(progress));
  }

  @Nullable Reference reference(String key) {
    Stored value = get(key(REFERENCE, key));
    return value == null ? null : value.getReference();
  }

  void putReference(Reference reference) {
    put(key(REFERENCE, reference.getKey()), Stored.newBuilder().setReference(reference));
  }

  void forEachReference(Consumer<Reference> action) {
    byte[] shelf = key(REFERENCE, NOTHING);
    storage.scan(
        shelf,
        end(shelf),
        (key, value) -> {
          action.accept(Formats.decode(value).getReference());
          return true;
        });
  }

  @Nullable JobEntry job(String id) {
    Stored value = get(key(JOB, id));
    return value == null ? null : value.getJob();
  }

  void putJob(String id, @Nullable JobEntry entry) {
    put(key(JOB, id), entry == null ? null : Stored.newBuilder().setJob(entry));
  }

  boolean hasJobs() {
    return !scan(key(JOB, NOTHING), NOTHING, 1).isEmpty();
  }

  /**
   * The jobs and, if asked, the reference entries after them. Keys start with the shelf's letter.
   */
  List<Found> entriesFrom(byte[] key, boolean withReferences, int most) {
    return scan(
        prefix,
        key.length == 0 ? new byte[] {JOB} : key,
        end(key(withReferences ? REFERENCE : JOB, NOTHING)),
        most);
  }

  @Nullable String taskOwner(String taskId) {
    Stored value = get(key(TASK_OWNER, taskId));
    return value == null ? null : value.getJobId();
  }

  void putTaskOwner(String taskId, @Nullable String jobId) {
    putJobId(key(TASK_OWNER, taskId), jobId);
  }

  void putWaiter(String wait, long ticket, @Nullable String jobId) {
    putJobId(join(queue(wait), bytes(ticket)), jobId);
  }

  /** The jobs that wait for one thing, those that have waited longest first. */
  List<Found> waitersFrom(String wait, long ticket, int most) {
    return scan(queue(wait), bytes(ticket), most);
  }

  @Nullable Cursor wake(String wait) {
    Stored value = get(key(WAKE, wait));
    return value == null ? null : value.getCursor();
  }

  void putWake(String wait, @Nullable Cursor cursor) {
    put(key(WAKE, wait), cursor == null ? null : Stored.newBuilder().setCursor(cursor));
  }

  List<Found> wakes(int most) {
    return scan(key(WAKE, NOTHING), NOTHING, most);
  }

  void putCancellation(long time, String jobId, boolean present) {
    putJobId(join(key(CANCELLATION, bytes(time)), jobId.getBytes(UTF_8)), present ? jobId : null);
  }

  List<Found> oldestCancellations(int most) {
    return scan(key(CANCELLATION, NOTHING), NOTHING, most);
  }

  /** The length keeps one wait's queue apart from that of a longer one that starts alike. */
  private byte[] queue(String wait) {
    byte[] name = wait.getBytes(UTF_8);
    return key(
        WAITER,
        ByteBuffer.allocate(Integer.BYTES + name.length).putInt(name.length).put(name).array());
  }

  private List<Found> scan(byte[] start, byte[] from, int most) {
    return scan(start, from, end(start), most);
  }

  private List<Found> scan(byte[] start, byte[] from, byte[] to, int most) {
    List<Found> found = new ArrayList<>();
    int[] size = {0};
    storage.scan(
        join(start, from),
        to,
        (key, value) -> {
          found.add(
              new Found(Arrays.copyOfRange(key, start.length, key.length), Formats.decode(value)));
          size[0] += value.length;
          return found.size() < most && size[0] < SCAN_BYTES;
        });
    return found;
  }

  /** The first key past all that start so. No prefix ends in 0xff, which UTF-8 never holds. */
  private static byte[] end(byte[] start) {
    byte[] end = start.clone();
    end[end.length - 1]++;
    return end;
  }

  private @Nullable Stored get(byte[] key) {
    byte[] value = storage.get(key);
    return value == null ? null : Formats.decode(value);
  }

  private void putJobId(byte[] key, @Nullable String jobId) {
    put(key, jobId == null ? null : Stored.newBuilder().setJobId(jobId));
  }

  private void put(byte[] key, Stored.@Nullable Builder value) {
    if (value == null) {
      storage.delete(key);
    } else {
      storage.put(key, Formats.encode(value));
    }
  }

  private byte[] key(char shelf, String name) {
    return key(shelf, name.getBytes(UTF_8));
  }

  private byte[] key(char shelf, byte[] name) {
    byte[] key = Arrays.copyOf(prefix, prefix.length + 1 + name.length);
    key[prefix.length] = (byte) shelf;
    System.arraycopy(name, 0, key, prefix.length + 1, name.length);
    return key;
  }

  private static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  private static byte[] bytes(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }
}
