package io.jobgate.codec;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Rule;

/** Reports the required fields that a message lacks. A complete message is not searched. */
public final class RequiredFields {
  private RequiredFields() {}

  public static void check(Message message, Findings findings) {
    if (!message.isInitialized()) {
      check(message, "", findings);
    }
  }

  private static void check(Message message, String prefix, Findings findings) {
    for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
      if (field.isRequired() && !message.hasField(field)) {
        findings.add(
            Rule.REQUIRED_FIELD_MISSING,
            prefix + field.getName(),
            message.getDescriptorForType().getName() + " has no " + field.getName(),
            fix(field));
      } else if (field.isRepeated()) {
        for (int i = 0; i < message.getRepeatedFieldCount(field); i++) {
          if (message.getRepeatedField(field, i) instanceof Message item && !item.isInitialized()) {
            check(item, prefix + field.getName() + "[" + i + "].", findings);
          }
        }
      } else if (message.hasField(field)
          && message.getField(field) instanceof Message child
          && !child.isInitialized()) {
        check(child, prefix + field.getName() + ".", findings);
      }
    }
  }

  private static String fix(FieldDescriptor field) {
    String zero =
        switch (field.getType()) {
          case FLOAT -> field.getName().equals("penalty") ? null : "0";
          case ENUM -> field.getEnumType().getValues().get(0).getName();
          default -> null;
        };
    return "set "
        + field.getName()
        + (zero == null
            ? ""
            : "; proto3 writers omit zeros, so if it is "
                + zero
                + ", declare the field optional there or use NDD's proto2 schema");
  }
}
