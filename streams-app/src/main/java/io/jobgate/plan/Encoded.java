package io.jobgate.plan;

import com.google.protobuf.Message;

/** A message that many jobs' outputs share, encoded once. */
public record Encoded<T extends Message>(T message, byte[] bytes) {
  public static <T extends Message> Encoded<T> of(T message) {
    return new Encoded<>(message, message.toByteArray());
  }
}
