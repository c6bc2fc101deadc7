/** Writing protobuf's wire format directly, where building messages first would be too slow. */
@NullMarked
package io.jobgate.wire;

import org.jspecify.annotations.NullMarked;
