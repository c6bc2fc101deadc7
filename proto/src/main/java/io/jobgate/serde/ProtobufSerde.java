package io.jobgate.serde;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes plain protobuf, and reads it plain or in either of Confluent's framings. Null stays null.
 */
abstract class ProtobufSerde<T extends Message>
    implements Serde<T>, Serializer<T>, Deserializer<T> {
  private static final int ID_BYTES = 4;
  private static final int GUID_BYTES = 16;

  private final Parser<T> parser;

  ProtobufSerde(Parser<T> parser) {
    this.parser = parser;
  }

  @Override
  public byte @Nullable [] serialize(String topic, @Nullable T message) {
    return message == null ? null : message.toByteArray();
  }

  @Override
  public @Nullable T deserialize(String topic, byte @Nullable [] value) {
    if (value == null) {
      return null;
    }
    try {
      int start = frameLength(value);
      return parser.parseFrom(value, start, value.length - start);
    } catch (IOException e) {
      throw new SerializationException(
          "a value on " + topic + " is not what " + getClass().getSimpleName() + " reads", e);
    }
  }

  /** No message starts with either magic byte. With header framing the value is bare. */
  private static int frameLength(byte[] value) throws IOException {
    if (value.length == 0 || (value[0] != 0 && value[0] != 1)) {
      return 0;
    }
    CodedInputStream frame = CodedInputStream.newInstance(value);
    frame.skipRawBytes(1 + (value[0] == 0 ? ID_BYTES : GUID_BYTES));
    for (int indexes = frame.readSInt32(); indexes > 0; indexes--) {
      frame.readSInt32();
    }
    return frame.getTotalBytesRead();
  }

  @Override
  public Serializer<T> serializer() {
    return this;
  }

  @Override
  public Deserializer<T> deserializer() {
    return this;
  }

  @Override
  public void configure(Map<String, ?> configs, boolean isKey) {}

  @Override
  public void close() {}
}
