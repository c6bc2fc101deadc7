package io.jobgate.live;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import io.jobgate.finding.Failure;
import io.jobgate.ndd.Job;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The latest version of each job, in a temporary file. The heap holds only ids and positions. */
public final class JobSpool implements AutoCloseable {
  private final SortedMap<String, Extent> extents = new TreeMap<>();
  private final FileChannel file;
  private long end;

  private record Extent(long position, int length, float serviceTime) {}

  public JobSpool() {
    try {
      // On Unix this unlinks the file at once, so even a killed process leaves no jobs behind.
      file =
          FileChannel.open(
              Files.createTempFile("jobgate-export", null), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure("create", e);
    }
  }

  public void put(String id, Job job) {
    put(id, job, 0);
  }

  void put(String id, Job job, double serviceTime) {
    ByteBuffer bytes = ByteBuffer.wrap(job.toByteArray());
    extents.put(id, new Extent(end, bytes.remaining(), (float) serviceTime));
    try {
      while (bytes.hasRemaining()) {
        end += file.write(bytes, end);
      }
    } catch (IOException e) {
      throw failure("write", e);
    }
  }

  void remove(String id) {
    extents.remove(id);
  }

  public int size() {
    return extents.size();
  }

  /** Reads the jobs one at a time, in order of id. */
  public Stream<Job> stream() {
    return extents.values().stream().map(this::read);
  }

  Job get(String id) {
    return read(requireNonNull(extents.get(id)));
  }

  /** The sum of the service times that the jobs were put with. */
  double serviceTime() {
    return extents.values().stream().mapToDouble(Extent::serviceTime).sum();
  }

  private Job read(Extent extent) {
    ByteBuffer bytes = ByteBuffer.allocate(extent.length());
    try {
      while (bytes.hasRemaining()) {
        if (file.read(bytes, extent.position() + bytes.position()) < 0) {
          throw new EOFException("it was cut short");
        }
      }
      return Job.parseFrom(bytes.array());
    } catch (IOException e) {
      throw failure("read", e);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure("close", e);
    }
  }

  private static Failure failure(String action, IOException cause) {
    return Failure.of(
        action,
        "a temporary file in " + System.getProperty("java.io.tmpdir") + " (java.io.tmpdir)",
        cause);
  }
}
